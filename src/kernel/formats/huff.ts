// Whole `.huff` blocks: which kind each gets, its header and its checksum.

import { chooseStride, decodePlanes, encodePlanes } from '../blocks/planes';
import { decodeSimple, encodeSimple, kindOfSimple } from '../blocks/simple';
import { decodeSorted, encodeSorted } from '../blocks/sorted';
import { nextBlockEnd, startSplitting } from '../blocks/split';
import { blockChecksum } from '../checksum';
import { BlockKind, BlockStatus, Effort, LAST_BLOCK_FLAG, WINDOW_SIZE } from '../constants';
import { sumLanes } from '../huffman/counts';
import { BLOCK_LANES, COUNTS, INPUT, OUTPUT, SORTED_PAYLOAD } from '../memory';

// Where the input of the current call lies in its file.
let inputPosition: u64 = 0;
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
  store<u32>(checksumAt, blockChecksum(start, size, inputPosition + (start - INPUT), isLast));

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

/** Codes `size` bytes of `INPUT`, found at `position` in their file. Returns the size in `OUTPUT`. */
export function encodeHuff(size: u32, position: f64, isLast: bool, effort: Effort): u32 {
  inputPosition = <u64>position;
  fileEnd = isLast ? INPUT + size : 0;

  let out = OUTPUT;
  let offset: u32 = 0;
  do {
    out = encodeWindow(INPUT + offset, min<u32>(size - offset, WINDOW_SIZE), effort, out);
    offset += WINDOW_SIZE;
  } while (offset < size);

  if (effort === Effort.Best && size > 0) {
    const sortedSize = encodeSorted(INPUT, size);
    if (sortedSize < size && headerSize(size, sortedSize) + sortedSize < out - OUTPUT) {
      out = frameBlock(BlockKind.Sorted, INPUT, size, SORTED_PAYLOAD, sortedSize, OUTPUT);
    }
  }
  return <u32>(out - OUTPUT);
}

function decodePayload(kind: BlockKind, end: usize, size: u32): bool {
  if (kind === BlockKind.Planes) return decodePlanes(INPUT, end, OUTPUT, size);
  if (kind === BlockKind.Sorted) return decodeSorted(INPUT, end, OUTPUT, size);
  return decodeSimple(kind, INPUT, end, OUTPUT, size);
}

/** Decodes the payload in `INPUT` to `OUTPUT`. The caller has held both sizes to the format's limits. */
export function decodeBlock(
  kind: BlockKind,
  payloadSize: u32,
  size: u32,
  position: f64,
  isLast: bool,
  checksum: u32,
): BlockStatus {
  if (!decodePayload(kind, INPUT + payloadSize, size)) return BlockStatus.Malformed;
  const isIntact = blockChecksum(OUTPUT, size, <u64>position, isLast) === checksum;
  return isIntact ? BlockStatus.Intact : BlockStatus.WrongChecksum;
}
