// Lists what goes into an archive.

import { isUtf8 } from 'node:buffer';
import { type BigIntStats, closeSync, constants, fstatSync, lstatSync, openSync, readdirSync } from 'node:fs';
import { basename, isAbsolute, normalize, resolve, sep } from 'node:path';
import { systemCode } from '../../codec/errors.js';
import { EXACT, isSameFile } from '../../library/files/descriptors.js';
import { checkName } from './names.js';

export interface Found {
  path: string;
  /** In the archive. */
  name: string;
  stats: BigIntStats;
}

function fault(path: string, message: string): Error {
  return Object.assign(new Error(message), { path });
}

/** A path's own name, or only its last part if it leads out of the current folder. That folder itself has none. */
export function nameFor(path: string): { name: string; isShortened: boolean } {
  checkName(path);
  const parts = normalize(path)
    .split(sep)
    .filter((part) => part !== '' && part !== '.');
  const isShortened = isAbsolute(path) || parts[0] === '..';
  return { name: isShortened ? basename(resolve(path)) : parts.join('/'), isShortened };
}

/**
 * A folder comes before its contents, and those in the order of their names' bytes. Links are not followed. A socket,
 * pipe or device inside a folder goes to `onSkipped`.
 */
export function* walk(
  path: string,
  name: string,
  onSkipped: (path: string) => void,
  isTop: boolean = true,
): Generator<Found> {
  const stats = lstatSync(path, EXACT);
  if (stats.isFile() || stats.isSymbolicLink()) {
    yield { path, name, stats };
    return;
  }
  if (!stats.isDirectory()) {
    if (isTop) throw fault(path, 'A ZIP holds only files, folders and links.');
    return onSkipped(path);
  }

  const prefix = name && `${name}/`;
  if (name) yield { path, name: prefix, stats };
  for (const bytes of readdirSync(path, 'buffer').sort(Buffer.compare)) {
    const child = `${path.endsWith(sep) ? path : path + sep}${bytes}`;
    if (!isUtf8(bytes)) throw fault(child, 'This name is not UTF-8, as those in the archive must be. Rename it first.');
    yield* walk(child, prefix + bytes, onSkipped, false);
  }
}

/** Opens a file that the walk found, unless a link, a pipe or another file has taken its place. */
export function openFound({ path, stats }: Omit<Found, 'name'>): number {
  try {
    const fd = openSync(path, constants.O_RDONLY | constants.O_NOFOLLOW | constants.O_NONBLOCK);
    if (isSameFile(stats, fstatSync(fd, EXACT))) return fd;
    closeSync(fd);
  } catch (error) {
    if (systemCode(error) !== 'ELOOP') throw error;
  }
  throw fault(path, 'A link or another file took its place after its folder was read. Try again.');
}
