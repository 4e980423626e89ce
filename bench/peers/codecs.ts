import { execFileSync, spawnSync } from 'node:child_process';
import { constants, gunzipSync, gzipSync, type ZlibOptions } from 'node:zlib';
import { expectSame, isInstalled, speedOf } from '../measure.js';
import { type Sample, scratchPath } from '../samples.js';

/** A compressed size, and MB/s of original data each way. */
export interface Run {
  size: number;
  encode: number;
  decode: number;
}

export type Codec = (sample: Sample) => Promise<Run> | Run;
type Step = (bytes: Buffer) => Promise<Buffer> | Buffer;

export function codecOf(encode: Step, decode: Step): Codec {
  return async ({ name, bytes }) => {
    const packed = await speedOf(bytes.length, () => encode(bytes));
    const unpacked = await speedOf(bytes.length, () => decode(packed.result));
    expectSame(unpacked.result, bytes, `A round trip of ${name}`);
    return { size: packed.result.length, encode: packed.speed, decode: unpacked.speed };
  };
}

export const HUFFMAN_ONLY: ZlibOptions = { strategy: constants.Z_HUFFMAN_ONLY };

export function zlibCodec(options: ZlibOptions): Codec {
  return codecOf((bytes) => gzipSync(bytes, options), gunzipSync);
}

export function pipeThrough(command: string, flag: string, input: Buffer): Buffer {
  return execFileSync(command, [flag, '-c'], { input, maxBuffer: Number.POSITIVE_INFINITY });
}

export function bzip2Codec(): Codec | undefined {
  if (!isInstalled('bzip2')) return undefined;
  return codecOf(
    (bytes) => pipeThrough('bzip2', '-9', bytes),
    (bytes) => pipeThrough('bzip2', '-d', bytes),
  );
}

let hasNative: boolean | undefined;

export function nativeCodec(name: 'huff0' | 'zstd'): Codec | undefined {
  const program = scratchPath('native');
  hasNative ??= spawnSync('cc', ['-O2', 'bench/peers/native.c', '-l:libzstd.a', '-o', program]).status === 0;
  if (hasNative) return ({ path }) => JSON.parse(execFileSync(program, [name, path], { encoding: 'utf8' }));
  console.log(`Skipping ${name}: it needs cc and libzstd-dev.`);
  return undefined;
}
