// Finds a `.huff` file's blocks from their headers alone.

import { NO_BYTES } from '../bytes/memory.js';
import {
  type Block,
  type Cursor,
  checkEnd,
  cursorAfter,
  HEADERS_SIZE,
  readBlockHeader,
  START,
  startsPadding,
} from '../formats/huff/layout.js';
import { Padding, TAR_RECORD_SIZE } from '../formats/huff/padding.js';
import type { Pacer } from '../pacer.js';
import { KIB } from '../units.js';
import type { RangeSource } from './sources.js';

/** After a block shorter than this, more such may follow, and one longer read finds many of them. */
const SHORT_BLOCK: number = 2 * KIB;
const LONG_READ: number = 64 * KIB;
/** Handing blocks on one by one takes longer than reading their headers. */
const OPENING_BATCH: number = 64;
/** Past this, every second mark is dropped. Finding a block then means walking on from the mark before it. */
const MAX_MARKS: number = 16_384;

/** A position between two blocks, and the original bytes before it over all concatenated frames. */
export interface Mark {
  cursor: Cursor;
  start: number;
}

export type PlacedBlock = Block & Mark;

/** The blocks from a mark to the end of the source, at least `batch` at a time. It fails where the source is cut. */
async function* walk(source: RangeSource, from: Mark, batch: number, pacer: Pacer): AsyncGenerator<PlacedBlock[]> {
  let { cursor, start } = from;
  let readSize = HEADERS_SIZE;
  let blocks: PlacedBlock[] = [];
  while (cursor.offset < source.size) {
    const { offset } = cursor;
    let rest = source.peek?.(offset, readSize) ?? (await source.read(offset, readSize));
    while (rest.length > 0) {
      const header = readBlockHeader(rest, cursor);
      if (!header || cursor.offset + header.length > source.size) break;
      blocks.push({ cursor, start, header });
      cursor = cursorAfter(cursor, header);
      start += header.size;
      rest = header.length < rest.length ? rest.subarray(header.length) : NO_BYTES;
      readSize = header.length < SHORT_BLOCK ? LONG_READ : HEADERS_SIZE;
    }
    if (cursor.offset === offset) break;
    if (blocks.length < batch) continue;
    yield blocks;
    blocks = [];
    if (pacer.isDue) await pacer.rest();
  }
  yield blocks;
  const tail = await source.read(cursor.offset, Math.min(source.size - cursor.offset, TAR_RECORD_SIZE));
  if (startsPadding(tail, cursor)) new Padding(cursor).add(tail, true);
  else checkEnd(cursor, source.size - cursor.offset);
}

/** What the headers state, which no checksum has confirmed: the original's size, and the latest version of any frame. */
export async function readHeaders(source: RangeSource, pacer: Pacer): Promise<{ size: number; version: number }> {
  let [size, version] = [0, 0];
  for await (const blocks of walk(source, { cursor: START, start: 0 }, OPENING_BATCH, pacer)) {
    for (const { header } of blocks) [size, version] = [size + header.size, Math.max(version, header.version)];
  }
  return { size, version };
}

/** Its memory is bounded, however many blocks there are. */
export class BlockIndex {
  /** The original bytes in the whole source. */
  size: number = 0;
  readonly #source: RangeSource;
  readonly #pacer: Pacer;
  #marks: Mark[] = [];

  constructor(source: RangeSource, pacer: Pacer) {
    this.#source = source;
    this.#pacer = pacer;
  }

  /** A block's checksum covers its place in its file, so `check` of each file's last block confirms all sizes. */
  async build(check: (block: Block, bytes: Uint8Array) => void): Promise<void> {
    let spacing = 1;
    // Flushes can leave millions of tiny files, and one read serves many of them.
    let read = { offset: 0, bytes: NO_BYTES };
    for await (const blocks of walk(this.#source, { cursor: START, start: 0 }, OPENING_BATCH, this.#pacer)) {
      for (const block of blocks) {
        const { cursor, start, header } = block;
        this.size += header.size;
        if (header.isLast) {
          if (cursor.offset + header.length > read.offset + read.bytes.length) {
            read = {
              offset: cursor.offset,
              bytes: await this.#source.read(cursor.offset, Math.max(header.length, LONG_READ)),
            };
          }
          const at = cursor.offset - read.offset;
          check(block, read.bytes.subarray(at, at + header.length));
          if (header.size >= SHORT_BLOCK && this.#pacer.isDue) await this.#pacer.rest();
        }
        if (cursor.blocks % spacing === 0) this.#marks.push({ cursor, start });
        if (this.#marks.length <= MAX_MARKS) continue;
        this.#marks = this.#marks.filter((_, index) => index % 2 === 0);
        spacing *= 2;
      }
    }
  }

  /** The blocks that hold any of the original bytes from `from` up to `to`, some at a time. */
  async *blocksBetween(from: number, to: number): AsyncGenerator<PlacedBlock[]> {
    if (from >= to) return;
    for await (const blocks of walk(this.#source, this.#markBefore(from), 1, this.#pacer)) {
      yield blocks.filter(({ start, header }) => header.size > 0 && start < to && start + header.size > from);
      if (blocks.some(({ start, header }) => start + header.size >= to)) return;
    }
  }

  #markBefore(offset: number): Mark {
    let [low, high] = [0, this.#marks.length];
    while (high - low > 1) {
      const middle = (low + high) >> 1;
      if ((this.#marks[middle] as Mark).start <= offset) low = middle;
      else high = middle;
    }
    return this.#marks[low] as Mark;
  }
}
