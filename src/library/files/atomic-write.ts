import { type BigIntStats, closeSync, constants, openSync, rmSync } from 'node:fs';
import { type FileHandle, link, lstat, open, realpath, rename, rm, stat } from 'node:fs/promises';
import { dirname, sep } from 'node:path';
import { invalid, systemCode } from '../../codec/errors.js';
import type { Sink } from '../../engine/sink.js';
import { type Access, EXACT, IN_BACKGROUND, isSameFile, writeAll } from './descriptors.js';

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
  /** On an abort the temporary file is gone at once, so that a process may then die. */
  signal?: AbortSignal | undefined;
}

/** Hands all of the output to the sink. */
export type Writer = (sink: Sink) => Promise<void>;

const PERMISSIONS: number = 0o777;
const OF_GROUP: number = 0o070;
const OF_OTHERS: number = 0o007;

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

/** As text, because Node takes a negative number, which is a time before 1970, for the present. */
function inSeconds(nanoseconds: bigint): string {
  return String(Number(nanoseconds) / 1e9);
}

/** Like gzip, it gives way where the user or the file system cannot have an attribute. */
async function copyAttributes(file: FileHandle, input: BigIntStats, keepsAttributes: boolean): Promise<void> {
  const ignore = (): void => {};
  const [uid, gid, mode] = [Number(input.uid), Number(input.gid), Number(input.mode)];
  if (keepsAttributes) await file.chown(-1, gid).catch(ignore);
  // Another group must not gain what was granted to the input's.
  const isSameGroup = (await file.stat()).gid === gid;
  const withheld = isSameGroup ? 0 : OF_GROUP & ~((mode & OF_OTHERS) << 3);
  await file.chmod(mode & PERMISSIONS & ~withheld).catch(ignore);
  if (!keepsAttributes) return;
  await file.utimes(inSeconds(input.atimeNs), inSeconds(input.mtimeNs)).catch(ignore);
  await file.chown(uid, -1).catch(ignore);
}

async function fill(
  file: FileHandle,
  path: string,
  access: Access,
  write: Writer,
  finish?: () => Promise<void>,
): Promise<void> {
  let writing: Promise<void> | undefined;
  try {
    await write((bytes) => (writing = blaming(path, writeAll(file.fd, bytes, access))));
    await finish?.();
  } finally {
    // A run that failed may have left a write under way.
    await writing?.catch(() => {});
    await blaming(path, file.close());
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

/** Where a signal may have to remove it, it is made at once. Another thread could make it just after that. */
async function create(path: string, mode: number, isAtOnce: boolean): Promise<FileHandle> {
  if (!isAtOnce) return open(path, 'wx', mode);
  closeSync(openSync(path, 'wx', mode));
  return open(path, constants.O_WRONLY | constants.O_NOFOLLOW);
}

async function syncFolder(path: string): Promise<void> {
  const folder = await open(path);
  await folder.sync().finally(() => folder.close());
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
  const existing = await stat(path, EXACT).catch((error) =>
    systemCode(error) === 'ENOENT' ? undefined : Promise.reject(error),
  );
  if (input && isSameFile(input, existing)) {
    throw invalid('The input and the output are the same file. Give the output another name.');
  }
  // Writing to a pipe or to /dev/null destroys nothing.
  const holdsData = existing && (existing.isFile() || existing.isBlockDevice());
  if (holdsData && !overwrite) throw alreadyExists(path);
  // A device or a pipe must be written to, not replaced.
  if (existing && !existing.isFile()) {
    if (isDurable) throw invalid(`${path} is no regular file, so the input cannot be removed safely.`);
    return fill(await open(path, 'w'), path, IN_BACKGROUND, write);
  }

  const target = existing ? await resolveLink(path) : path;
  const temporary = `${dirname(target)}${sep}.huffd-${Math.random().toString(36).slice(2)}.tmp`;
  const discard = (): void => rmSync(temporary, { force: true });
  signal?.addEventListener('abort', discard);
  try {
    const model = input?.isFile() ? input : existing;
    const file = await blaming(path, create(temporary, model ? 0o600 : 0o666, signal !== undefined));
    await fill(file, path, access, write, async () => {
      await options.check?.(temporary);
      if (model) await copyAttributes(file, model, model === input && options.keepsAttributes === true);
      if (isDurable) await blaming(path, file.sync());
    });
    await blaming(path, overwrite ? rename(temporary, target) : publishNew(temporary, target));
    if (isDurable) await blaming(path, syncFolder(dirname(target)));
  } finally {
    signal?.removeEventListener('abort', discard);
    await rm(temporary, { force: true }).catch(() => {});
  }
}
