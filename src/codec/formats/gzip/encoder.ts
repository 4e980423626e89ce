import { type Effort, SEGMENT_SIZE } from '../../../kernel/constants.js';
import { littleEndian } from '../../bytes/little-endian.js';
import type { Coder, OutputItem } from '../coder.js';
import { DeflateEncoder } from '../deflate.js';

/** RFC 1952's two identifying bytes, and its only compression method. */
export const GZIP_MAGIC: Uint8Array = Uint8Array.of(0x1f, 0x8b, 0x08);

/** No name, no time and an unknown system, so that the same input always gives the same file. */
const HEADER: Uint8Array = Uint8Array.of(...GZIP_MAGIC, 0, 0, 0, 0, 0, 0, 0xff);

const TRAILER_SIZE: number = 8;

/** Twice the header of a stored block: the block's own, and the empty one that may end its chunk. */
const MAX_GROWTH_OF_A_BLOCK: number = 12;

export function gzipBound(size: number): number {
  return HEADER.length + size + MAX_GROWTH_OF_A_BLOCK * (1 + Math.floor(size / SEGMENT_SIZE)) + TRAILER_SIZE;
}

/** Writes one gzip member around the kernel's DEFLATE blocks. */
export class GzipEncoder implements Coder {
  readonly #deflate: DeflateEncoder;
  #hasBegun: boolean = false;

  constructor(effort: Effort) {
    this.#deflate = new DeflateEncoder(effort);
  }

  *feed(chunk: Uint8Array, isLast: boolean): Generator<OutputItem> {
    yield* this.#behindHeader(this.#deflate.feed(chunk, isLast));
    if (isLast) yield littleEndian([this.#deflate.crc, 4], [this.#deflate.size, 4]);
  }

  flush(): Generator<OutputItem> {
    return this.#behindHeader(this.#deflate.flush());
  }

  /** It waits for the first block, so that a failure before that has put out nothing. */
  *#behindHeader(items: Iterable<OutputItem>): Generator<OutputItem> {
    for (const item of items) {
      if (!this.#hasBegun) yield HEADER;
      this.#hasBegun = true;
      yield item;
    }
  }
}
