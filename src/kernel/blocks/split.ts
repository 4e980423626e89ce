// Greedy block splitting. It takes the histogram of one segment at a time, and a segment joins the block before it
// unless a code table of its own would pay.
//
// Invariant between calls: `SUB_HISTOGRAMS` holds the histogram of the segment that opens the next block.

import { SEGMENT_SIZE } from '../constants';
import { estimateBits } from '../huffman/estimate';
import { countBytes, mergeSubHistograms, subtractHistograms } from '../huffman/histogram';
import { HISTOGRAM_SIZE, SUB_HISTOGRAMS, SUB_HISTOGRAMS_SIZE } from '../huffman/regions';
import { BLOCK_HISTOGRAMS, MERGED_HISTOGRAM, PLANNED_HISTOGRAM, SEGMENT_HISTOGRAM } from './regions';

/**
 * The price of a split in bits: a block's header and framing, and a charge for the time that both sides spend on its
 * table.
 */
const BITS_PER_SPLIT: f32 = 8 * 384;

/** Where time is no object, the charge is a table's size alone, and the segments are smaller. */
const BITS_PER_FINE_SPLIT: f32 = 8 * 64;
const FINE_SEGMENT_SIZE: usize = SEGMENT_SIZE / 8;

let countedEnd: usize = 0;
let isFine: bool = false;

/** Turns fine splitting on or off for all later calls. */
export function splitFinely(isOn: bool): void {
  isFine = isOn;
}

function countNextSegment(end: usize): void {
  const start = countedEnd;
  countedEnd = min(start + (isFine ? FINE_SEGMENT_SIZE : SEGMENT_SIZE), end);
  countBytes(start, countedEnd);
}

export function startSplitting(start: usize, end: usize): void {
  memory.fill(SUB_HISTOGRAMS, 0, SUB_HISTOGRAMS_SIZE);
  countedEnd = start;
  countNextSegment(end);
}

/** Returns the end of the block that begins at `start`, and leaves its counts in `BLOCK_HISTOGRAMS`. */
export function nextBlockEnd(start: usize, end: usize): usize {
  memory.copy(BLOCK_HISTOGRAMS, SUB_HISTOGRAMS, SUB_HISTOGRAMS_SIZE);
  if (countedEnd === end) return end;
  mergeSubHistograms(BLOCK_HISTOGRAMS, PLANNED_HISTOGRAM);
  let blockBits = estimateBits(PLANNED_HISTOGRAM, <u32>(countedEnd - start));

  while (countedEnd < end) {
    const blockEnd = countedEnd;
    countNextSegment(end);
    mergeSubHistograms(SUB_HISTOGRAMS, MERGED_HISTOGRAM);
    subtractHistograms(SEGMENT_HISTOGRAM, MERGED_HISTOGRAM, PLANNED_HISTOGRAM, HISTOGRAM_SIZE);

    const mergedBits = estimateBits(MERGED_HISTOGRAM, <u32>(countedEnd - start));
    const segmentBits = estimateBits(SEGMENT_HISTOGRAM, <u32>(countedEnd - blockEnd));
    if (blockBits + segmentBits + (isFine ? BITS_PER_FINE_SPLIT : BITS_PER_SPLIT) < mergedBits) {
      subtractHistograms(SUB_HISTOGRAMS, SUB_HISTOGRAMS, BLOCK_HISTOGRAMS, SUB_HISTOGRAMS_SIZE);
      return blockEnd;
    }
    memory.copy(BLOCK_HISTOGRAMS, SUB_HISTOGRAMS, SUB_HISTOGRAMS_SIZE);
    memory.copy(PLANNED_HISTOGRAM, MERGED_HISTOGRAM, HISTOGRAM_SIZE);
    blockBits = mergedBits;
  }
  return end;
}
