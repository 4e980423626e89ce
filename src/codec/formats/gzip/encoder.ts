import { type Effort, SEGMENT_SIZE } from '../../../kernel/constants.js';
import { littleEndian } from '../../bytes/little-endian.js';
import { NO_BYTES } from '../../bytes/memory.js';
import { windowSizeFor } from '../../jobs.js';
import { ownKernel } from '../../kernel.js';
import type { Coder, Piece } from '../coder.js';
import { COSTS } from '../efforts.js';
import { type Window, WindowCutter } from '../windows.js';

/** RFC 1952's two identifying bytes, and its only compression method. */
export const GZIP_MAGIC: Uint8Array = Uint8Array.of(0x1f, 0x8b, 0x08);

/** No name, no time and an unknown system, so that the same input always gives the same file. */
const HEADER: Uint8Array = Uint8Array.of(...GZIP_MAGIC, 0, 0, 0, 0, 0, 0, 0xff);

/** An empty stored block, as zlib ends a flush with. Go's reader gives out nothing until it meets one. */
const FLUSH_MARKER: Uint8Array = Uint8Array.of(0, 0, 0, 0xff, 0xff);

const TRAILER_SIZE: number = 8;

/** Twice the header of a stored block: the block's own, and the empty one that may end its window. */
const MAX_GROWTH_OF_A_BLOCK: number = 12;

export function gzipBound(size: number): number {
  return HEADER.length + size + MAX_GROWTH_OF_A_BLOCK * (1 + Math.floor(size / SEGMENT_SIZE)) + TRAILER_SIZE;
}

/** Writes one gzip member around the kernel's DEFLATE blocks. */
export class GzipEncoder implements Coder {
  readonly #effort: Effort;
  readonly #windows: WindowCutter;
  #crc: number = 0;

  constructor(effort: Effort) {
    this.#effort = effort;
    this.#windows = new WindowCutter(windowSizeFor(effort));
  }

  *feed(chunk: Uint8Array, isLastChunk: boolean): Generator<Piece> {
    for (const window of this.#windows.cut(chunk, isLastChunk)) yield* this.#encode(window);
  }

  /** Every window ends on a byte boundary, so a short one and the marker are all that it takes. */
  *flush(): Generator<Piece> {
    if (!this.#windows.isHolding) return;
    for (const window of this.#windows.cut(NO_BYTES, true)) yield* this.#encode({ ...window, isLast: false });
    yield FLUSH_MARKER;
  }

  *#encode({ bytes, start, isLast }: Window): Generator<Piece> {
    if (start === 0) yield HEADER;
    this.#crc = ownKernel().crc32(bytes, this.#crc);
    const effort = this.#effort;
    yield { task: { type: 'encodeDeflate', effort, isLast }, input: bytes, cost: bytes.length * COSTS[effort] };
    if (isLast) yield littleEndian([this.#crc, 4], [start + bytes.length, 4]);
  }
}
