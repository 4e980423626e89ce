// Where a file's output goes, and the uses of the command that are refused before any file is read.

import { isatty } from 'node:tty';
import { invalid } from '../../codec/errors.js';
import { contentName, withoutExtension } from '../../codec/formats/all.js';
import { identify } from '../../codec/formats/detect.js';
import type { Plan } from '../../codec/options.js';
import { checkName } from '../files/names.js';
import { descriptorOf, STDOUT } from '../files/output.js';
import { STANDARD_STREAM } from '../files/source.js';
import type { CodeFlags } from './flags.js';

/** The open descriptor that takes it, if any. A part of a file never takes the name of the whole. */
export function descriptorFor(input: string, { stdout, output, test, range }: CodeFlags): number | undefined {
  if (test) return undefined;
  if (output !== undefined) return descriptorOf(output);
  return stdout || range || input === STANDARD_STREAM ? STDOUT : undefined;
}

/** Otherwise its path, which may depend on the file's first bytes. Nothing, if it is not kept. */
export function pathFor(input: string, head: Uint8Array, plan: Plan, { output, test }: CodeFlags): string | undefined {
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

export function checkUsage(inputs: string[], plan: Plan, flags: CodeFlags): void {
  if (flags.output === '') throw invalid('-o needs a name.');
  if (flags.output !== undefined && inputs.length > 1) throw invalid('-o names one output, so it takes one input.');
  if (flags.output !== undefined && flags.recursive)
    throw invalid('-r writes an output beside each file, so it takes no -o.');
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
  if (descriptors.length > (flags.recursive ? 0 : 1) && !plan.format.canBeConcatenated) {
    throw invalid(`Joined ${plan.format.name} files cannot be read back. Write each to a file of its own.`);
  }
}
