import { littleEndianAt } from '../../bytes/little-endian.js';
import { EFFORTS } from '../efforts.js';
import { type Format, LEVELS, startsWith } from '../format.js';
import { GzipDecoder } from './decoder.js';
import { GZIP_MAGIC, GzipEncoder, gzipBound } from './encoder.js';

/** A stated size is believed up to this many times the input's. */
const MAX_LIKELY_RATIO: number = 64;

/** The last member ends with its size. */
function likelySize(bytes: Uint8Array): number {
  return Math.min(littleEndianAt(bytes, bytes.length - 4, 4), MAX_LIKELY_RATIO * bytes.length);
}

export const GZIP: Format = {
  name: 'gzip',
  extension: '.gz',
  mediaType: 'application/gzip',
  levels: LEVELS,
  defaultLevel: 'balanced',
  isOnePass: true,
  canBeConcatenated: true,
  detection: 'magic',
  checksum: 'always',
  recognises: startsWith(GZIP_MAGIC),
  headSize: GZIP_MAGIC.length,
  likelySize,
  bound: gzipBound,
  encoder: (level) => new GzipEncoder(EFFORTS[level]),
  decoder: ({ outputsUntilDamage }) => new GzipDecoder(outputsUntilDamage),
  encodeWhole: (bytes, level) => new GzipEncoder(EFFORTS[level]).feed(bytes, true),
  decodeWhole: (bytes) => new GzipDecoder().feed(bytes, true),
};
