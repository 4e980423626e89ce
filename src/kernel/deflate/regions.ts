import { HISTOGRAM_SIZE, MAX_SYMBOLS } from '../huffman/regions';
import { DEFLATE_END, DEFLATE_START, VECTOR } from '../memory';

/** The bits that index a decode table. Longer codes go on in a subtable. */
export const SYMBOL_TABLE_BITS: u32 = 11;
export const DISTANCE_TABLE_BITS: u32 = 8;
/** In vectors. */
export const CRC_RING_SIZE: usize = 512;

// Writing.
export const DEFLATE_LENGTHS: usize = DEFLATE_START;
export const DEFLATE_TOKENS: usize = DEFLATE_LENGTHS + MAX_SYMBOLS;
export const MATCH_LENGTH_CODES: usize = DEFLATE_TOKENS + MAX_SYMBOLS * sizeof<u16>();
export const DISTANCE_CODE_TABLE: usize = MATCH_LENGTH_CODES + HISTOGRAM_SIZE;
export const BLOCK_HISTOGRAM: usize = DISTANCE_CODE_TABLE + 32 * sizeof<u32>();
export const STRETCH_HISTOGRAM: usize = BLOCK_HISTOGRAM + MAX_SYMBOLS * sizeof<u32>();

// Reading. No code has more subtables than half of its symbols.
export const SYMBOL_TABLE: usize = STRETCH_HISTOGRAM + MAX_SYMBOLS * sizeof<u32>();
export const DISTANCE_TABLE: usize = SYMBOL_TABLE + ((1 << SYMBOL_TABLE_BITS) + 144 * 16) * sizeof<u32>();

/** Constant copies of both tables for the fixed codes, which need no subtables. */
export const FIXED_SYMBOL_TABLE: usize = DISTANCE_TABLE + ((1 << DISTANCE_TABLE_BITS) + 16 * 128) * sizeof<u32>();
export const FIXED_DISTANCE_TABLE: usize = FIXED_SYMBOL_TABLE + (sizeof<u32>() << SYMBOL_TABLE_BITS);

// The checksum. Its tables are constant.
export const CRC_TABLES: usize = FIXED_DISTANCE_TABLE + (sizeof<u32>() << DISTANCE_TABLE_BITS);
export const CRC_RING: usize = CRC_TABLES + 8 * HISTOGRAM_SIZE;

if (CRC_RING + 2 * CRC_RING_SIZE * VECTOR > DEFLATE_END) ERROR('The layout does not fit its memory.');
