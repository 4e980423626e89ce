// Files as other programs compress them.

import * as zlib from 'node:zlib';
import { compressSync } from '../../src/index.js';

export const HAS_ZSTD = 'zstdCompressSync' in zlib;

const QUICK_BROTLI = { params: { [zlib.constants.BROTLI_PARAM_QUALITY]: 4 } };

/** By the name that `from` has for each format that this Node reads. */
export const PACKERS = {
  huff: (bytes) => compressSync(bytes, { level: 'balanced' }),
  classic: (bytes) => compressSync(bytes, { format: 'classic' }),
  gzip: (bytes) => zlib.gzipSync(bytes),
  zlib: (bytes) => zlib.deflateSync(bytes),
  br: (bytes) => zlib.brotliCompressSync(bytes, QUICK_BROTLI),
  ...(HAS_ZSTD && {
    zstd: (bytes) => zlib.zstdCompressSync(bytes, { params: { [zlib.constants.ZSTD_c_checksumFlag]: 1 } }),
  }),
};

export const ZSTD_MAGIC = Buffer.from('28b52ffd', 'hex');

export function skippableFrame(content) {
  return Buffer.concat([Buffer.from([0x53, 0x2a, 0x4d, 0x18, content.length, 0, 0, 0]), Buffer.from(content)]);
}

/** A frame of one raw block, whose header states a window of `2 ** log` bytes and so many eighths more. */
export function frameWithWindow(log, eighths = 0) {
  return Buffer.concat([
    ZSTD_MAGIC,
    Buffer.from([0, ((log - 10) << 3) | eighths, (2 << 3) | 1, 0, 0]),
    Buffer.from('hi'),
  ]);
}

/** A frame of run-length blocks, with a window of `2 ** log` bytes and no stated size. */
export function zerosInZstd(log, size) {
  const blocks = Array.from({ length: size / 2 ** 17 }, () => Buffer.of(2, 0, 16, 0));
  blocks.at(-1)[0] |= 1;
  return Buffer.concat([ZSTD_MAGIC, Buffer.of(0, (log - 10) << 3), ...blocks]);
}
