// Most small bodies arrive in the same packet as their headers. With nothing left to wait for, they
// need no slot, timer, spool or worker, and setting those up would take longer than coding them.

import { COSTS, EFFORTS } from '../../codec/formats/efforts.js';
import { decodingCost, sumOverBlocks } from '../../codec/formats/huff/blocks.js';
import { HUFF } from '../../codec/formats/huff/format.js';
import type { Plan } from '../../codec/options.js';
import { codeWhole } from '../../codec/whole.js';
import type { Summary } from '../response/result-headers.js';
import { nextTurn } from '../transfer/turns.js';
import type { Upload } from './upload.js';

/** Only `.huff` states up front how much work it holds. */
function costOf(body: Buffer, plan: Plan): number {
  if (plan.direction === 'compress') return body.length * COSTS[EFFORTS[plan.level]];
  return HUFF.recognises(body) ? sumOverBlocks(body, decodingCost) : Number.POSITIVE_INFINITY;
}

/** Codes a raw body on the spot if all of it is here and that is quick. */
export async function tryShortcut(
  upload: Upload,
  plan: Plan,
  maxCost: number,
): Promise<(Summary & { output: Uint8Array }) | undefined> {
  if (!upload.declaredSize || upload.declaredSize > maxCost) return undefined;
  await nextTurn();
  const body = upload.takeIfWhole();
  if (!body || costOf(body, plan) > maxCost) return undefined;

  const started = performance.now();
  const { output, format, sizes } = codeWhole(body, plan);
  return { output, format, sizes, milliseconds: performance.now() - started };
}
