import { EFFORTS } from '../../../codec/formats/efforts.js';
import { type Format, startsWith } from '../../../codec/formats/format.js';
import { GzipDecoder, gunzipWhole } from './decoder.js';
import { GZIP_MAGIC, GzipEncoder, gzipBound } from './encoder.js';

export const GZIP: Format = {
  name: 'gzip',
  extension: '.gz',
  mediaType: 'application/gzip',
  levels: ['fast', 'balanced'],
  defaultLevel: 'balanced',
  isOnePass: true,
  canBeJoined: true,
  recognises: startsWith(GZIP_MAGIC),
  headSize: GZIP_MAGIC.length,
  bound: gzipBound,
  encoder: (level) => new GzipEncoder(EFFORTS[level]),
  decoder: () => new GzipDecoder(),
  encodeWhole: (bytes, level) => new GzipEncoder(EFFORTS[level]).feed(bytes, true),
  decodeWhole: (bytes, limit) => [gunzipWhole(bytes, limit)],
};
