import { BYTE_VALUES, HUFFMAN_END, HUFFMAN_START } from '../memory';

/** DEFLATE's 286 symbols and 30 distances, rounded up so that every table below starts on a cache line. */
export const SYMBOL_SLOTS: usize = 320;

/** The longest code in a Huffman block, and so the width of its decode table's index. */
export const MAX_CODE_LENGTH: u32 = 11;
/** The longest code anywhere: what fits in 64 bits beside seven pending ones. */
export const MAX_WIDE_CODE_LENGTH: u32 = 56;

/** Bytes are counted separately for each position modulo this. */
export const LANES: u32 = 8;
export const COUNTS_SIZE: usize = BYTE_VALUES * sizeof<u32>();
export const LANES_SIZE: usize = LANES * COUNTS_SIZE;

const LEAF_ROW_SIZE: usize = SYMBOL_SLOTS * sizeof<u64>();

// Counting.
export const RUNNING_LANES: usize = HUFFMAN_START;
export const COUNTS: usize = RUNNING_LANES + LANES_SIZE;

// Building one code.
export const LEAVES: usize = COUNTS + SYMBOL_SLOTS * sizeof<u32>();
export const SPARE_LEAVES: usize = LEAVES + LEAF_ROW_SIZE;
export const PACKAGES: usize = SPARE_LEAVES + LEAF_ROW_SIZE;
export const SPARE_PACKAGES: usize = PACKAGES + LEAF_ROW_SIZE;
export const LEAVES_TAKEN: usize = SPARE_PACKAGES + LEAF_ROW_SIZE;
export const DIGIT_STARTS: usize = LEAVES_TAKEN + MAX_WIDE_CODE_LENGTH * SYMBOL_SLOTS * sizeof<u16>();
export const LENGTHS: usize = DIGIT_STARTS + COUNTS_SIZE;
export const LENGTH_COUNTS: usize = LENGTHS + SYMBOL_SLOTS;
export const LENGTH_CURSORS: usize = LENGTH_COUNTS + 16 * sizeof<u32>();
export const CANONICAL_ORDER: usize = LENGTH_CURSORS + 16 * sizeof<u32>();
export const CODED_SYMBOLS: usize = CANONICAL_ORDER + SYMBOL_SLOTS * sizeof<u16>();
export const CODES: usize = CODED_SYMBOLS + SYMBOL_SLOTS * sizeof<u16>();

// Packing and unpacking.
export const CODE_SCALES: usize = CODES + SYMBOL_SLOTS * sizeof<u32>();
export const PAIR_CODES: usize = CODE_SCALES + COUNTS_SIZE;
export const DECODE_TABLES: usize = PAIR_CODES + BYTE_VALUES * COUNTS_SIZE;

assert(DECODE_TABLES + (2 << MAX_CODE_LENGTH) * sizeof<u64>() <= HUFFMAN_END);
