import { type Format, startsWith } from '../../../codec/formats/format.js';
import { GzipDecoder, gunzipWhole } from './decoder.js';
import { GZIP_MAGIC, GzipEncoder, gzipBound } from './encoder.js';

export const GZIP: Format = {
  name: 'gzip',
  extension: '.gz',
  mediaType: 'application/gzip',
  levels: ['fast'],
  isOnePass: true,
  canBeJoined: true,
  recognises: startsWith(GZIP_MAGIC),
  headSize: GZIP_MAGIC.length,
  bound: gzipBound,
  encoder: () => new GzipEncoder(),
  decoder: () => new GzipDecoder(),
  encodeWhole: (bytes) => new GzipEncoder().feed(bytes, true),
  decodeWhole: (bytes, limit) => [gunzipWhole(bytes, limit)],
};
