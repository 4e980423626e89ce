// `huffd compress` and `huffd decompress`.

import type { Hash } from 'node:crypto';
import { fstatSync } from 'node:fs';
import { isatty } from 'node:tty';
import { NO_BYTES } from '../../codec/bytes/memory.js';
import { invalid, VERIFY_FAILURE } from '../../codec/errors.js';
import { contentName, makePlan, planDecoding, withoutExtension } from '../../codec/formats/all.js';
import { identify } from '../../codec/formats/detect.js';
import type { InputFormat } from '../../codec/formats/format.js';
import { limitFrom, type Plan } from '../../codec/options.js';
import { type Direction, inputAndOutput } from '../../codec/sizes.js';
import { COMMAND_POLICY } from '../../engine/scheduling.js';
import { createResources, type Resources, Scope } from '../../engine/scope.js';
import type { Sink } from '../../engine/sink.js';
import { Transcoder } from '../../engine/transcoder.js';
import { writeAtomically } from '../../library/files/atomic-write.js';
import { BLOCKING, EXACT, isSameFile } from '../../library/files/descriptors.js';
import { readSource, type Source } from '../../library/files/source.js';
import { printable, reportFailure } from '../failures.js';
import { checkName } from '../files/names.js';
import { descriptorOf, STDOUT, sinkTo } from '../files/output.js';
import { OwnFiles, statIfAny } from '../files/own-files.js';
import { checkReadBack, startDigest } from '../files/read-back.js';
import { labelOf, openInput, peek, removeInput, STANDARD_STREAM } from '../files/source.js';
import type { CodeFlags } from '../flags.js';
import { dieOnSignals } from '../interrupt.js';
import { describeSizes, showProgress } from '../progress.js';
import { copyRange } from './copy-range.js';
import { zipFiles } from './zip-files.js';

const resources: Resources = createResources(COMMAND_POLICY);

/** What `--test` can say of a format that need not have a checksum. */
const VERDICTS: Record<InputFormat['checksum'], string> = {
  always: 'intact',
  optional: 'readable (any checksums that it has match)',
  none: 'readable (it has no checksum)',
};

/** A path, an open descriptor, or nowhere. */
type Destination = string | number | undefined;

/** A part of a file never takes the name of the whole. */
function descriptorFor(input: string, { stdout, output, test, range }: CodeFlags): number | undefined {
  if (test) return undefined;
  if (output !== undefined) return descriptorOf(output);
  return stdout || range || input === STANDARD_STREAM ? STDOUT : undefined;
}

function pathFor(input: string, head: Uint8Array, plan: Plan, { output, test }: CodeFlags): string | undefined {
  if (test) return undefined;
  if (output !== undefined) checkName(output);
  if (output !== undefined) return output;
  if (plan.direction === 'compress') {
    return contentName(input, plan.from && (plan.from.format ?? identify(head, plan.from))) + plan.format.extension;
  }
  const path = withoutExtension(input);
  if (path) return path;
  throw new Error('The name does not end in .huff, .gz, .huf, .zst, .br or .zz. Name the output with -o, or use -c.');
}

/** Compressing a compressed file gains next to nothing, and its content might shrink far more. */
function adviceOn(head: Uint8Array, plan: Plan): string {
  const { name } = identify(head, planDecoding('auto', plan.limit));
  if (plan.direction === 'decompress' || plan.from || name === 'none') return '';
  return `. It is ${name} already: add --from auto to compress its content`;
}

function checkUsage(inputs: string[], plan: Plan, flags: CodeFlags): void {
  if (flags.output === '') throw invalid('-o needs a name.');
  if (flags.output !== undefined && inputs.length > 1) throw invalid('-o names one output, so it takes one input.');
  if (flags.rm && descriptorOf(flags.output ?? '') !== undefined) throw invalid('--rm needs an output that is a file.');
  if (plan.direction === 'decompress') {
    if (inputs.includes(STANDARD_STREAM) && isatty(0)) {
      throw invalid('Compressed data is not read from a terminal. Name a file, or pipe one in.');
    }
    return;
  }
  const descriptors = inputs.flatMap((input) => descriptorFor(input, flags) ?? []);
  if (descriptors.some(isatty)) {
    throw invalid('Compressed data is not written to a terminal. Redirect it, or use -o FILE.');
  }
  if (descriptors.length > 1 && !plan.format.canBeConcatenated) {
    throw invalid(`Joined ${plan.format.name} files cannot be read back. Write each to a file of its own.`);
  }
}

/** Codes a whole source, and returns the words for its closing line. */
async function codeAll(
  source: Source,
  plan: Plan,
  sink: Sink,
  flags: CodeFlags,
  digest?: Hash,
  barLabel?: string,
): Promise<string> {
  const scope = new Scope(resources);
  const run = new Transcoder(plan, scope, sink);
  run.watchOriginal = digest && ((bytes) => digest.update(bytes));
  const total = source.stats.isFile() ? Number(source.stats.size) : undefined;
  const hideProgress =
    barLabel &&
    (await showProgress(
      barLabel,
      total,
      () => run.input?.sizes.compressedSize ?? inputAndOutput(run.sizes, plan.direction)[0],
    ));
  await readSource(source, scope, run.write).finally(hideProgress || undefined);
  if (scope.activity.verifyFailures > 0) process.stderr.write(`huffd: ${VERIFY_FAILURE}\n`);

  const sizes = describeSizes(run.sizes, plan.direction, run.input);
  return flags.test ? `${VERDICTS[run.format?.checksum ?? 'none']}, ${sizes}` : sizes;
}

/** Sends a source to its destination, and returns the words for its closing line. */
async function codeSource(
  input: string,
  source: Source,
  plan: Plan,
  flags: CodeFlags,
  signal: AbortSignal,
  own: OwnFiles,
): Promise<string> {
  const head = plan.direction === 'compress' ? peek(source) : NO_BYTES;
  const destination: Destination = descriptorFor(input, flags) ?? pathFor(input, head, plan, flags);
  const hasBar = !flags.quiet && isatty(2) && !(typeof destination === 'number' && isatty(destination));

  const digest = flags.rm && input !== STANDARD_STREAM ? startDigest() : undefined;
  let outcome = '';
  const write = async (sink: Sink): Promise<void> => {
    const salvaging =
      plan.direction === 'decompress' ? { ...plan, outputsUntilDamage: typeof destination === 'number' } : plan;
    outcome = flags.range
      ? await copyRange(source, flags.range, plan.limit, sink)
      : await codeAll(source, salvaging, sink, flags, digest, hasBar ? printable(labelOf(input)) : undefined);
  };
  if (typeof destination === 'string') {
    const existing = statIfAny(destination);
    // One that is its own input gets a plainer refusal below.
    if (!isSameFile(source.stats, existing)) own.checkOutput(destination, existing);
    const overwrite = flags.force === true;
    const options = { overwrite, access: BLOCKING, input: source.stats, keepsAttributes: true, signal };
    const isRemoved = digest !== undefined;
    const check = digest && ((temporary: string): Promise<void> => checkReadBack(temporary, plan, digest, resources));
    await writeAtomically(destination, { ...options, isDurable: isRemoved, check }, write);
    own.add(statIfAny(destination), 'the output of another file');
    if (isRemoved) removeInput(input, source.stats);
    outcome += `, in ${printable(destination)}`;
  } else if (destination !== undefined && isSameFile(source.stats, fstatSync(destination, EXACT))) {
    throw invalid('The input and the output are the same file. Redirect the output to another.');
  } else {
    await write(destination === undefined ? () => {} : sinkTo(destination));
  }
  return outcome + adviceOn(head, plan);
}

async function codeOne(input: string, plan: Plan, flags: CodeFlags, signal: AbortSignal, own: OwnFiles): Promise<void> {
  const source = await openInput(input);
  const outcome = await codeSource(input, source, plan, flags, signal, own).finally(source.close);
  if (!flags.quiet) process.stderr.write(`${printable(labelOf(input))}: ${outcome}\n`);
}

export async function codeFiles(command: Direction, files: string[], flags: CodeFlags): Promise<void> {
  const inputs = files.length > 0 ? files : [STANDARD_STREAM];
  const direction = flags.decompress || flags.test ? 'decompress' : command;
  const limit = { ...limitFrom({ maxSize: flags.maxSize }), setting: '--max-size' };
  if (flags.format === 'zip' && direction === 'compress') return zipFiles(files, flags, limit, resources);
  const plan = makePlan(direction, flags, limit);
  checkUsage(inputs, plan, flags);

  const signal = dieOnSignals();
  const own = new OwnFiles();
  for (const input of inputs) own.add(input === STANDARD_STREAM ? fstatSync(0, EXACT) : statIfAny(input), 'an input');
  for (const input of inputs) {
    await codeOne(input, plan, flags, signal, own).catch((error) => reportFailure(error, labelOf(input)));
  }
}
