// Decides where a window's blocks end. It counts a segment at a time, and a segment joins the block
// before it unless a table of its own would pay.
//
// Invariant between calls: `RUNNING_LANES` holds the counts of the segment that opens the next block.

import { SEGMENT_SIZE } from '../constants';
import { countBytes, subtractCounts, sumLanes } from '../huffman/counts';
import { estimateBits } from '../huffman/estimate';
import { COUNTS_SIZE, LANES_SIZE, RUNNING_LANES } from '../huffman/regions';
import { BLOCK_LANES, MERGED_COUNTS, PLANNED_COUNTS, SEGMENT_COUNTS } from './regions';

/** A block's header and framing, and a charge for the time that both sides spend on its table. */
const BITS_PER_SPLIT: f32 = 8 * 384;

/** Where time is no object, the charge is a table's size alone, and the segments are smaller. */
const BITS_PER_FINE_SPLIT: f32 = 8 * 64;
const FINE_SEGMENT_SIZE: usize = SEGMENT_SIZE / 8;

let countedEnd: usize = 0;
let isFine: bool = false;

/** It holds until it is turned off. */
export function splitFinely(isOn: bool): void {
  isFine = isOn;
}

function countNextSegment(end: usize): void {
  const start = countedEnd;
  countedEnd = min(start + (isFine ? FINE_SEGMENT_SIZE : SEGMENT_SIZE), end);
  countBytes(start, countedEnd);
}

export function startSplitting(start: usize, end: usize): void {
  memory.fill(RUNNING_LANES, 0, LANES_SIZE);
  countedEnd = start;
  countNextSegment(end);
}

/** Returns the end of the block that begins at `start`, and leaves its counts in `BLOCK_LANES`. */
export function nextBlockEnd(start: usize, end: usize): usize {
  memory.copy(BLOCK_LANES, RUNNING_LANES, LANES_SIZE);
  if (countedEnd === end) return end;
  sumLanes(BLOCK_LANES, PLANNED_COUNTS);
  let blockBits = estimateBits(PLANNED_COUNTS, <u32>(countedEnd - start));

  while (countedEnd < end) {
    const blockEnd = countedEnd;
    countNextSegment(end);
    sumLanes(RUNNING_LANES, MERGED_COUNTS);
    subtractCounts(SEGMENT_COUNTS, MERGED_COUNTS, PLANNED_COUNTS, COUNTS_SIZE);

    const mergedBits = estimateBits(MERGED_COUNTS, <u32>(countedEnd - start));
    const segmentBits = estimateBits(SEGMENT_COUNTS, <u32>(countedEnd - blockEnd));
    if (blockBits + segmentBits + (isFine ? BITS_PER_FINE_SPLIT : BITS_PER_SPLIT) < mergedBits) {
      subtractCounts(RUNNING_LANES, RUNNING_LANES, BLOCK_LANES, LANES_SIZE);
      return blockEnd;
    }
    memory.copy(BLOCK_LANES, RUNNING_LANES, LANES_SIZE);
    memory.copy(PLANNED_COUNTS, MERGED_COUNTS, COUNTS_SIZE);
    blockBits = mergedBits;
  }
  return end;
}
