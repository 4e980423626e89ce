import { COUNTS_SIZE, LANES_SIZE } from '../huffman/regions';
import { BLOCKS_END, BLOCKS_START, BUFFER_SIZE } from '../memory';

// Deciding where blocks end.
export const BLOCK_LANES: usize = BLOCKS_START;
export const MERGED_COUNTS: usize = BLOCK_LANES + LANES_SIZE;
export const SEGMENT_COUNTS: usize = MERGED_COUNTS + COUNTS_SIZE;
export const PLANNED_COUNTS: usize = SEGMENT_COUNTS + COUNTS_SIZE;

export const PLANE_ADDRESSES: usize = PLANNED_COUNTS + COUNTS_SIZE;
export const PLANES: usize = PLANE_ADDRESSES + 64;
export const SPARE_PLANES: usize = PLANES + BUFFER_SIZE;

export const MATCHED_PAYLOAD: usize = SPARE_PLANES + BUFFER_SIZE;
/** A payload that holds matched ones, or at the end the blocks of `fast`, waits here to be weighed. */
export const CANDIDATE: usize = MATCHED_PAYLOAD + 2 * BUFFER_SIZE;

assert(CANDIDATE + 2 * BUFFER_SIZE <= BLOCKS_END);
