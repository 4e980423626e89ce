// The formats that are only read, by `node:zlib`. This folder alone in `codec/` needs Node.

import { createRequire } from 'node:module';
import { HuffdError } from '../../errors.js';
import { MAX_TABLE_SIZE } from '../classic/table.js';
import type { DecoderOptions, InputFormat } from '../format.js';
import { type NativeCodec, NativeDecoder } from './decoder.js';
import { startsZstd, ZSTD_MAGIC_SIZE, ZstdFrames } from './zstd-frames.js';

type Zlib = typeof import('node:zlib') & {
  createZstdDecompress?: NativeCodec['createStream'];
  zstdDecompressSync?: NativeCodec['decodeSync'];
};

/** Loaded on first use, since most runs of the command line need none of it. */
function zlib(): Zlib {
  return createRequire(import.meta.url)('node:zlib');
}

/** Why this Node cannot read zstd, if it cannot. */
export function whyNoZstd(): string | undefined {
  if (zlib().createZstdDecompress) return undefined;
  return `Reading zstd needs Node 22.15 or later, and this is Node ${process.versions.node}.`;
}

function decodedBy(
  codecFor: (options: DecoderOptions) => NativeCodec,
): Pick<InputFormat, 'decoder' | 'decodeWhole' | 'likelySize'> {
  const decoder = (options: DecoderOptions): NativeDecoder => new NativeDecoder(codecFor(options), options);
  return { decoder, decodeWhole: (bytes, limit) => decoder({ limit }).decodeWhole(bytes), likelySize: () => 0 };
}

/** RFC 7932, section 9.1: the window's logarithm is a prefix code in the first byte's low bits. */
function brotliWindowSize([first = 0]: Uint8Array): number {
  const [large, small] = [(first >> 1) & 7, (first >> 4) & 7];
  if ((first & 1) === 0) return 2 ** 16;
  return 2 ** (large > 0 ? 17 + large : small > 0 ? 8 + small : 17);
}

/** RFC 1950: DEFLATE with a window of up to 32 KiB and no preset dictionary, and a header that 31 divides. */
function startsZlib(head: Uint8Array): boolean {
  const [method = 0, flags = 0] = head;
  const isHeader = (method & 0x8f) === 0x08 && (flags & 0x20) === 0 && (256 * method + flags) % 31 === 0;
  // Text can start with such a header too, as "x^2" and "HKEY" do.
  return isHeader && head.some((byte) => byte < 0x09 || byte > 0x7e);
}

export const ZSTD: InputFormat = {
  name: 'zstd',
  extension: '.zst',
  detection: 'magic',
  checksum: 'optional',
  hasLargeWindow: true,
  recognises: startsZstd,
  headSize: ZSTD_MAGIC_SIZE,
  ...decodedBy((options) => {
    const { createZstdDecompress: createStream, zstdDecompressSync: decodeSync } = zlib();
    if (!createStream || !decodeSync) throw new HuffdError('unknown_format', `${whyNoZstd()} Open it with zstd -d.`);
    return { title: 'zstd', createStream, decodeSync, frames: new ZstdFrames(options) };
  }),
};

/** It has no magic, so any bytes may be Brotli, and it is read only when it is named. */
export const BROTLI: InputFormat = {
  name: 'br',
  extension: '.br',
  detection: 'none',
  checksum: 'none',
  hasLargeWindow: true,
  recognises: () => true,
  headSize: 1,
  ...decodedBy(() => {
    const { createBrotliDecompress: createStream, brotliDecompressSync: decodeSync } = zlib();
    return { title: 'Brotli', createStream, decodeSync, windowSizeOf: brotliWindowSize };
  }),
};

export const ZLIB: InputFormat = {
  name: 'zlib',
  extension: '.zz',
  detection: 'guess',
  checksum: 'always',
  recognises: startsZlib,
  // A `classic` file can start with a zlib header, and must be seen for what it is first.
  headSize: MAX_TABLE_SIZE,
  ...decodedBy(() => {
    const { createInflate: createStream, inflateSync: decodeSync } = zlib();
    return { title: 'zlib', createStream, decodeSync };
  }),
};
