import { MAX_BLOCK_SIZE, SEGMENT_SIZE } from '../constants';
import { HISTOGRAM_SIZE, SUB_HISTOGRAMS_SIZE } from '../huffman/regions';
import { BLOCKS_END, BLOCKS_START, BUFFER_SIZE } from '../memory';

// Deciding where blocks end.
export const BLOCK_HISTOGRAMS: usize = BLOCKS_START;
export const MERGED_HISTOGRAM: usize = BLOCK_HISTOGRAMS + SUB_HISTOGRAMS_SIZE;
export const SEGMENT_HISTOGRAM: usize = MERGED_HISTOGRAM + HISTOGRAM_SIZE;
export const PLANNED_HISTOGRAM: usize = SEGMENT_HISTOGRAM + HISTOGRAM_SIZE;

/** For each boundary between a block's segments, the histogram of a sample of all that comes before it. */
export const RUNNING_HISTOGRAMS: usize = PLANNED_HISTOGRAM + HISTOGRAM_SIZE;

export const PLANE_ADDRESSES: usize = RUNNING_HISTOGRAMS + (MAX_BLOCK_SIZE / SEGMENT_SIZE + 1) * HISTOGRAM_SIZE;
export const PLANES: usize = PLANE_ADDRESSES + 64;
export const SPARE_PLANES: usize = PLANES + BUFFER_SIZE;

export const MATCHED_PAYLOAD: usize = SPARE_PLANES + BUFFER_SIZE;
/** A candidate payload lies here until it has been compared with the smallest so far. */
export const CANDIDATE: usize = MATCHED_PAYLOAD + 2 * BUFFER_SIZE;
/** Once the choice is made, a block is decoded to here to be verified. */
export const READ_BACK: usize = CANDIDATE;

if (CANDIDATE + 2 * BUFFER_SIZE > BLOCKS_END) ERROR('The layout does not fit its memory.');
