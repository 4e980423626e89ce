// Whole `.huff` blocks: which kind each gets, its header and its checksum.

import { chooseStride, decodePlanes, encodePlanes } from '../blocks/planes';
import { decodeSimple, encodeSimple, kindOfSimple } from '../blocks/simple';
import { decodeSorted, encodeSorted } from '../blocks/sorted';
import { nextBlockEnd, startSplitting } from '../blocks/split';
import { blockChecksum } from '../checksum';
import { BlockKind, BlockStatus, Effort, LAST_BLOCK_FLAG, WINDOW_SIZE } from '../constants';
import { sumLanes } from '../huffman/counts';
import { BLOCK_LANES, COUNTS, SORTED_PAYLOAD } from '../memory';

/** Added to an address in the current input, it gives a position in the file. */
let addressToPosition: u64 = 0;
/** The address at which the file ends, or 0 if it goes on after this input. */
let fileEnd: usize = 0;

function varintSize(value: u32): u32 {
  return 1 + <u32>(value >= 1 << 7) + <u32>(value >= 1 << 14);
}

function storeVarint(out: usize, value: u32): usize {
  let at = out;
  let rest = value;
  for (; rest >= 0x80; rest >>= 7) store<u8>(at++, <u8>(rest | 0x80));
  store<u8>(at, <u8>rest);
  return at + 1;
}

function headerSize(size: u32, payloadSize: u32): usize {
  return 1 + varintSize(size) + varintSize(payloadSize) + sizeof<u32>();
}

/** Writes a header at `out` and moves the payload up to it. Returns the block's end. */
function frameBlock(kind: BlockKind, start: usize, size: u32, payload: usize, payloadSize: u32, out: usize): usize {
  const isLast = start + size === fileEnd;
  store<u8>(out, <u8>(kind | (isLast ? LAST_BLOCK_FLAG : 0)));
  const checksumAt = storeVarint(storeVarint(out + 1, size), payloadSize);
  store<u32>(checksumAt, blockChecksum(start, size, addressToPosition + start, isLast));

  const headerEnd = checksumAt + sizeof<u32>();
  if (payload !== headerEnd) memory.copy(headerEnd, payload, payloadSize);
  return headerEnd + payloadSize;
}

/** Codes the block that is counted in `BLOCK_LANES`. */
function encodeBlock(start: usize, size: u32, effort: Effort, out: usize): usize {
  // Behind the longest header that the block can have, a large payload never has to move.
  const payload = out + headerSize(size, size);
  const stride = effort === Effort.Plain ? 1 : chooseStride(size);
  if (stride > 1) {
    const planesSize = encodePlanes(start, size, stride, payload);
    if (planesSize < size) return frameBlock(BlockKind.Planes, start, size, payload, planesSize, out);
  }
  sumLanes(BLOCK_LANES, COUNTS);
  const payloadSize = encodeSimple(start, size, payload, 1);
  return frameBlock(kindOfSimple(payloadSize, size), start, size, payload, payloadSize, out);
}

function encodeWindow(start: usize, size: u32, effort: Effort, out: usize): usize {
  const end = start + size;
  startSplitting(start, end, effort !== Effort.Plain);
  let outEnd = out;
  let blockStart = start;
  do {
    const blockEnd = nextBlockEnd(blockStart, end);
    outEnd = encodeBlock(blockStart, <u32>(blockEnd - blockStart), effort, outEnd);
    blockStart = blockEnd;
  } while (blockStart < end);

  // Splits rest on estimates. The format's bound on growth must not.
  const hasGrown = outEnd - out > headerSize(size, size) + size;
  return hasGrown ? frameBlock(BlockKind.Stored, start, size, start, size, out) : outEnd;
}

/** Codes bytes that lie at `position` in their file, and returns the size of the result. */
export function encodeHuff(start: usize, size: u32, out: usize, position: f64, isLast: bool, effort: Effort): u32 {
  addressToPosition = <u64>position - start;
  fileEnd = isLast ? start + size : 0;

  let end = out;
  let offset: u32 = 0;
  do {
    end = encodeWindow(start + offset, min<u32>(size - offset, WINDOW_SIZE), effort, end);
    offset += WINDOW_SIZE;
  } while (offset < size);

  if (effort === Effort.Best && size > 0) {
    const sortedSize = encodeSorted(start, size);
    if (sortedSize < size && headerSize(size, sortedSize) + sortedSize < end - out) {
      end = frameBlock(BlockKind.Sorted, start, size, SORTED_PAYLOAD, sortedSize, out);
    }
  }
  return <u32>(end - out);
}

function decodePayload(kind: BlockKind, start: usize, end: usize, out: usize, size: u32): bool {
  if (kind === BlockKind.Planes) return decodePlanes(start, end, out, size);
  if (kind === BlockKind.Sorted) return decodeSorted(start, end, out, size);
  return decodeSimple(kind, start, end, out, size);
}

/** Decodes a payload and checks the result. The caller has held both sizes to the format's limits. */
export function decodeBlock(
  payload: usize,
  payloadSize: u32,
  out: usize,
  kind: BlockKind,
  size: u32,
  position: f64,
  isLast: bool,
  checksum: u32,
): BlockStatus {
  if (!decodePayload(kind, payload, payload + payloadSize, out, size)) return BlockStatus.Malformed;
  const isIntact = blockChecksum(out, size, <u64>position, isLast) === checksum;
  return isIntact ? BlockStatus.Intact : BlockStatus.WrongChecksum;
}
