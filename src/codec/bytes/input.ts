import { invalid } from '../errors.js';

/** As in `node:zlib`. A string is taken as UTF-8. */
export type Input = string | ArrayBufferLike | ArrayBufferView;

/** Unlike `instanceof`, the tag also knows a value from another frame or context. */
export function tagOf(value: unknown): string {
  return Object.prototype.toString.call(value).slice('[object '.length, -1);
}

export function toBytes(input: Input): Uint8Array {
  if (typeof input === 'string') return new TextEncoder().encode(input);
  if (ArrayBuffer.isView(input)) return new Uint8Array(input.buffer, input.byteOffset, input.byteLength);
  if (/^(Shared)?ArrayBuffer$/.test(tagOf(input))) return new Uint8Array(input);
  throw invalid('The input must be a string, a Buffer, a typed array or an ArrayBuffer.');
}
