import { type BigIntStats, rmSync } from 'node:fs';
import { lstat, realpath } from 'node:fs/promises';
import { dirname, sep } from 'node:path';
import { invalid, systemCode } from '../../codec/errors.js';
import type { Sink } from '../../engine/sink.js';
import { copyAttributes } from './attributes.js';
import { type Access, EXACT, IN_BACKGROUND, isSameFile, syncToDisk, writeAll } from './descriptors.js';

export interface WriteOptions {
  /** Without it, a file that is in the way is an `EEXIST` error. */
  overwrite: boolean;
  access: Access;
  /** What the output is made from. If that is a file, the output gets its permissions, and otherwise keeps its own. */
  input?: BigIntStats;
  /** Whether it also gets the input's owner, group and times, as with gzip. */
  keepsAttributes?: boolean;
  /** Whether the output and its name must be on the disk by the end, so that the input may go. */
  isDurable?: boolean | undefined;
  /** Sees the whole output under its temporary name. If it fails, nothing is replaced. */
  check?: ((temporary: string) => Promise<void>) | undefined;
  /** On an abort the temporary file is gone at once, so that a process may then die. It needs blocking access. */
  signal?: AbortSignal | undefined;
}

/** Hands all of the output to the sink. */
export type Writer = (sink: Sink) => Promise<void>;

function alreadyExists(path: string): Error {
  return Object.assign(new Error(`EEXIST: file already exists, '${path}'`), { code: 'EEXIST', path });
}

/** The user knows the output by one name, whichever file the system stumbled over. */
function blaming<T>(path: string, step: Promise<T>): Promise<T> {
  return step.catch((error: NodeJS.ErrnoException) => {
    if (error.path) error.message = error.message.replace(error.path, () => path);
    throw Object.assign(error, { path });
  });
}

async function fill(
  fd: number,
  path: string,
  access: Access,
  write: Writer,
  finish?: () => Promise<void>,
): Promise<void> {
  let writing: Promise<void> | undefined;
  try {
    await write((bytes) => (writing = blaming(path, writeAll(fd, bytes, access))));
    await finish?.();
  } finally {
    // A run that failed may have left a write under way.
    await writing?.catch(() => {});
    await blaming(path, access.call('close', fd));
  }
}

/** Unlike a rename, a link fails if a file has appeared meanwhile. Some file systems have no links. */
async function publishNew(temporary: string, path: string, { call }: Access): Promise<void> {
  try {
    await call('link', temporary, path);
  } catch (error) {
    if (systemCode(error) === 'EEXIST') throw alreadyExists(path);
    await call('rename', temporary, path);
  }
}

/** Resolves once a file or a folder is on the disk. */
export async function syncPath(path: string, { call }: Access): Promise<void> {
  const fd = await call('open', path, 'r');
  await syncToDisk(fd).finally(() => call('close', fd));
}

/** Whether it is the name of an output that is not whole yet. */
export function isTemporary(name: string): boolean {
  return /^\.huffd-[\da-z]*\.tmp$/.test(name);
}

/** The file behind a link. */
async function resolveLink(path: string): Promise<string> {
  if (!(await lstat(path)).isSymbolicLink()) return path;
  const bytes = await realpath(path, 'buffer');
  if (bytes.equals(Buffer.from(bytes.toString()))) return bytes.toString();
  throw invalid(`${path} is a link to a name that is not UTF-8, which Node cannot hold. Remove the link first.`);
}

/** Writes beside `path` and renames, so that `path` never holds a partial result. */
export async function writeAtomically(path: string, options: WriteOptions, write: Writer): Promise<void> {
  const { overwrite, access, input, isDurable, signal } = options;
  const existing = await access
    .call('stat', path, EXACT)
    .catch((error) => (systemCode(error) === 'ENOENT' ? undefined : Promise.reject(error)));
  if (input && isSameFile(input, existing)) {
    throw invalid('The input and the output are the same file. Give the output another name.');
  }
  // Writing to a pipe or to /dev/null destroys nothing.
  const holdsData = existing && (existing.isFile() || existing.isBlockDevice());
  if (holdsData && !overwrite) throw alreadyExists(path);
  // A device or a pipe must be written to, not replaced.
  if (existing && !existing.isFile()) {
    if (isDurable) throw invalid(`${path} is no regular file, so the input cannot be removed safely.`);
    return fill(await IN_BACKGROUND.call('open', path, 'w'), path, IN_BACKGROUND, write);
  }

  const target = existing ? await resolveLink(path) : path;
  const temporary = `${dirname(target)}${sep}.huffd-${Math.random().toString(36).slice(2)}.tmp`;
  const discard = (): void => rmSync(temporary, { force: true });
  signal?.addEventListener('abort', discard);
  try {
    const model = input?.isFile() ? input : existing;
    const fd = await blaming(path, access.call('open', temporary, 'wx', model ? 0o600 : 0o666));
    await fill(fd, path, access, write, async () => {
      await options.check?.(temporary);
      if (model) await copyAttributes(fd, model, model === input && options.keepsAttributes === true, access);
      if (isDurable) await blaming(path, syncToDisk(fd));
    });
    await blaming(path, overwrite ? access.call('rename', temporary, target) : publishNew(temporary, target, access));
    if (isDurable) await blaming(path, syncPath(dirname(target), access));
  } finally {
    signal?.removeEventListener('abort', discard);
    await access.call('unlink', temporary).catch(() => {});
  }
}
