// Most small bodies arrive in the same packet as their headers. With nothing left to wait for, they
// need no slot, timer, spool or worker, and setting those up would take longer than coding them.

import type { IncomingMessage } from 'node:http';
import { decodingCost, sumOverBlocks } from '../../codec/formats/huff/blocks.js';
import { HUFF } from '../../codec/formats/huff/format.js';
import type { Plan } from '../../codec/options.js';
import { codeWhole } from '../../codec/whole.js';
import type { Summary } from '../response/result-headers.js';
import { nextTurn } from '../transfer/turns.js';

/** Only `.huff` states up front how much work it holds. */
function isQuick(body: Buffer, plan: Plan, maxCost: number): boolean {
  if (plan.direction === 'compress') return plan.level === 'fast';
  return HUFF.recognises(body) && sumOverBlocks(body, decodingCost) <= maxCost;
}

/** Codes a raw body on the spot if all of it is here and that is quick. Otherwise it is left unread. */
export async function tryShortcut(
  request: IncomingMessage,
  plan: Plan,
  maxCost: number,
): Promise<(Summary & { output: Uint8Array }) | undefined> {
  const size = Number(request.headers['content-length']);
  if (!(size > 0 && size <= maxCost)) return undefined;
  await nextTurn();
  if (request.readableLength !== size || request.destroyed) return undefined;
  const body: Buffer = request.read();
  if (!isQuick(body, plan, maxCost)) {
    request.unshift(body);
    return undefined;
  }

  const started = performance.now();
  const { output, format, sizes } = codeWhole(body, plan);
  return { output, format, sizes, milliseconds: performance.now() - started };
}
