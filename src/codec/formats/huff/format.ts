import { CHUNK_SIZE } from '../../../kernel/constants.js';
import { EFFORTS } from '../efforts.js';
import { type Format, LEVELS, startsWith } from '../format.js';
import { HuffDecoder } from './decoder.js';
import { HuffEncoder } from './encoder.js';
import { FILE_HEADER_SIZE, MAGIC, MAX_BLOCK_HEADER_SIZE } from './layout.js';
import { StatedSize } from './stated-size.js';

function likelySize(bytes: Uint8Array): number {
  const stated = new StatedSize();
  stated.add(bytes);
  return stated.total;
}

export const HUFF: Format = {
  name: 'huff',
  extension: '.huff',
  mediaType: 'application/octet-stream',
  levels: LEVELS,
  defaultLevel: 'fast',
  isOnePass: true,
  canBeConcatenated: true,
  detection: 'magic',
  checksum: 'always',
  recognises: startsWith(MAGIC),
  headSize: MAGIC.length,
  likelySize,
  bound: (size) => FILE_HEADER_SIZE + size + MAX_BLOCK_HEADER_SIZE * Math.max(1, Math.ceil(size / CHUNK_SIZE)),
  encoder: (level) => new HuffEncoder(EFFORTS[level]),
  decoder: (options) => new HuffDecoder(options),
  encodeWhole: (bytes, level) => new HuffEncoder(EFFORTS[level]).feed(bytes, true),
  decodeWhole: (bytes, limit) => new HuffDecoder({ limit }).feed(bytes, true),
};
