// `huffd compress` and `huffd decompress`.

import { Writable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import { invalid } from '../codec/errors.js';
import { limitFrom, makePlan, type Options, type Plan } from '../codec/options.js';
import { type Direction, inputAndOutput, type Sizes, spaceSaving } from '../codec/sizes.js';
import { formatBytes, formatCount } from '../codec/units.js';
import { withoutExtension } from '../engine/formats/all.js';
import { codeToFile } from '../library/files.js';
import { CodecStream } from '../library/streams.js';
import { printable, reportFailure } from './failures.js';
import { interruptibly } from './interrupt.js';
import { showProgress } from './progress.js';
import { labelOf, openInput, STANDARD_STREAM } from './source.js';

export interface CodeFlags extends Options {
  stdout?: boolean;
  output?: string;
  force?: boolean;
  test?: boolean;
  quiet?: boolean;
}

function goesToStdout(input: string, { stdout, output, test }: CodeFlags): boolean {
  return !test && (stdout === true || (output ?? input) === STANDARD_STREAM);
}

function outputPath(input: string, plan: Plan): string {
  const path = plan.direction === 'compress' ? input + plan.format.extension : withoutExtension(input);
  if (!path) throw new Error('The name does not end in .huff, .gz or .huf. Name the output with -o, or use -c.');
  return path;
}

function checkUsage(inputs: string[], plan: Plan, flags: CodeFlags): void {
  if (flags.output !== undefined && inputs.length > 1) throw invalid('-o names one output, so it takes one input.');
  if (plan.direction === 'decompress') {
    if (inputs.includes(STANDARD_STREAM) && process.stdin.isTTY) {
      throw invalid('Compressed data is not read from a terminal. Name a file, or pipe one in.');
    }
    return;
  }
  const piped = inputs.filter((input) => goesToStdout(input, flags)).length;
  if (piped > 0 && process.stdout.isTTY) {
    throw invalid('Compressed data is not written to a terminal. Redirect it, or use -o FILE.');
  }
  if (piped > 1 && !plan.format.canBeJoined) {
    throw invalid(`Joined ${plan.format.name} files cannot be read back. Write each to a file of its own.`);
  }
}

/** Each output gets a stream of its own, because a pipeline ends or destroys the one it writes to. */
function toStdout(): Writable {
  return new Writable({ write: (chunk, _encoding, done) => process.stdout.write(chunk, done) });
}

function toNowhere(): Writable {
  return new Writable({ write: (_chunk, _encoding, done) => done() });
}

function closingLine(sizes: Sizes, direction: Direction): string {
  const [from, to] = inputAndOutput(sizes, direction);
  return `${formatCount(from)} -> ${formatBytes(to)}, ${spaceSaving(sizes).toFixed(1)}% saved`;
}

async function codeOne(input: string, plan: Plan, flags: CodeFlags, signal: AbortSignal): Promise<void> {
  const path = flags.test || goesToStdout(input, flags) ? undefined : (flags.output ?? outputPath(input, plan));
  const source = await openInput(input);
  const codec = new CodecStream(plan);
  const label = printable(labelOf(input));

  const total = source.stats.isFile() ? source.stats.size : undefined;
  const done = (): number => inputAndOutput(codec, plan.direction)[0];
  const hasBar = !flags.quiet && !(goesToStdout(input, flags) && process.stdout.isTTY);
  const hideProgress = hasBar ? showProgress(label, total, done) : undefined;
  try {
    if (path) await codeToFile(source, codec, path, { overwrite: flags.force === true, signal });
    else await pipeline(source.stream, codec, flags.test ? toNowhere() : toStdout(), { signal });
  } finally {
    hideProgress?.();
  }

  const verdict = flags.test ? (codec.format === 'classic' ? 'readable (it has no checksum), ' : 'intact, ') : '';
  const destination = path ? `, in ${printable(path)}` : '';
  if (!flags.quiet) process.stderr.write(`${label}: ${verdict}${closingLine(codec, plan.direction)}${destination}\n`);
}

export async function codeFiles(direction: Direction, files: string[], flags: CodeFlags): Promise<void> {
  const inputs = files.length > 0 ? files : [STANDARD_STREAM];
  const plan = makePlan(direction, flags, { ...limitFrom(flags), setting: '--max-size' });
  checkUsage(inputs, plan, flags);

  await interruptibly(async (signal) => {
    for (const input of inputs) {
      await codeOne(input, plan, flags, signal).catch(
        (error) => signal.aborted || reportFailure(error, labelOf(input)),
      );
      if (signal.aborted) return;
    }
  });
}
