// Promises over plain descriptors. A `FileHandle` has these too, but cannot be made for standard input or output.

import { fstat, read, type Stats, write } from 'node:fs';
import { promisify } from 'node:util';

export const statOf: (fd: number) => Promise<Stats> = promisify(fstat);

/** Returns how many bytes it read. With no position, it goes on from the last read. */
export function readAt(fd: number, bytes: Uint8Array, position: number | null): Promise<number> {
  return new Promise((resolve, reject) => {
    read(fd, bytes, 0, bytes.length, position, (error, size) => (error ? reject(error) : resolve(size)));
  });
}

/** A disk that fills up takes part of a write without a word. Only the next write tells. */
export function writeAll(fd: number, bytes: Uint8Array): Promise<void> {
  return new Promise((resolve, reject) => {
    write(fd, bytes, (error, size) => {
      if (error) reject(error);
      else resolve(size < bytes.length ? writeAll(fd, bytes.subarray(size)) : undefined);
    });
  });
}

export function isSameFile(a: Stats, b: Stats | undefined): boolean {
  return b?.isFile() === true && a.dev === b.dev && a.ino === b.ino;
}
