import type { InputFormat } from './format.js';

/** What `from: 'auto'` takes a file for when it finds no magic: its bytes are its content. */
export const NONE: InputFormat = {
  name: 'none',
  extension: '',
  detection: 'none',
  checksum: 'none',
  recognises: () => true,
  headSize: 0,
  likelySize: (bytes) => bytes.length,
  decoder: () => ({ feed: (chunk) => [chunk] }),
  decodeWhole: (bytes) => [bytes],
};
