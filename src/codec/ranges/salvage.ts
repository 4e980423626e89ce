// Reads every intact block of a damaged or cut `.huff` file.
//
// Blocks are independent, but only headers say where each starts, and a checksum covers its block's position in the
// frame. So after damage the next block is searched for, and then the position at which its checksum holds. That also
// tells how many original bytes were lost.

import { BlockStatus, LAST_BLOCK_FLAG, MAX_BLOCK_SIZE, SEGMENT_SIZE } from '../../kernel/constants.js';
import { copyOf } from '../bytes/memory.js';
import {
  BLOCK_KIND_NAMES,
  type BlockHeader,
  type Cursor,
  cursorAfter,
  FILE_HEADER_SIZE,
  HEADERS_SIZE,
  LATEST_VERSION,
  MAGIC,
  readBlockHeader,
  START,
  startsPadding,
} from '../formats/huff/layout.js';
import { isPadding } from '../formats/huff/padding.js';
import { ownKernel } from '../kernel.js';
import { Pacer } from '../pacer.js';
import { Positions } from './positions.js';
import type { RangeSource } from './sources.js';

const MAX_BLOCK_LENGTH: number = HEADERS_SIZE + MAX_BLOCK_SIZE;

/** A stretch of the file that holds no intact block. */
export interface Loss {
  offset: number;
  length: number;
  /** Where its bytes belong in the original, and how many they were, if that can be told. */
  start: number;
  size: number | undefined;
}

interface Found {
  cursor: Cursor;
  header: BlockHeader;
  bytes: Uint8Array;
}

/** A few blocks of the source at a time. */
class Window {
  readonly #source: RangeSource;
  readonly #pacer: Pacer = new Pacer();
  #start: number = 0;
  #bytes: Uint8Array = new Uint8Array();

  constructor(source: RangeSource) {
    this.#source = source;
  }

  get fileSize(): number {
    return this.#source.size;
  }

  /** From the offset on: a whole block and what follows it, or else all that there is. */
  async at(offset: number): Promise<Uint8Array> {
    if (this.#pacer.isDue) await this.#pacer.rest();
    const end = Math.min(offset + 2 * MAX_BLOCK_LENGTH, this.#source.size);
    if (offset < this.#start || end > this.#start + this.#bytes.length) {
      [this.#start, this.#bytes] = [offset, await this.#source.read(offset, 4 * MAX_BLOCK_LENGTH)];
    }
    return this.#bytes.subarray(offset - this.#start);
  }
}

/** Nothing, if it is damaged. */
function statedHeaderAt(bytes: Uint8Array, cursor: Cursor): BlockHeader | undefined {
  try {
    return readBlockHeader(bytes, cursor);
  } catch {
    return undefined;
  }
}

/** Nothing, if it is damaged or its block is cut. */
function headerAt(bytes: Uint8Array, cursor: Cursor): BlockHeader | undefined {
  const header = statedHeaderAt(bytes, cursor);
  return header && header.length <= bytes.length ? header : undefined;
}

/** The block, if its checksum holds at one of the positions. */
async function decodeAt(
  bytes: Uint8Array,
  cursor: Cursor,
  header: BlockHeader,
  positions: AsyncIterable<number> | number[],
): Promise<Found | undefined> {
  const kernel = ownKernel();
  const { input, output } = kernel.load(bytes.subarray(header.length - header.payloadSize, header.length));
  if (kernel.decodeBlock(input, output, header) === BlockStatus.Malformed) return undefined;
  const block = copyOf(output.subarray(0, header.size));
  for await (const position of positions) {
    const checksum = kernel.checksumAt(kernel.load(block).input, position, header.isLast);
    if (checksum === header.checksum) return { cursor: { ...cursor, position }, header, bytes: block };
  }
  return undefined;
}

/** Whether these bytes could start a block that huffd wrote. Random ones hardly ever pass, so few are decoded in vain. */
function isLikely(bytes: Uint8Array, { isLast, size, length }: BlockHeader): boolean {
  if (!isLast) return size % SEGMENT_SIZE === 0;
  const next = bytes.subarray(length, length + MAGIC.length);
  return next.every((byte, at) => byte === MAGIC[at]) || !next.some(Boolean);
}

/** The block that starts these bytes, which lie at the offset, with or without a frame's header before it. */
async function blockAt(
  bytes: Uint8Array,
  offset: number,
  damaged: Cursor,
  positions: Positions,
): Promise<Found | undefined> {
  const startsFrame = bytes[0] === MAGIC[0] && bytes[1] === MAGIC[1] && bytes[2] === MAGIC[2];
  const cursor = {
    offset,
    blocks: damaged.blocks + 1,
    position: startsFrame ? 0 : SEGMENT_SIZE,
    version: LATEST_VERSION,
  };
  const header = headerAt(bytes, cursor);
  if (!header || !(startsFrame || isLikely(bytes, header))) return undefined;
  return decodeAt(bytes, cursor, header, startsFrame ? [0] : positions.after(damaged, offset, header.size));
}

/** A quick test of a tag and a size, since a header that is refused costs an exception. */
function couldStartBlock(bytes: Uint8Array, at: number): boolean {
  const [tag = 0, low = 0, middle = 0] = [bytes[at], bytes[at + 1], bytes[at + 2]];
  // The varint of a multiple of 16 KiB starts with two groups of zeros. The magic's first byte is a last block's tag too.
  return (
    (tag & ~LAST_BLOCK_FLAG) < BLOCK_KIND_NAMES.length && (tag >= LAST_BLOCK_FLAG || (low === 0x80 && middle === 0x80))
  );
}

/** Tries every offset from the first on. */
async function search(
  window: Window,
  first: number,
  damaged: Cursor,
  positions: Positions,
): Promise<Found | undefined> {
  for (let start = first; start < window.fileSize; start += MAX_BLOCK_SIZE) {
    const bytes = await window.at(start);
    for (let at = 0; at < Math.min(MAX_BLOCK_SIZE, bytes.length); at++) {
      if (!couldStartBlock(bytes, at)) continue;
      const found = await blockAt(bytes.subarray(at), start + at, damaged, positions);
      if (found) return found;
    }
  }
  return undefined;
}

/** Whether headers lead from the cursor to one that lies at the offset or past it, or else to the file's end. */
async function leadsPast(window: Window, start: Cursor, offset: number): Promise<boolean> {
  for (let cursor = start; ; ) {
    const bytes = await window.at(cursor.offset);
    const header = headerAt(bytes, cursor);
    if (!header)
      return cursor.position === 0 && (bytes.length === 0 || isPadding(bytes, cursor.offset, window.fileSize));
    if (cursor.offset >= offset) return true;
    cursor = cursorAfter(cursor, header);
  }
}

/**
 * A block within what the damaged one states as its payload may be the next one, after a wrong length or missing bytes.
 * Or it belongs to a `.huff` file that was itself compressed, and then its successors break off within that payload.
 */
async function searchAfter(window: Window, damaged: Cursor, positions: Positions): Promise<Found | undefined> {
  const statedEnd = damaged.offset + (statedHeaderAt(await window.at(damaged.offset), damaged)?.length ?? 0);
  const found = await search(window, damaged.offset + 1, damaged, positions);
  if (!found || found.cursor.offset >= statedEnd || (await leadsPast(window, found.cursor, statedEnd))) return found;
  return search(window, statedEnd, damaged, positions);
}

/** The first intact block after the damaged one, and the original bytes between the two, if that can be told. */
async function resume(
  window: Window,
  damaged: Cursor,
  positions: Positions,
): Promise<[Found | undefined, number | undefined]> {
  const header = headerAt(await window.at(damaged.offset), damaged);
  const offset = damaged.offset + (header?.length ?? 0);
  const rest = await window.at(offset);
  if (header?.isLast && (rest.length === 0 || isPadding(rest, offset, window.fileSize)))
    return [undefined, header.size];
  const found =
    (header && (await blockAt(rest, offset, damaged, positions))) || (await searchAfter(window, damaged, positions));
  if (!found) return [undefined, undefined];
  const gap = found.cursor.position - damaged.position;
  if (header?.isLast && found.cursor.offset === offset) return [found, header.size];
  // Only a frame's header is lost if nothing more lies between them.
  return [found, gap > 0 || (gap === 0 && found.cursor.offset - damaged.offset <= FILE_HEADER_SIZE) ? gap : undefined];
}

/** The original's intact blocks and the losses between them, in order. */
export async function* salvage(source: RangeSource): AsyncGenerator<Uint8Array | Loss> {
  const [window, positions] = [new Window(source), new Positions()];
  let [cursor, start] = [START, 0];
  for (;;) {
    const bytes = await window.at(cursor.offset);
    const isAtEnd =
      bytes.length === 0 || (startsPadding(bytes, cursor) && isPadding(bytes, cursor.offset, source.size));
    if (isAtEnd && cursor.position === 0 && cursor.blocks > 0) return;
    const header = headerAt(bytes, cursor);
    let found = header && (await decodeAt(bytes, cursor, header, [cursor.position]));
    if (!found) {
      const [next, size] = await resume(window, cursor, positions);
      yield { offset: cursor.offset, length: (next?.cursor.offset ?? source.size) - cursor.offset, start, size };
      if (!next) return;
      [found, start] = [next, start + (size ?? 0)];
    }
    yield found.bytes;
    [cursor, start] = [cursorAfter(found.cursor, found.header), start + found.bytes.length];
  }
}
