// Every compressor behind one face. A peer that is not installed is `undefined`.

import { readFileSync, rmSync, statSync } from 'node:fs';
import { brotliCompressSync, brotliDecompressSync, constants, gunzipSync, gzipSync, type ZlibOptions } from 'node:zlib';
import { compressBound, compressSync, decompressSync, type Options } from '../../dist/index.js';
import { expectSame, timeOf } from '../measure.js';
import { isInstalled, run, timedLine } from '../programs.js';
import { type Sample, scratchPath } from '../samples.js';

/** A compressed size, and the mean milliseconds each way. */
export interface Run {
  size: number;
  compress: number;
  decompress: number;
}

/** A native peer decompresses `packed`, if that is given, instead of its own result. */
export type Codec = (sample: Sample, packed?: Sample) => Promise<Run>;
type Step = (bytes: Buffer) => Promise<Buffer> | Buffer;
type Call = (bytes: Buffer, options: Options & { into: Buffer }) => Promise<Buffer> | Buffer;

/** Debian's, which sees the packages that apt installs. */
const PYTHON: string = '/usr/bin/python3';
export const HUFFMAN_ONLY: ZlibOptions = { strategy: constants.Z_HUFFMAN_ONLY };

function codecOf(pack: Step, unpack: Step): Codec {
  return async ({ name, bytes }) => {
    let [packed, unpacked] = [bytes, bytes.subarray(0, 0)];
    const compress = await timeOf(async () => (packed = await pack(bytes)));
    const decompress = await timeOf(async () => (unpacked = await unpack(packed)));
    expectSame(unpacked, bytes, `A round trip of ${name}`);
    return { size: packed.length, compress, decompress };
  };
}

/** Writes into buffers that it keeps, as the native peers do. */
export function huffd(options: Options, pack: Call = compressSync, unpack: Call = decompressSync): Codec {
  let [packed, unpacked] = [Buffer.alloc(0), Buffer.alloc(0)];
  const codec = codecOf(
    (bytes) => pack(bytes, { ...options, into: packed }),
    (bytes) => unpack(bytes, { format: options.format, into: unpacked }),
  );
  return (sample) => {
    const room = compressBound(sample.bytes.length, options);
    if (packed.length < room) [packed, unpacked] = [Buffer.allocUnsafe(room), Buffer.allocUnsafe(room)];
    // What an earlier turn left must not pass for this one's result.
    packed.fill(0);
    unpacked.fill(0);
    return codec(sample);
  };
}

/** It cannot reuse a buffer. The next best is one that holds the whole result, so that nothing has to be joined. */
export function zlib(options: ZlibOptions): Codec {
  return (sample) => {
    const chunkSize = sample.bytes.length + 1024;
    return codecOf(
      (bytes) => gzipSync(bytes, { ...options, chunkSize }),
      (bytes) => gunzipSync(bytes, { chunkSize }),
    )(sample);
  };
}

export function brotli(quality: number): Codec {
  const params = { [constants.BROTLI_PARAM_QUALITY]: quality, [constants.BROTLI_PARAM_LGWIN]: 24 };
  return (sample) => {
    const chunkSize = sample.bytes.length + 1024;
    return codecOf(
      (bytes) => brotliCompressSync(bytes, { params, chunkSize }),
      (bytes) => brotliDecompressSync(bytes, { chunkSize }),
    )(sample);
  };
}

/** As a command, whose start is small beside its work. */
export function bzip3(): Codec | undefined {
  if (!isInstalled('bzip3')) return undefined;
  const [packed, unpacked] = [scratchPath('packed.bz3'), scratchPath('unpacked')];
  return async ({ name, bytes, path }) => {
    const compress = 1000 * (await timedLine('bzip3 -e < "$1" > "$2"')(path, packed));
    const decompress = 1000 * (await timedLine('bzip3 -d < "$1" > "$2"')(packed, unpacked));
    expectSame(readFileSync(unpacked), bytes, `A round trip of ${name}`);
    return { size: statSync(packed).size, compress, decompress };
  };
}

function timedBy(command: string, ...args: string[]): Codec {
  return async ({ path }, packed) => JSON.parse(await run(command, ...args, path, ...(packed ? [packed.path] : [])));
}

let hasNative: boolean | undefined;

/** In a process of its own that times the calls alone, with its checksum. It needs the libraries' -dev packages. */
export function native(name: 'huff0' | 'zstd' | 'xz' | 'bzip2' | 'libdeflate', level: number = 0): Codec | undefined {
  const path = scratchPath('native');
  const libraries = ['zstd', 'lzma', 'bz2', 'deflate'].map((library) => `-l:lib${library}.a`);
  hasNative ??= isInstalled('cc', '-O2', 'bench/peers/native.c', ...libraries, '-o', path);
  return hasNative ? timedBy(path, name, String(level)) : undefined;
}

export function blosc(): Codec | undefined {
  return isInstalled(PYTHON, '-c', 'import blosc') ? timedBy(PYTHON, 'bench/peers/time-blosc.py') : undefined;
}

/** Debian has no DuckDB, so this takes the Python on the path. */
export function parquet(): Codec | undefined {
  return isInstalled('python3', '-c', 'import duckdb') ? timedBy('python3', 'bench/peers/time-parquet.py') : undefined;
}

/** The size that `zpaq -m5` makes of each file, with its archive's kilobyte or two. It takes seconds for each megabyte. */
export async function zpaqSizes(files: Sample[]): Promise<number[]> {
  const sizes: number[] = [];
  for (const { path } of isInstalled('zpaq') ? files : []) {
    const archive = scratchPath('archive.zpaq');
    await run('zpaq', 'add', archive, path, '-m5');
    sizes.push(statSync(archive).size);
    rmSync(archive);
  }
  return sizes;
}
