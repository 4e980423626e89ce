import { type Input, tagOf, toBytes } from '../bytes/input.js';
import { invalid } from '../errors.js';

/** Compressed bytes that can be read at any offset. */
export interface RangeSource {
  size: number;
  /** Short only where the source ends. */
  read(offset: number, length: number): Promise<Uint8Array> | Uint8Array;
  /** A quicker way to do the many small reads of headers. Its bytes are valid until the next call. */
  peek?(offset: number, length: number): Uint8Array;
  close?(): Promise<void>;
}

export type MemorySource = Exclude<Input, string> | Blob;

function isBlob(source: unknown): source is Blob {
  return /^(Blob|File)$/.test(tagOf(source));
}

/** `choices` completes "The source must be ...". */
export function sourceInMemory(source: MemorySource, choices: string): RangeSource {
  if (isBlob(source)) {
    return {
      size: source.size,
      read: async (offset, length) => new Uint8Array(await source.slice(offset, offset + length).arrayBuffer()),
    };
  }
  if (!ArrayBuffer.isView(source) && !tagOf(source).endsWith('ArrayBuffer')) {
    throw invalid(`The source must be ${choices}.`);
  }
  const bytes = toBytes(source);
  return { size: bytes.length, read: (offset, length) => bytes.subarray(offset, offset + length) };
}
