import { BYTE_VALUES, HUFFMAN_END, HUFFMAN_START } from '../memory';

/** DEFLATE's 286 symbols and 30 distances, rounded up so that every table below starts on a cache line. */
export const MAX_SYMBOLS: usize = 320;

/** The longest code in a Huffman block, and so the width of its decode table's index. */
export const MAX_CODE_LENGTH: u32 = 11;
/** The longest code anywhere: what fits in 64 bits beside seven pending ones. */
export const MAX_WIDE_CODE_LENGTH: u32 = 56;

/** Bytes are counted separately for each position modulo this. */
export const SUB_HISTOGRAM_COUNT: u32 = 8;
export const HISTOGRAM_SIZE: usize = BYTE_VALUES * sizeof<u32>();
export const SUB_HISTOGRAMS_SIZE: usize = SUB_HISTOGRAM_COUNT * HISTOGRAM_SIZE;

const LEAF_ROW_SIZE: usize = MAX_SYMBOLS * sizeof<u64>();

// Counting.
export const SUB_HISTOGRAMS: usize = HUFFMAN_START;
export const HISTOGRAM: usize = SUB_HISTOGRAMS + SUB_HISTOGRAMS_SIZE;

// Building one code.
export const LEAVES: usize = HISTOGRAM + MAX_SYMBOLS * sizeof<u32>();
export const SPARE_LEAVES: usize = LEAVES + LEAF_ROW_SIZE;
export const PACKAGES: usize = SPARE_LEAVES + LEAF_ROW_SIZE;
export const SPARE_PACKAGES: usize = PACKAGES + LEAF_ROW_SIZE;
export const LEAVES_TAKEN: usize = SPARE_PACKAGES + LEAF_ROW_SIZE;
export const DIGIT_STARTS: usize = LEAVES_TAKEN + MAX_WIDE_CODE_LENGTH * MAX_SYMBOLS * sizeof<u16>();
export const LENGTHS: usize = DIGIT_STARTS + HISTOGRAM_SIZE;
export const LENGTH_COUNTS: usize = LENGTHS + MAX_SYMBOLS;
export const LENGTH_CURSORS: usize = LENGTH_COUNTS + 16 * sizeof<u32>();
export const CANONICAL_ORDER: usize = LENGTH_CURSORS + 16 * sizeof<u32>();
export const CODED_SYMBOLS: usize = CANONICAL_ORDER + MAX_SYMBOLS * sizeof<u16>();
export const CODES: usize = CODED_SYMBOLS + MAX_SYMBOLS * sizeof<u16>();

// Encoding and decoding.
export const CODE_SCALES: usize = CODES + MAX_SYMBOLS * sizeof<u32>();
export const PAIR_CODES: usize = CODE_SCALES + HISTOGRAM_SIZE;
export const DECODE_TABLES: usize = PAIR_CODES + BYTE_VALUES * HISTOGRAM_SIZE;

if (DECODE_TABLES + (2 << MAX_CODE_LENGTH) * sizeof<u64>() > HUFFMAN_END) ERROR('The layout does not fit its memory.');
