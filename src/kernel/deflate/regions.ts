import { COUNTS_SIZE, SYMBOL_SLOTS } from '../huffman/regions';
import { DEFLATE_END, DEFLATE_START, VECTOR } from '../memory';

/** The bits that index a decode table. Longer codes go on in a further table. */
export const SYMBOL_TABLE_BITS: u32 = 11;
export const DISTANCE_TABLE_BITS: u32 = 8;
/** In vectors. */
export const CRC_RING_SIZE: usize = 512;

// Writing.
export const DEFLATE_LENGTHS: usize = DEFLATE_START;
export const DEFLATE_TOKENS: usize = DEFLATE_LENGTHS + SYMBOL_SLOTS;
export const MATCH_LENGTH_CODES: usize = DEFLATE_TOKENS + SYMBOL_SLOTS * sizeof<u16>();
export const NEAR_DISTANCE_CODES: usize = MATCH_LENGTH_CODES + COUNTS_SIZE;
export const BLOCK_COUNTS: usize = NEAR_DISTANCE_CODES + 32 * sizeof<u32>();
export const STRETCH_COUNTS: usize = BLOCK_COUNTS + SYMBOL_SLOTS * sizeof<u32>();

// Reading. No code has more further tables than half of its symbols.
export const SYMBOL_TABLE: usize = STRETCH_COUNTS + SYMBOL_SLOTS * sizeof<u32>();
export const DISTANCE_TABLE: usize = SYMBOL_TABLE + ((1 << SYMBOL_TABLE_BITS) + 144 * 16) * sizeof<u32>();

/** Constant copies of both tables for the fixed codes, which need no further tables. */
export const FIXED_SYMBOL_TABLE: usize = DISTANCE_TABLE + ((1 << DISTANCE_TABLE_BITS) + 16 * 128) * sizeof<u32>();
export const FIXED_DISTANCE_TABLE: usize = FIXED_SYMBOL_TABLE + (sizeof<u32>() << SYMBOL_TABLE_BITS);

// The checksum. Its tables are constant.
export const CRC_TABLES: usize = FIXED_DISTANCE_TABLE + (sizeof<u32>() << DISTANCE_TABLE_BITS);
export const CRC_RING: usize = CRC_TABLES + 8 * COUNTS_SIZE;

assert(CRC_RING + 2 * CRC_RING_SIZE * VECTOR <= DEFLATE_END);
