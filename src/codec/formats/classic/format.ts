import type { Format, Store } from '../format.js';
import { ClassicDecoder } from './decoder.js';
import { ClassicEncoder, encodeClassicWhole } from './encoder.js';
import { looksClassic, MAX_TABLE_SIZE, tableSize } from './table.js';

export const CLASSIC: Format = {
  name: 'classic',
  extension: '.huf',
  mediaType: 'application/octet-stream',
  levels: ['fast'],
  defaultLevel: 'fast',
  isOnePass: false,
  canBeConcatenated: false,
  detection: 'guess',
  checksum: 'none',
  recognises: looksClassic,
  headSize: MAX_TABLE_SIZE,
  isTooShort: (head) => head.length < tableSize(head),
  likelySize: (bytes) => 2 * bytes.length,
  // An optimal code never averages more than eight bits. A byte at the end counts the filling.
  bound: (size) => MAX_TABLE_SIZE + size + 1,
  encoder: (_, store) => new ClassicEncoder(store as Store),
  decoder: () => new ClassicDecoder(),
  encodeWhole: encodeClassicWhole,
  decodeWhole: (bytes) => new ClassicDecoder().feed(bytes, true),
};
