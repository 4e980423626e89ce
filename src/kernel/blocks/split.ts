// Decides where a window's blocks end. It counts a segment at a time, and a segment joins the block
// before it unless a table of its own would pay.
//
// Invariant between calls: `RUNNING_LANES` holds the counts of the segment that opens the next block.

import { SEGMENT_SIZE } from '../constants';
import { countBytes, subtractCounts, sumLanes } from '../huffman/counts';
import { estimateBits } from '../huffman/estimate';
import {
  BLOCK_LANES,
  COUNTS_SIZE,
  LANES_SIZE,
  MERGED_COUNTS,
  PLANNED_COUNTS,
  RUNNING_LANES,
  SEGMENT_COUNTS,
} from '../memory';

/** A block's header and framing, and a charge for the time that both sides spend on its table. */
const BITS_PER_SPLIT: f32 = 8 * 384;

let countedEnd: usize = 0;

function countNextSegment(end: usize, segmentSize: usize): void {
  const start = countedEnd;
  countedEnd = min(start + segmentSize, end);
  countBytes(start, countedEnd);
}

export function startSplitting(start: usize, end: usize, maySplit: bool): void {
  memory.fill(RUNNING_LANES, 0, LANES_SIZE);
  countedEnd = start;
  countNextSegment(end, maySplit ? SEGMENT_SIZE : end - start);
}

/** Returns the end of the block that begins at `start`, and leaves its counts in `BLOCK_LANES`. */
export function nextBlockEnd(start: usize, end: usize): usize {
  memory.copy(BLOCK_LANES, RUNNING_LANES, LANES_SIZE);
  if (countedEnd === end) return end;
  sumLanes(BLOCK_LANES, PLANNED_COUNTS);
  let blockBits = estimateBits(PLANNED_COUNTS, <u32>(countedEnd - start));

  while (countedEnd < end) {
    const blockEnd = countedEnd;
    countNextSegment(end, SEGMENT_SIZE);
    sumLanes(RUNNING_LANES, MERGED_COUNTS);
    subtractCounts(SEGMENT_COUNTS, MERGED_COUNTS, PLANNED_COUNTS, COUNTS_SIZE);

    const mergedBits = estimateBits(MERGED_COUNTS, <u32>(countedEnd - start));
    const segmentBits = estimateBits(SEGMENT_COUNTS, <u32>(countedEnd - blockEnd));
    if (blockBits + segmentBits + BITS_PER_SPLIT < mergedBits) {
      subtractCounts(RUNNING_LANES, RUNNING_LANES, BLOCK_LANES, LANES_SIZE);
      return blockEnd;
    }
    memory.copy(BLOCK_LANES, RUNNING_LANES, LANES_SIZE);
    memory.copy(PLANNED_COUNTS, MERGED_COUNTS, COUNTS_SIZE);
    blockBits = mergedBits;
  }
  return end;
}
