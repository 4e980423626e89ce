// Lists the inputs of a command: those that it names, and with `-r` all in the folders that it names.

import { isUtf8 } from 'node:buffer';
import { type BigIntStats, fstatSync, lstatSync, readdirSync } from 'node:fs';
import { sep } from 'node:path';
import { EXACT } from '../../library/files/descriptors.js';
import { statIfAny } from '../files/own-files.js';
import { STANDARD_STREAM } from '../files/source.js';

export interface Input {
  path: string;
  /** What it was when it was listed. In a folder, a link is not followed. */
  stats?: BigIntStats | undefined;
  /** Whether it was found by `-r`, and not named. */
  isInFolder?: boolean;
  /** Why it could not be listed. */
  failure?: unknown;
}

export function namedInput(path: string): Input {
  return { path, stats: path === STANDARD_STREAM ? fstatSync(0, EXACT) : statIfAny(path) };
}

/**
 * In the order of their names' bytes. A folder's names are read before any of its files is coded, so no output is taken
 * for an input. Latin-1 keeps those bytes as they are, in the least memory.
 */
function* inputsIn(folder: string): Generator<Input> {
  let names: string[] = [];
  try {
    names = readdirSync(folder, 'latin1').sort();
  } catch (failure) {
    yield { path: folder, isInFolder: true, failure };
  }
  for (const name of names) {
    const bytes = Buffer.from(name, 'latin1');
    const input: Input = { path: `${folder.endsWith(sep) ? folder : folder + sep}${bytes}`, isInFolder: true };
    try {
      if (!isUtf8(bytes)) throw new Error('This name is not UTF-8, and Node cannot hold it. Rename it.');
      input.stats = lstatSync(input.path, { ...EXACT, throwIfNoEntry: false });
    } catch (failure) {
      input.failure = failure;
    }
    if (input.stats?.isDirectory()) yield* inputsIn(input.path);
    // Otherwise it has gone since the folder was read.
    else if (input.stats || input.failure) yield input;
  }
}

export function* allInputs(named: Input[], isRecursive: boolean = false): Generator<Input> {
  for (const input of named) {
    if (isRecursive && input.path !== STANDARD_STREAM && input.stats?.isDirectory()) yield* inputsIn(input.path);
    else yield input;
  }
}
