import { fstatSync } from 'node:fs';
import { openSource, type Source } from '../library/files.js';

export const STANDARD_STREAM: string = '-';

export function labelOf(path: string): string {
  return path === STANDARD_STREAM ? 'stdin' : path;
}

export async function openInput(path: string): Promise<Source> {
  const source = path === STANDARD_STREAM ? { stream: process.stdin, stats: fstatSync(0) } : await openSource(path);
  if (source.stats.isDirectory()) {
    source.stream.destroy();
    throw new Error('This is a folder. Pack it first: tar c FOLDER | huffd compress -o FOLDER.tar.huff');
  }
  return source;
}
