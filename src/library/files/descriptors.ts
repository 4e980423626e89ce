// Calls on plain descriptors. A `FileHandle` has these too, but cannot be made for standard input or output.

import { type BigIntStats, fstat, fstatSync, read, readSync, type Stats, write, writeSync } from 'node:fs';
import { promisify } from 'node:util';

/** How bytes get to and from a file. Both calls return how many they moved. */
export interface Access {
  /** With no position, it goes on from the last read. */
  read(fd: number, bytes: Uint8Array, position: number | null): Promise<number> | number;
  write(fd: number, bytes: Uint8Array): Promise<number> | number;
}

const [readLater, writeLater] = [promisify(read), promisify(write)];

export const IN_BACKGROUND: Access = {
  read: async (fd, bytes, position) => (await readLater(fd, bytes, 0, bytes.length, position)).bytesRead,
  write: async (fd, bytes) => (await writeLater(fd, bytes)).bytesWritten,
};

/** A tenth faster, since the bytes stay in one core's cache. It is for a program that has nothing else to do. */
export const BLOCKING: Access = {
  read: (fd, bytes, position) => readSync(fd, bytes, 0, bytes.length, position),
  write: (fd, bytes) => writeSync(fd, bytes),
};

export const statOf: (fd: number) => Promise<Stats> = promisify(fstat);

/** A disk that fills up takes part of a write without a word. Only the next write tells. */
export async function writeAll(fd: number, bytes: Uint8Array, access: Access): Promise<void> {
  for (let at = 0; at < bytes.length; ) at += await access.write(fd, bytes.subarray(at));
}

/** Some file systems number their files past 2^53, where plain numbers that differ compare as equal. */
export const EXACT = { bigint: true } as const;

export function isSameFile(a: BigIntStats, b: BigIntStats | undefined): boolean {
  return b?.isFile() === true && a.dev === b.dev && a.ino === b.ino;
}

/** A file that has grown still had the bytes that were read. One that has shrunk may have lost any of them. */
export function checkNotShrunk(fd: number, before: BigIntStats): void {
  if (fstatSync(fd, EXACT).size < before.size) throw new Error('The file shrank while it was being read. Try again.');
}
