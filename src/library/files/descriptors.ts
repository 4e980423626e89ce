// Calls on plain descriptors. A `FileHandle` has these too, but cannot be made for standard input or output.

import fs, { type BigIntStats, fstatSync } from 'node:fs';
import { promisify } from 'node:util';

/** The calls of `node:fs` that are made for each file. */
interface Calls {
  open(path: string | URL, flags: string | number, mode?: number): number;
  close(fd: number): void;
  stat(path: string | URL, options: typeof EXACT): BigIntStats;
  fstat(fd: number, options: typeof EXACT): BigIntStats;
  fchmod(fd: number, mode: number): void;
  fchown(fd: number, uid: number, gid: number): void;
  futimes(fd: number, accessed: string, modified: string): void;
  link(existing: string, path: string): void;
  rename(from: string, to: string): void;
  unlink(path: string): void;
}

/** How files are reached. `read` and `write` return how many bytes they moved. */
export interface Access {
  /** With no position, it goes on from the last read. */
  read(fd: number, bytes: Uint8Array, position: number | null): Promise<number> | number;
  write(fd: number, bytes: Uint8Array): Promise<number> | number;
  call<Name extends keyof Calls>(name: Name, ...args: Parameters<Calls[Name]>): Promise<ReturnType<Calls[Name]>>;
}

const [readLater, writeLater] = [promisify(fs.read), promisify(fs.write)];

export const IN_BACKGROUND: Access = {
  read: async (fd, bytes, position) => (await readLater(fd, bytes, 0, bytes.length, position)).bytesRead,
  write: async (fd, bytes) => (await writeLater(fd, bytes)).bytesWritten,
  call: (name, ...args) => Reflect.apply(promisify(fs[name]), fs, args),
};

/**
 * For a program that has nothing else to do. The bytes stay in one core's cache, and a small file's dozen calls do not
 * each wait for another thread.
 */
export const BLOCKING: Access = {
  read: (fd, bytes, position) => fs.readSync(fd, bytes, 0, bytes.length, position),
  write: (fd, bytes) => fs.writeSync(fd, bytes),
  call: async (name, ...args) => Reflect.apply(fs[`${name}Sync`], fs, args),
};

/** It takes long, and several at once take little longer, so it is never done on this thread. */
export const syncToDisk: (fd: number) => Promise<void> = promisify(fs.fsync);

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
