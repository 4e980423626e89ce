// Finds the ends of zstd frames (RFC 8878) by their headers, and decodes nothing. Node 22's decoder stops without an
// error at the end of a frame or inside one, so it is given one frame at a time and is not trusted to notice a cut.

import { littleEndianAt } from '../../bytes/little-endian.js';
import { copyOf, joined, NO_BYTES } from '../../bytes/memory.js';
import { corrupt, HuffdError, type SizeLimit, tooLarge } from '../../errors.js';
import { formatCount, formatSize } from '../../units.js';
import { type DecoderOptions, MAX_WINDOW_SIZE, startsWith } from '../format.js';

const MIN_WINDOW_LOG: number = 10;
/** A frame takes 26 µs, however little it holds. A log with a frame for each line stays far within these. */
const FREE_FRAMES: number = 10_000;
const MIN_CONTENT_OF_A_FRAME: number = 4;

export const ZSTD_MAGIC_SIZE: number = 4;
const SKIPPABLE_HEADER_SIZE: number = 8;
const BLOCK_HEADER_SIZE: number = 3;
const MAX_HEADER_SIZE: number = 18;
const CHECKSUM_SIZE: number = 4;
const RLE_BLOCK: number = 1;

/** Bits of a frame header's descriptor. */
const SINGLE_SEGMENT: number = 0x20;
const HAS_CHECKSUM: number = 0x04;

const startsFrame: (head: Uint8Array) => boolean = startsWith(Uint8Array.of(0x28, 0xb5, 0x2f, 0xfd));

/** A skippable frame has any of sixteen magic numbers. */
function startsSkippable(head: Uint8Array): boolean {
  return (head[0] ?? 0) >> 4 === 5 && [0x2a, 0x4d, 0x18].every((byte, index) => (head[index + 1] ?? byte) === byte);
}

export function startsZstd(head: Uint8Array): boolean {
  return startsFrame(head) || (head.length >= ZSTD_MAGIC_SIZE && startsSkippable(head));
}

function unsupported(what: string): HuffdError {
  return new HuffdError('unsupported_version', `The zstd data needs ${what} Open it with zstd -d.`);
}

export class ZstdFrames {
  /** What the frame that was given out last needs. */
  windowSize: number = 0;
  readonly #limit: SizeLimit;
  readonly #maxWindowSize: number;
  /** The start of a header that a chunk's end has cut. */
  #held: Uint8Array = NO_BYTES;
  #bytesToNextHeader: number = 0;
  /** Whether the next header is a block's. Otherwise it is a frame's. */
  #expectsBlock: boolean = false;
  #checksumSize: number = 0;
  #framesLeft: number = FREE_FRAMES;

  constructor({ limit, maxZstdWindow = MAX_WINDOW_SIZE }: DecoderOptions) {
    this.#limit = limit;
    this.#maxWindowSize = maxZstdWindow;
  }

  get isBetweenFrames(): boolean {
    return !this.#expectsBlock && this.#bytesToNextHeader === 0 && this.#held.length === 0;
  }

  /** The bytes, cut wherever a frame ends. No byte of a header is given out before all of it has been checked. */
  *cut(fresh: Uint8Array): Generator<Uint8Array> {
    const chunk = this.#held.length > 0 ? joined(this.#held, fresh) : fresh;
    let [start, at] = [0, 0];
    this.#held = NO_BYTES;
    while (at < chunk.length) {
      this.#bytesToNextHeader ||= this.#readHeader(chunk.subarray(at, at + MAX_HEADER_SIZE)) ?? 0;
      if (this.#bytesToNextHeader === 0) break;
      const step = Math.min(this.#bytesToNextHeader, chunk.length - at);
      this.#bytesToNextHeader -= step;
      at += step;
      if (!this.isBetweenFrames) continue;
      yield chunk.subarray(start, at);
      start = at;
    }
    if (at < chunk.length) this.#held = copyOf(chunk.subarray(at));
    if (start < at) yield chunk.subarray(start, at);
  }

  /** Takes the count of bytes that were decoded, which pay for further frames. */
  countContent(size: number): void {
    this.#framesLeft += size / MIN_CONTENT_OF_A_FRAME;
  }

  /** The bytes up to the next header. Nothing, if this one is not whole yet. */
  #readHeader(head: Uint8Array): number | undefined {
    if (this.#expectsBlock) return this.#readBlockHeader(head);
    const size = this.#readFrameHeader(head);
    if (size === undefined || --this.#framesLeft >= 0) return size;
    throw new HuffdError(
      'too_large',
      `The zstd data has too many frames that hold next to nothing: past the first ${formatCount(FREE_FRAMES)}, they ` +
        `must average ${MIN_CONTENT_OF_A_FRAME} bytes of content. Compress it again as one frame.`,
    );
  }

  /** The size of the block, with its header and any checksum behind it. */
  #readBlockHeader(head: Uint8Array): number | undefined {
    if (head.length < BLOCK_HEADER_SIZE) return undefined;
    const fields = littleEndianAt(head, 0, BLOCK_HEADER_SIZE);
    const [isLast, type, size] = [fields & 1, (fields >> 1) & 3, fields >> 3];
    this.#expectsBlock = !isLast;
    return BLOCK_HEADER_SIZE + (type === RLE_BLOCK ? 1 : size) + (isLast ? this.#checksumSize : 0);
  }

  /** The size of the header, or of the whole frame if that is skippable. */
  #readFrameHeader(head: Uint8Array): number | undefined {
    if (startsSkippable(head)) {
      if (head.length < SKIPPABLE_HEADER_SIZE) return undefined;
      return SKIPPABLE_HEADER_SIZE + littleEndianAt(head, ZSTD_MAGIC_SIZE, 4);
    }
    if (!startsFrame(head)) throw corrupt('The zstd data ends, but other bytes follow it.');
    const [descriptor = 0, window = 0] = head.subarray(ZSTD_MAGIC_SIZE);
    const isSingleSegment = (descriptor & SINGLE_SEGMENT) !== 0;
    const dictionaryAt = ZSTD_MAGIC_SIZE + (isSingleSegment ? 1 : 2);
    const contentSizeAt = dictionaryAt + ([0, 1, 2, 4][descriptor & 3] as number);
    const size = contentSizeAt + ([Number(isSingleSegment), 2, 4, 8][descriptor >> 6] as number);
    if (head.length < size) return undefined;

    // A size in two bytes counts from 256.
    const contentSize = littleEndianAt(head, contentSizeAt, size - contentSizeAt) + (descriptor >> 6 === 1 ? 256 : 0);
    const windowSize = isSingleSegment ? contentSize : 2 ** (MIN_WINDOW_LOG + (window >> 3)) * (1 + (window & 7) / 8);
    if (contentSize > this.#limit.bytes) throw tooLarge(this.#limit);
    if (windowSize > this.#maxWindowSize) {
      throw unsupported(
        `a window of ${formatSize(windowSize)}, and huffd allows ${formatSize(this.#maxWindowSize)} here.`,
      );
    }
    if (littleEndianAt(head, dictionaryAt, contentSizeAt - dictionaryAt) !== 0) throw unsupported('a dictionary.');
    // libzstd takes no more memory than a stated size needs.
    this.windowSize = Math.max(
      2 ** MIN_WINDOW_LOG,
      Math.min(windowSize, size > contentSizeAt ? contentSize : windowSize),
    );
    this.#expectsBlock = true;
    this.#checksumSize = descriptor & HAS_CHECKSUM ? CHECKSUM_SIZE : 0;
    return size;
  }
}
