import { randomBytes } from 'node:crypto';
import { link, open, realpath, rename, rm, stat } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import type { Writable } from 'node:stream';
import { systemCode } from '../codec/errors.js';

export interface WriteOptions {
  /** Without it, a file that is in the way is an `EEXIST` error. */
  overwrite: boolean;
  mode?: number | undefined;
}

function alreadyExists(path: string): Error {
  return Object.assign(new Error(`EEXIST: file already exists, '${path}'`), { code: 'EEXIST', path });
}

async function fill(path: string, flags: string, mode: number | undefined, write: Writer): Promise<void> {
  const file = await open(path, flags, mode);
  try {
    await write(file.createWriteStream());
  } finally {
    await file.close();
  }
}

/** Unlike a rename, a link fails if a file has appeared meanwhile. Some file systems have no links. */
async function publishNew(temporary: string, path: string): Promise<void> {
  try {
    await link(temporary, path);
  } catch (error) {
    if (systemCode(error) === 'EEXIST') throw alreadyExists(path);
    await rename(temporary, path);
  }
}

/** Writes to the stream, ends it, and settles when it has finished. */
export type Writer = (output: Writable) => Promise<void>;

/** Writes beside `path` and renames, so that `path` never holds a partial result. */
export async function writeAtomically(path: string, { overwrite, mode }: WriteOptions, write: Writer): Promise<void> {
  const existing = await stat(path).catch(() => undefined);
  // Writing to a pipe or to /dev/null destroys nothing.
  const holdsData = existing && (existing.isFile() || existing.isBlockDevice());
  if (holdsData && !overwrite) throw alreadyExists(path);
  // A device or a pipe must be written to, not replaced.
  if (existing && !existing.isFile()) return fill(path, 'w', undefined, write);

  const target = existing ? await realpath(path) : path;
  const temporary = join(await realpath(dirname(target)), `.huffd-${randomBytes(6).toString('hex')}.tmp`);
  try {
    await fill(temporary, 'wx', mode, write);
    await (overwrite ? rename(temporary, target) : publishNew(temporary, target));
  } finally {
    await rm(temporary, { force: true });
  }
}
