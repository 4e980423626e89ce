// Whole `.huff` blocks: which kind each gets, its header and its checksum.

import { storeVarint, varintSize } from '../bits/varint';
import { chooseStride, encodePlanes } from '../blocks/planes';
import { BLOCK_HISTOGRAMS, CANDIDATE } from '../blocks/regions';
import { encodeSimple, kindOfSimple } from '../blocks/simple';
import { nextBlockEnd, startSplitting } from '../blocks/split';
import { blockChecksum } from '../checksum';
import {
  BlockKind,
  BlockStatus,
  CHUNK_SIZE,
  Effort,
  LAST_BLOCK_FLAG,
  MAX_BLOCK_SIZE,
  OUTPUT_SIZE,
  SEGMENT_SIZE,
} from '../constants';
import { mergeSubHistograms } from '../huffman/histogram';
import { HISTOGRAM } from '../huffman/regions';
import { fastExceeds } from '../huffman/sample';
import { clearTrace } from '../trace';
import { chooseKind } from './choose-kind';
import { Cuts, findCuts } from './cuts';
import { decodePayload } from './payload';
import { kindOfBlock, verifyBlocks } from './verify';

/** Added to an address in the current input, it gives a position in the file. */
let addressToPosition: u64 = 0;
/** The address at which the file ends, or 0 if it goes on after this input. */
let fileEnd: usize = 0;
let hasFallenBack: bool = false;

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

/** Codes the block that is counted in `BLOCK_HISTOGRAMS`. */
function encodeBlock(start: usize, size: u32, out: usize): usize {
  // Behind the longest header that the block can have, a large payload never has to move.
  const payload = out + headerSize(size, size);
  const stride = chooseStride(size);
  if (stride > 1) {
    const planesSize = encodePlanes(start, size, stride, payload);
    if (planesSize < size) return frameBlock(BlockKind.Planes, start, size, payload, planesSize, out);
  }
  mergeSubHistograms(BLOCK_HISTOGRAMS, HISTOGRAM);
  const payloadSize = encodeSimple(start, size, payload, 1);
  return frameBlock(kindOfSimple(payloadSize, size), start, size, payload, payloadSize, out);
}

function encodeChunk(start: usize, size: u32, out: usize): usize {
  const end = start + size;
  startSplitting(start, end);
  let outEnd = out;
  let blockStart = start;
  do {
    const blockEnd = nextBlockEnd(blockStart, end);
    outEnd = encodeBlock(blockStart, <u32>(blockEnd - blockStart), outEnd);
    blockStart = blockEnd;
  } while (blockStart < end);

  // Splits rest on estimates. The format's bound on growth must not.
  const hasGrown = outEnd - out > headerSize(size, size) + size;
  return hasGrown ? frameBlock(BlockKind.Stored, start, size, start, size, out) : outEnd;
}

function encodeChunks(start: usize, size: u32, out: usize): usize {
  let end = out;
  let offset: u32 = 0;
  do {
    end = encodeChunk(start + offset, min<u32>(size - offset, CHUNK_SIZE), end);
    offset += CHUNK_SIZE;
  } while (offset < size);
  return end;
}

/** One block of the best kind, unless the blocks of `fast` are smaller. */
function encodeSmallest(start: usize, size: u32, effort: Effort, out: usize): usize {
  const payload = out + headerSize(size, size);
  const choice = chooseKind(start, size, effort, payload);
  if (choice.size === size) return encodeChunks(start, size, out);

  const end = frameBlock(choice.kind, start, size, payload, choice.size, out);
  if (fastExceeds(start, size, <u32>(end - out))) return end;
  const fastSize = encodeChunks(start, size, CANDIDATE) - CANDIDATE;
  if (end - out < fastSize) return end;
  memory.copy(out, CANDIDATE, fastSize);
  return out + fastSize;
}

/** The same for each piece of a block whose content changes, if that is smaller. */
function encodeWholeOrCut(start: usize, size: u32, effort: Effort, out: usize): usize {
  const wholeEnd = encodeSmallest(start, size, effort, out);
  const wholeSize = wholeEnd - out;
  // Records and columns have found one structure for all of the block. Only `best` doubles its time to doubt that.
  const isWorthTrying = effort === Effort.Best || (effort === Effort.Compact && kindOfBlock(out) === BlockKind.Matched);
  // The pieces are written after the whole, which must leave them room.
  let cuts: Cuts = isWorthTrying && wholeSize < (size / 3) * 2 ? findCuts(start, size) : 0;
  if (cuts === 0) return wholeEnd;
  let end = wholeEnd;
  for (let offset: u32 = 0; offset < size && end - wholeEnd < wholeSize; cuts &= cuts - 1) {
    const pieceEnd = cuts === 0 ? size : <u32>ctz(cuts) * SEGMENT_SIZE;
    end = encodeSmallest(start + offset, pieceEnd - offset, effort, end);
    offset = pieceEnd;
  }
  if (end - wholeEnd >= wholeSize) return wholeEnd;
  memory.copy(out, wholeEnd, end - wholeEnd);
  return out + (end - wholeEnd);
}

/** Blocks that do not decode to their input give way to those of `balanced`, and those to a stored one. */
function encodeVerified(start: usize, size: u32, effort: Effort, out: usize): usize {
  const end = encodeWholeOrCut(start, size, effort, out);
  if (verifyBlocks(out, end, start, start + size, effort)) return end;
  assert(false, 'A fallback must not hide a fault from the debug build.');
  hasFallenBack = true;
  const simplerEnd = encodeSmallest(start, size, Effort.Balanced, out);
  if (verifyBlocks(out, simplerEnd, start, start + size, Effort.Best)) return simplerEnd;
  return frameBlock(BlockKind.Stored, start, size, start, size, out);
}

/** Whether a block has failed its verification since the last call. */
export function takeVerifyFailure(): bool {
  const hasFailed = hasFallenBack;
  hasFallenBack = false;
  return hasFailed;
}

/** Codes bytes that lie at `position` in their file, and returns the size of the result. */
export function encodeHuff(start: usize, size: u32, out: usize, position: f64, isLast: bool, effort: Effort): u32 {
  assert(size <= <u32>MAX_BLOCK_SIZE);
  clearTrace();
  addressToPosition = <u64>position - start;
  fileEnd = isLast ? start + size : 0;
  const end = effort > Effort.Fast ? encodeVerified(start, size, effort, out) : encodeChunks(start, size, out);
  assert(end - out <= <usize>OUTPUT_SIZE);
  return <u32>(end - out);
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
  assert(payloadSize <= <u32>MAX_BLOCK_SIZE && size <= <u32>MAX_BLOCK_SIZE);
  if (!decodePayload(kind, payload, payload + payloadSize, out, size)) return BlockStatus.Malformed;
  const isIntact = blockChecksum(out, size, <u64>position, isLast) === checksum;
  return isIntact ? BlockStatus.Intact : BlockStatus.WrongChecksum;
}

/** For a reader that has decoded a block, and must find out where it belongs. */
export function checksumAt(start: usize, size: u32, position: f64, isLast: bool): u32 {
  return blockChecksum(start, size, <u64>position, isLast);
}
