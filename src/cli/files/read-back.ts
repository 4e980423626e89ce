// Reads an output back from its file, so that an input is removed only on proof that the output holds its bytes.

import type { Hash } from 'node:crypto';
import { messageOf } from '../../codec/errors.js';
import { planDecoding } from '../../codec/formats/all.js';
import type { Plan } from '../../codec/options.js';
import { type Resources, Scope } from '../../engine/scope.js';
import type { Sink } from '../../engine/sink.js';
import { Transcoder } from '../../engine/transcoder.js';
import { BLOCKING } from '../../library/files/descriptors.js';
import { openSource, readSource } from '../../library/files/source.js';

/** Of uncompressed bytes. The module is loaded only here, because it would add a twentieth to every start. */
export function startDigest(): Hash {
  return process.getBuiltinModule('node:crypto').createHash('sha256');
}

/** The digest of the uncompressed bytes in a file that this plan wrote. */
async function digestOf(path: string, plan: Plan, resources: Resources): Promise<Buffer> {
  const digest = startDigest();
  const add: Sink = (bytes) => void digest.update(bytes);
  const scope = new Scope(resources);
  const decoding = plan.direction === 'compress' && planDecoding(plan.format.name, plan.limit);
  const source = await openSource(path, BLOCKING);
  await readSource(source, scope, decoding ? new Transcoder(decoding, scope, add).write : add).finally(source.close);
  return digest.digest();
}

export async function checkReadBack(path: string, plan: Plan, expected: Hash, resources: Resources): Promise<void> {
  const failure = (cause: string): Error => new Error(`Its output does not read back, so it was kept. ${cause}`);
  const actual = await digestOf(path, plan, resources).catch((error) => Promise.reject(failure(messageOf(error))));
  if (!actual.equals(expected.digest())) throw failure('The bytes differ.');
}
