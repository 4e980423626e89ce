// Reads an output back from its file, so that an input is removed only on proof that the output holds its bytes.

import type { Hash } from 'node:crypto';
import { messageOf } from '../../codec/errors.js';
import { planDecoding } from '../../codec/formats/all.js';
import type { Plan } from '../../codec/options.js';
import { type Resources, Scope } from '../../engine/scope.js';
import type { Sink } from '../../engine/sink.js';
import { Transcoder } from '../../engine/transcoder.js';
import { BLOCKING } from '../../library/files/descriptors.js';
import { openSource, readSource, type Source } from '../../library/files/source.js';

/** Of uncompressed bytes. The module is loaded only here, because it would add a twentieth to every start. */
export function startDigest(): Hash {
  return process.getBuiltinModule('node:crypto').createHash('sha256');
}

/** The digest of a source's bytes, once they are decoded by this plan, if there is one. */
async function digestOf(source: Source, decoding: Plan | undefined, resources: Resources): Promise<Buffer> {
  const digest = startDigest();
  const add: Sink = (bytes) => void digest.update(bytes);
  const scope = new Scope(resources);
  await readSource(source, scope, decoding ? new Transcoder(decoding, scope, add).write : add);
  return digest.digest();
}

/** That of the uncompressed bytes in a file that this plan wrote. */
async function digestOfOutput(path: string, plan: Plan, resources: Resources): Promise<Buffer> {
  const decoding = plan.direction === 'compress' ? planDecoding(plan.format.name, plan.limit) : undefined;
  const source = await openSource(path, BLOCKING);
  return digestOf(source, decoding, resources).finally(source.close);
}

/** Whether the file at `path` is an output of the source by this plan, at whatever level. */
export async function holdsSameContent(
  source: Source,
  path: string,
  plan: Plan,
  resources: Resources,
): Promise<boolean> {
  const expected = await digestOf(source, plan.direction === 'compress' ? plan.from : plan, resources);
  return digestOfOutput(path, plan, resources).then(
    (actual) => actual.equals(expected),
    () => false,
  );
}

export async function checkReadBack(path: string, plan: Plan, expected: Hash, resources: Resources): Promise<void> {
  const failure = (cause: string): Error => new Error(`Its output does not read back, so it was kept. ${cause}`);
  const actual = await digestOfOutput(path, plan, resources).catch((error) =>
    Promise.reject(failure(messageOf(error))),
  );
  if (!actual.equals(expected.digest())) throw failure('The bytes differ.');
}
