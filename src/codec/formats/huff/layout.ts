// Reads the framing of a `.huff` file, as docs/format.md lays it out. Payloads are the kernel's job.

import { BlockKind, LAST_BLOCK_FLAG, MAX_BLOCK_SIZE } from '../../../kernel/constants.js';
import { littleEndianAt } from '../../bytes/little-endian.js';
import { corrupt, HuffdError, truncated } from '../../errors.js';
import type { BlockClaims } from '../../kernel.js';
import { formatCount } from '../../units.js';

export const MAGIC: Uint8Array = Uint8Array.of(0x89, 0x68, 0x66);

export const BLOCK_KIND_NAMES = [
  'stored',
  'repeated',
  'huffman',
  'planes',
  'sorted',
  'matched',
  'records',
  'columns',
  'parsed',
  // Linked columns are columns to a user, and reports have always called them so.
  'columns',
] as const;

export const LATEST_VERSION: number = 4;

/** The versions that there are, and the last kind of block that each has. */
const LAST_KINDS: Partial<Record<number, BlockKind>> = {
  1: BlockKind.Sorted,
  2: BlockKind.Records,
  3: BlockKind.Parsed,
  4: BlockKind.Linked,
};

const CHECKSUM_SIZE: number = 4;
const MAX_VARINT_SIZE: number = 3;
export const FILE_HEADER_SIZE: number = MAGIC.length + 1;
export const MAX_BLOCK_HEADER_SIZE: number = 1 + 2 * MAX_VARINT_SIZE + CHECKSUM_SIZE;
/** The most that can lie before a payload. */
export const HEADERS_SIZE: number = FILE_HEADER_SIZE + MAX_BLOCK_HEADER_SIZE;

/** A position between two blocks. */
export interface Cursor {
  /** Compressed bytes and blocks before it, over all concatenated frames. */
  offset: number;
  blocks: number;
  /** Original bytes before it in its own file. Zero means that a file header comes next. */
  position: number;
  /** Of the file that it lies in. */
  version: number;
}

export const START: Cursor = { offset: 0, blocks: 0, position: 0, version: 0 };

export interface BlockHeader extends BlockClaims {
  version: number;
  payloadSize: number;
  /** The bytes from the cursor to the end of the payload, including any file header. */
  length: number;
}

export function cursorAfter(cursor: Cursor, block: BlockHeader): Cursor {
  return {
    offset: cursor.offset + block.length,
    blocks: cursor.blocks + 1,
    position: block.isLast ? 0 : cursor.position + block.size,
    version: block.version,
  };
}

/** Names the block at the cursor, for the start of an error message. */
export function describeBlock(cursor: Cursor): string {
  const offset = cursor.offset + (cursor.position === 0 ? FILE_HEADER_SIZE : 0);
  return `Block ${formatCount(cursor.blocks + 1)}, at byte ${formatCount(offset)},`;
}

export function otherBytesFollow({ offset }: Cursor): HuffdError {
  return corrupt(`The .huff data ends at byte ${formatCount(offset)}, but other bytes follow it.`);
}

/** Whether `bytes`, which lie at the cursor, start with a zero after a whole frame. */
export function startsPadding(bytes: Uint8Array, cursor: Cursor): boolean {
  return bytes[0] === 0 && cursor.position === 0 && cursor.blocks > 0;
}

/** Checks as much of a file header as there is, and returns the version. */
function readFileHeader(bytes: Uint8Array, cursor: Cursor): number {
  if (MAGIC.some((byte, index) => index < bytes.length && bytes[index] !== byte)) throw otherBytesFollow(cursor);
  const version = bytes[MAGIC.length] ?? 1;
  if (version in LAST_KINDS) return version;
  throw new HuffdError(
    'unsupported_version',
    `The file says that it is .huff version ${version}, and this huffd reads versions 1 to ${LATEST_VERSION}. ` +
      'Either a newer huffd wrote it, or it is damaged.',
  );
}

/** Its value and where it ends, or nothing if the bytes end first. */
function readVarint(bytes: Uint8Array, start: number, cursor: Cursor): { value: number; end: number } | undefined {
  let value = 0;
  for (let index = 0; index < MAX_VARINT_SIZE; index++) {
    const byte = bytes[start + index];
    if (byte === undefined) return undefined;
    if (byte === 0 && index > 0) break;
    value |= (byte & 0x7f) << (7 * index);
    if (byte < 0x80) return { value, end: start + index + 1 };
  }
  throw corrupt(`${describeBlock(cursor)} has an unreadable size.`);
}

function hasPossibleSizes(block: BlockHeader): boolean {
  if (block.size > MAX_BLOCK_SIZE || block.payloadSize > block.size) return false;
  return block.size > 0 || (block.kind === BlockKind.Stored && block.isLast && block.position === 0);
}

/** Reads the header at the start of `bytes`, which lie at the cursor. Nothing if they end first, or are padding. */
export function readBlockHeader(bytes: Uint8Array, cursor: Cursor): BlockHeader | undefined {
  if (startsPadding(bytes, cursor)) return undefined;
  const startsFile = cursor.position === 0;
  const version = startsFile ? readFileHeader(bytes, cursor) : cursor.version;
  const start = startsFile ? FILE_HEADER_SIZE : 0;

  const tag = bytes[start];
  if (tag === undefined) return undefined;
  const kind = tag & ~LAST_BLOCK_FLAG;
  if (kind > (LAST_KINDS[version] as BlockKind)) {
    throw new HuffdError(
      'corrupt_input',
      `${describeBlock(cursor)} is of the unknown kind ${kind}. Version ${version} has no such, so the file is damaged.`,
    );
  }

  const size = readVarint(bytes, start + 1, cursor);
  const payloadSize = size && readVarint(bytes, size.end, cursor);
  if (!size || !payloadSize || payloadSize.end + CHECKSUM_SIZE > bytes.length) return undefined;
  const block: BlockHeader = {
    version,
    kind,
    isLast: tag !== kind,
    size: size.value,
    position: cursor.position,
    checksum: littleEndianAt(bytes, payloadSize.end, CHECKSUM_SIZE),
    payloadSize: payloadSize.value,
    length: payloadSize.end + CHECKSUM_SIZE + payloadSize.value,
  };
  if (hasPossibleSizes(block)) return block;
  const isZeros = tag === 0 && block.size === 0 && block.payloadSize === 0;
  throw corrupt(
    `${describeBlock(cursor)} ${isZeros ? 'is zeros, as a crash leaves them' : 'states impossible sizes'}.`,
  );
}

export interface Block {
  cursor: Cursor;
  header: BlockHeader;
}

/** The blocks that lie whole at the start of `bytes`. It decodes none of them. */
export function* wholeBlocks(bytes: Uint8Array, start: Cursor): Generator<Block> {
  for (let cursor = start; ; ) {
    const rest = bytes.subarray(cursor.offset - start.offset);
    const header = readBlockHeader(rest, cursor);
    if (!header || header.length > rest.length) return;
    yield { cursor, header };
    cursor = cursorAfter(cursor, header);
  }
}

/** Refuses input that ends `leftover` bytes behind the cursor, unless a file ends there too. */
export function checkEnd({ offset, blocks, position }: Cursor, leftover: number): void {
  if (leftover === 0 && blocks > 0 && position === 0) return;
  const end = `The input ends at byte ${formatCount(offset + leftover)}`;
  if (leftover > 0 || blocks === 0) throw truncated(`${end}, before the end of block ${formatCount(blocks + 1)}.`);
  throw truncated(`${end}, after block ${formatCount(blocks)}, which is not marked as the last.`);
}
