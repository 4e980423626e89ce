import { fstatSync } from 'node:fs';
import { chunksOf, openSource, type Source } from '../library/files/source.js';
import { checkName } from './names.js';

export const STANDARD_STREAM: string = '-';

export function labelOf(path: string): string {
  return path === STANDARD_STREAM ? 'stdin' : path;
}

/** Anything but a file may stay silent for ever, and only `process.stdin` can give up waiting for it. */
function standardInput(): Source {
  const stats = fstatSync(0);
  if (stats.isFile() || stats.isBlockDevice()) return { fd: 0, stats, chunks: chunksOf(0, stats), close: () => {} };
  return {
    fd: 0,
    stats,
    chunks: process.stdin.iterator({ destroyOnReturn: false }),
    close: () => process.stdin.unref?.(),
  };
}

export async function openInput(path: string): Promise<Source> {
  checkName(path);
  const source = path === STANDARD_STREAM ? standardInput() : await openSource(path);
  if (source.stats.isDirectory()) {
    source.close();
    throw new Error('This is a folder. Pack it first: tar c FOLDER | huffd compress -o FOLDER.tar.huff');
  }
  return source;
}
