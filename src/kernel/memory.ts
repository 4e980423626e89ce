// Where each folder's scratch memory lies. A folder lays out its own regions in its `regions.ts`, at compile time.
// Nothing is allocated, so a table's address is a constant that folds into the instruction which reads it. Pages
// that a job never touches cost nothing.
//
// Only `optimal/` and `bwt/` overlap, since neither calls the other. Apart from constant tables, nothing here outlives
// a call, so one kernel serves any number of interleaved streams.

import { HEADROOM, KIB, MAX_BLOCK_SIZE, SCRATCH_SIZE } from './constants';

export const VECTOR: usize = 16;
export const BYTE_VALUES: u32 = 256;
/** Holds a block, and stores that overshoot it. */
export const BUFFER_SIZE: usize = MAX_BLOCK_SIZE + HEADROOM;

const MIB: usize = KIB * KIB;

/** The compiler puts the few constant arrays below this. */
export const BITS_START: usize = 7 * KIB;
export const BITS_END: usize = BITS_START + KIB;
export const HUFFMAN_START: usize = BITS_END;
export const HUFFMAN_END: usize = HUFFMAN_START + 384 * KIB;
export const LZ77_START: usize = HUFFMAN_END;
export const LZ77_END: usize = LZ77_START + 8 * MIB;
export const DEFLATE_START: usize = LZ77_END;
export const DEFLATE_END: usize = DEFLATE_START + 128 * KIB;
export const BWT_START: usize = DEFLATE_END;
export const BWT_END: usize = BWT_START + 13 * MIB;
export const OPTIMAL_START: usize = BWT_START;
export const OPTIMAL_END: usize = BWT_END;
export const NUMBERS_START: usize = BWT_END;
export const NUMBERS_END: usize = NUMBERS_START + 5 * MIB;
export const BLOCKS_START: usize = NUMBERS_END;
export const BLOCKS_END: usize = BLOCKS_START + 7 * MIB;
export const COLUMNS_START: usize = BLOCKS_END;
export const COLUMNS_END: usize = COLUMNS_START + 60 * MIB;
export const TRACE_START: usize = COLUMNS_END;
export const TRACE_END: usize = TRACE_START + 32 * KIB;

// The end of the data is known only at run time.
if (__data_end > BITS_START) unreachable();
if (TRACE_END > <usize>SCRATCH_SIZE) ERROR('The layout does not fit its memory.');
