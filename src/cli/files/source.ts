import { type BigIntStats, fstatSync, readSync, statSync, unlinkSync } from 'node:fs';
import { SAMPLE_SIZE } from '../../codec/formats/lookalikes.js';
import { BLOCKING, EXACT, isSameFile } from '../../library/files/descriptors.js';
import { readPipe } from '../../library/files/pipe.js';
import { chunksOf, openSource, type Source } from '../../library/files/source.js';
import { checkName } from './names.js';

export const STANDARD_STREAM: string = '-';

export function labelOf(path: string): string {
  return path === STANDARD_STREAM ? 'stdin' : path;
}

function standardInput(): Source {
  const [fd, stats] = [0, fstatSync(0, EXACT)];
  if (stats.isFile() || stats.isBlockDevice()) {
    return { fd, stats, chunks: chunksOf(fd, stats, BLOCKING), close: () => {} };
  }
  if (stats.isFIFO() || stats.isSocket()) return { fd, stats, ...readPipe(fd) };
  // A terminal may stay silent for ever, and only `process.stdin` can give up waiting for it.
  return {
    fd,
    stats,
    chunks: process.stdin.iterator({ destroyOnReturn: false }),
    close: () => process.stdin.unref?.(),
  };
}

export async function openInput(path: string): Promise<Source> {
  checkName(path);
  const source = path === STANDARD_STREAM ? standardInput() : await openSource(path, BLOCKING);
  if (source.stats.isDirectory()) {
    source.close();
    throw new Error(
      'This is a folder. Take each file in it with -r, as in huffd -8 -r FOLDER, or make one archive: ' +
        'tar c FOLDER | huffd -8 -o FOLDER.tar.huff, or --format zip',
    );
  }
  return source;
}

/** A file's start. A pipe cannot be looked into without waiting for it, and gives nothing. */
export function peek({ fd, stats }: Source): Uint8Array {
  const head = new Uint8Array(SAMPLE_SIZE);
  return head.subarray(0, stats.isFile() && stats.size > 0 ? readSync(fd, head, 0, head.length, 0) : 0);
}

/** `consequence` completes "so it was ...". */
export function checkUnchanged(path: string, whenOpened: BigIntStats, consequence: string): void {
  const now = statSync(path, EXACT);
  if (!now.isFile()) throw new Error(`It is no regular file, so it was ${consequence}.`);
  if (!isSameFile(whenOpened, now) || now.size !== whenOpened.size || now.mtimeNs !== whenOpened.mtimeNs) {
    throw new Error(`It changed while it was being read, so it was ${consequence}.`);
  }
}

/** Removes an input whose output is whole, unless it holds what that output does not. */
export function removeInput(path: string, whenOpened: BigIntStats): void {
  checkUnchanged(path, whenOpened, 'not removed');
  unlinkSync(path);
}
