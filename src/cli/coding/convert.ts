// Turns one source into the bytes of its output.

import type { Hash } from 'node:crypto';
import { NO_BYTES } from '../../codec/bytes/memory.js';
import { HuffdError, VERIFY_FAILURE } from '../../codec/errors.js';
import { planDecoding } from '../../codec/formats/all.js';
import { identify } from '../../codec/formats/detect.js';
import type { InputFormat } from '../../codec/formats/format.js';
import { looksLikeText, SAMPLE_SIZE } from '../../codec/formats/lookalikes.js';
import type { Plan } from '../../codec/options.js';
import { inputAndOutput } from '../../codec/sizes.js';
import { KIB } from '../../codec/units.js';
import { Scope } from '../../engine/scope.js';
import type { Sink } from '../../engine/sink.js';
import { Transcoder } from '../../engine/transcoder.js';
import { readSource, type Source } from '../../library/files/source.js';
import { describeSizes } from '../progress.js';
import type { Command } from './flags.js';
import type { Done } from './outcome.js';

/** What `--test` can say of a format that need not have a checksum. */
const VERDICTS: Record<InputFormat['checksum'], string> = {
  always: 'intact',
  optional: 'readable (any checksums that it has match)',
  none: 'readable (it has no checksum)',
};

/** Shorter text has too few repeats for any level to make it far smaller. */
const MIN_SIZE_FOR_ADVICE: number = 2 * KIB;

function adviceOn(head: Uint8Array, size: number, { plan, flags }: Command): string | undefined {
  if (plan.direction === 'decompress' || plan.from) return undefined;
  const { name } = identify(head, planDecoding('auto', plan.limit));
  if (name !== 'none') return `It is ${name} already: add --from auto to compress its content`;
  const isFastByDefault = plan.format.name === 'huff' && !flags.level && !flags.usualLevel;
  return isFastByDefault && size >= MIN_SIZE_FOR_ADVICE && looksLikeText(head)
    ? '-8 makes text far smaller'
    : undefined;
}

/** For `.huff` only. Damage that is found before the format is known is a wrong byte in that format's magic. */
function withSalvageHint(error: unknown, run: Transcoder): unknown {
  if (!(error instanceof HuffdError) || !['corrupt_input', 'truncated_input'].includes(error.code)) return error;
  if (((run.input ?? run).format?.name ?? 'huff') !== 'huff') return error;
  return new HuffdError(error.code, `${error.message} huffd -d --salvage writes every block that is intact.`);
}

/** `plan` is the command's, as it applies to this file. The digest takes the uncompressed bytes. */
export async function convert(source: Source, plan: Plan, sink: Sink, command: Command, digest?: Hash): Promise<Done> {
  const { flags, resources, progress } = command;
  const scope = new Scope(resources);
  const run = new Transcoder(plan, scope, sink);
  let head = NO_BYTES;
  run.watchOriginal = (bytes) => {
    if (head.length === 0) head = Uint8Array.from(bytes.subarray(0, SAMPLE_SIZE));
    digest?.update(bytes);
  };
  await readSource(source, scope, (bytes, isLast) => {
    progress.add(bytes.length);
    return run.write(bytes, isLast);
  }).catch((error) => Promise.reject(withSalvageHint(error, run)));
  if (scope.activity.verifyFailures > 0) progress.print(`huffd: ${VERIFY_FAILURE}`);

  const [taken, outputSize] = inputAndOutput(run.sizes, plan.direction);
  const sizes = describeSizes(run.sizes, plan.direction, run.input?.sizes.compressedSize);
  return {
    words: flags.test ? `${VERDICTS[run.format?.checksum ?? 'none']}, ${sizes}` : sizes,
    inputSize: run.input?.sizes.compressedSize ?? taken,
    outputSize,
    advice: adviceOn(head, taken, command),
  };
}
