import { readSync } from 'node:fs';
import { open } from 'node:fs/promises';
import { Readable } from 'node:stream';
import { NO_BYTES } from '../codec/bytes/memory.js';
import { invalid } from '../codec/errors.js';
import { FORMATS } from '../codec/formats/all.js';
import { limitFrom, type Options } from '../codec/options.js';
import { type CompressedFile, RangeReader } from '../codec/ranges/reader.js';
import { type MemorySource, type RangeSource, sourceInMemory } from '../codec/ranges/sources.js';
import { EXACT, IN_BACKGROUND } from './files/descriptors.js';

export interface CompressedReader extends CompressedFile<Readable> {
  read(offset: number, length: number): Promise<Buffer<ArrayBuffer>>;
}

/** It leaves the descriptor open. */
export async function sourceOnDisk(fd: number): Promise<RangeSource> {
  const stats = await IN_BACKGROUND.call('fstat', fd, EXACT);
  if (!stats.isFile()) throw invalid('Reading a part takes a regular file, and this is none. Save it to one first.');
  let peeked = NO_BYTES;
  return {
    size: Number(stats.size),
    read: async (offset, length) => {
      const bytes = Buffer.allocUnsafe(length);
      return bytes.subarray(0, await IN_BACKGROUND.read(fd, bytes, offset));
    },
    // A header takes a microsecond to read, and twenty to hand to another thread.
    peek: (offset, length) => {
      if (peeked.length !== length) peeked = new Uint8Array(length);
      const size = readSync(fd, peeked, 0, length, offset);
      return size === length ? peeked : peeked.subarray(0, size);
    },
  };
}

async function sourceAt(path: string | URL): Promise<RangeSource> {
  const file = await open(path);
  try {
    return { ...(await sourceOnDisk(file.fd)), close: () => file.close() };
  } catch (error) {
    await file.close();
    throw error;
  }
}

/** Opens a `.huff` file to read any part of its original. A string is a path. */
export async function openCompressed(
  source: string | URL | MemorySource,
  options: Pick<Options, 'maxSize'> = {},
): Promise<CompressedReader> {
  const limit = limitFrom(options);
  const isPath = typeof source === 'string' || source instanceof URL;
  const opened = isPath ? await sourceAt(source) : sourceInMemory(source, 'a path, a file URL, bytes or a Blob');
  const reader = await RangeReader.open(opened, FORMATS, limit);
  return {
    size: reader.size,
    read: (offset, length) => reader.read(offset, length) as Promise<Buffer<ArrayBuffer>>,
    createReadStream: (range) => Readable.from(reader.chunks(range), { objectMode: false }),
    close: () => reader.close(),
  };
}
