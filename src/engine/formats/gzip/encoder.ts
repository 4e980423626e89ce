import { crc32 } from 'node:zlib';
import type { Coder, Piece } from '../../../codec/formats/coder.js';
import { WindowCutter } from '../../../codec/formats/windows.js';
import { WINDOW_SIZE } from '../../../kernel/constants.js';

/** RFC 1952's two identifying bytes, and its only compression method. */
export const GZIP_MAGIC: Uint8Array = Uint8Array.of(0x1f, 0x8b, 0x08);

/** No name, no time and an unknown system, so that the same input always gives the same file. */
const HEADER: Uint8Array = Uint8Array.of(...GZIP_MAGIC, 0, 0, 0, 0, 0, 0, 0xff);

function trailer(crc: number, size: number): Uint8Array {
  const bytes = Buffer.alloc(8);
  bytes.writeUInt32LE(crc, 0);
  bytes.writeUInt32LE(size % 2 ** 32, 4);
  return bytes;
}

/** Writes one gzip member around the kernel's Huffman-only DEFLATE blocks. */
export class GzipEncoder implements Coder {
  readonly #windows: WindowCutter = new WindowCutter(WINDOW_SIZE);
  #crc: number = 0;

  *feed(chunk: Uint8Array, isLastChunk: boolean): Generator<Piece> {
    for (const { bytes, position, isLast } of this.#windows.cut(chunk, isLastChunk)) {
      if (position === 0) yield HEADER;
      if (bytes.length > 0) this.#crc = crc32(bytes, this.#crc);
      yield { task: { type: 'encodeDeflate', isLast }, input: bytes, cost: bytes.length };
      if (isLast) yield trailer(this.#crc, position + bytes.length);
    }
  }
}
