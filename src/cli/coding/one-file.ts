// Takes one input to its destination: a file, an open descriptor, or nowhere.

import type { Hash } from 'node:crypto';
import { fstatSync } from 'node:fs';
import { invalid } from '../../codec/errors.js';
import { formatOfName } from '../../codec/formats/all.js';
import type { Sink } from '../../engine/sink.js';
import { writeAtomically } from '../../library/files/atomic-write.js';
import { BLOCKING, EXACT, isSameFile } from '../../library/files/descriptors.js';
import type { Source } from '../../library/files/source.js';
import { sinkTo } from '../files/output.js';
import { statIfAny } from '../files/own-files.js';
import { checkReadBack, startDigest } from '../files/read-back.js';
import { checkUnchanged, labelOf, openInput, peek, removeInput, STANDARD_STREAM } from '../files/source.js';
import { convert } from './convert.js';
import { descriptorFor, pathFor } from './destination.js';
import type { Command } from './flags.js';
import type { Input } from './inputs.js';
import { type Done, Skip } from './outcome.js';
import { copyRange } from './range.js';
import { salvageBlocks } from './salvage.js';
import { checkIsWanted, openInFolder, settleEarlierOutput } from './tree.js';

type Writer = (sink: Sink, digest?: Hash) => Promise<Done>;

function writerFor(path: string, source: Source, isToDescriptor: boolean, command: Command): Writer {
  const { plan, flags } = command;
  const { range, salvage, stdout, force } = flags;
  if (range) return (sink) => copyRange(source, range, plan.limit, sink);
  if (salvage) return (sink) => salvageBlocks(source, labelOf(path), sink, command);
  if (plan.direction === 'compress') return (sink, digest) => convert(source, plan, sink, command, digest);
  // A file whose name says that it is compressed, and whose bytes do not, is damaged.
  const passesUnknown = stdout && force && !plan.format && !formatOfName(path);
  // As gzip does, it gives a descriptor all that precedes any damage.
  const decoding = { ...plan, outputsUntilDamage: isToDescriptor, passesUnknown };
  return (sink, digest) => convert(source, decoding, sink, command, digest);
}

async function writeFile(input: Input, source: Source, path: string, write: Writer, command: Command): Promise<Done> {
  const { plan, flags, own, signal, resources } = command;
  const existing = statIfAny(path);
  // One that is its own input gets a plainer refusal below.
  if (!isSameFile(source.stats, existing)) own.checkOutput(path, existing);
  // Files run at once, so the one that is to be replaced is claimed now, before another input can choose it too.
  if (flags.force) own.add(existing, 'the output of another file');

  const digest = flags.rm && input.path !== STANDARD_STREAM ? startDigest() : undefined;
  let done: Done | undefined;
  const options = {
    // What appears meanwhile may be the output of another file.
    overwrite: flags.force === true && existing !== undefined,
    access: BLOCKING,
    input: source.stats,
    keepsAttributes: true,
    signal,
    isDurable: digest !== undefined,
    check: digest && ((temporary: string) => checkReadBack(temporary, plan, digest, resources)),
  };
  await writeAtomically(path, options, async (sink) => {
    done = await write(sink, digest);
    if (!input.isInFolder) return;
    if (plan.direction === 'compress' && done.outputSize >= done.inputSize) throw new Skip('not made smaller');
    // The output of a log that is still being written would be in the way of the next run.
    checkUnchanged(input.path, source.stats, 'left as it is');
  });
  // Without `-f`, a folder's files never replace anything, so its many outputs need not be remembered.
  if (flags.force || !input.isInFolder) own.add(statIfAny(path), 'the output of another file');
  if (digest) removeInput(input.path, source.stats);
  return { ...(done as Done), words: `${done?.words}, in ${path}` };
}

async function codeSource(input: Input, source: Source, command: Command): Promise<Done> {
  const { plan, flags } = command;
  const head = peek(source);
  if (input.isInFolder && !flags.stdout) checkIsWanted(input.path, head, plan);
  const descriptor = descriptorFor(input.path, flags);
  const write = writerFor(input.path, source, descriptor !== undefined, command);
  if (descriptor !== undefined) {
    if (!isSameFile(source.stats, fstatSync(descriptor, EXACT))) return write(sinkTo(descriptor));
    throw invalid('The input and the output are the same file. Redirect the output to another.');
  }
  const path = pathFor(input.path, head, plan, flags);
  if (path === undefined) return write(() => {});
  if (input.isInFolder) await settleEarlierOutput(input.path, source, path, command);
  return writeFile(input, source, path, write, command);
}

/** A file that is left alone ends with a `Skip`. */
export async function codeFile(input: Input, command: Command): Promise<Done> {
  if (input.failure) throw input.failure;
  const source = await (input.isInFolder ? openInFolder(input, command) : openInput(input.path));
  return codeSource(input, source, command).finally(source.close);
}
