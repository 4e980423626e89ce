import type { Stats } from 'node:fs';
import { open, stat } from 'node:fs/promises';
import type { Readable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import { fileURLToPath } from 'node:url';
import { invalid } from '../codec/errors.js';
import { type Options, planFrom } from '../codec/options.js';
import type { Direction, Sizes } from '../codec/sizes.js';
import { MIB } from '../codec/units.js';
import type { FormatName } from '../engine/formats/all.js';
import { writeAtomically } from './atomic-write.js';
import { CodecStream } from './streams.js';

export interface FileOptions extends Options {
  /** Stops the work and removes what was written. */
  signal?: AbortSignal | undefined;
}

export interface FileResult extends Sizes {
  format: FormatName;
}

export interface Source {
  stream: Readable;
  stats: Stats;
}

export async function openSource(path: string | URL): Promise<Source> {
  const file = await open(path);
  return { stats: await file.stat(), stream: file.createReadStream({ highWaterMark: MIB }) };
}

/** Pipes a source through the codec into a file, which gets the source's permissions. */
export async function codeToFile(
  { stream, stats }: Source,
  codec: CodecStream,
  path: string,
  { overwrite, signal }: { overwrite: boolean; signal?: AbortSignal | undefined },
): Promise<void> {
  try {
    const existing = await stat(path).catch(() => undefined);
    if (existing?.isFile() && existing.dev === stats.dev && existing.ino === stats.ino) {
      throw invalid('The input and the output are the same file. Give the output another name.');
    }
    const mode = stats.isFile() ? stats.mode & 0o777 : undefined;
    await writeAtomically(path, { overwrite, mode }, (output) => pipeline(stream, codec, output, { signal }));
  } finally {
    stream.destroy();
  }
}

async function codeFile(
  direction: Direction,
  from: string | URL,
  to: string | URL,
  options: FileOptions = {},
): Promise<FileResult> {
  const codec = new CodecStream(planFrom(direction, options));
  const path = to instanceof URL ? fileURLToPath(to) : to;
  await codeToFile(await openSource(from), codec, path, { overwrite: true, signal: options.signal });
  return { originalSize: codec.originalSize, compressedSize: codec.compressedSize, format: codec.format ?? 'huff' };
}

/** Compresses one file to another. `to` is replaced only once the whole result is written. */
export function compressFile(from: string | URL, to: string | URL, options?: FileOptions): Promise<FileResult> {
  return codeFile('compress', from, to, options);
}

/** Decompresses one file to another. `to` is replaced only once the whole result is written. */
export function decompressFile(from: string | URL, to: string | URL, options?: FileOptions): Promise<FileResult> {
  return codeFile('decompress', from, to, options);
}
