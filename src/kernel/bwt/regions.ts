import { MAX_BLOCK_SIZE } from '../constants';
import { MAX_SYMBOLS } from '../huffman/regions';
import { BUFFER_SIZE, BWT_END, BWT_START, BYTE_VALUES, VECTOR } from '../memory';

export const MAX_TABLES: u32 = 8;
export const GROUP_SIZE: u32 = 50;
export const SORTED_LOOKUP_BITS: u32 = 10;
export const GROUP_DECODER_SIZE: usize = ((1 << SORTED_LOOKUP_BITS) + MAX_SYMBOLS) * sizeof<u16>() + 16 * sizeof<u32>();

export const RECENT_BYTES: usize = BWT_START;
export const CHAIN_ROWS: usize = RECENT_BYTES + BYTE_VALUES;
export const SYMBOL_COSTS: usize = CHAIN_ROWS + 16 * sizeof<u32>();
export const TABLE_HISTOGRAMS: usize = SYMBOL_COSTS + MAX_SYMBOLS * VECTOR;
export const TABLE_CODES: usize = TABLE_HISTOGRAMS + MAX_TABLES * MAX_SYMBOLS * sizeof<u32>();
export const GROUP_DECODERS: usize = TABLE_CODES + MAX_TABLES * MAX_SYMBOLS * sizeof<u32>();
export const SELECTORS: usize = GROUP_DECODERS + MAX_TABLES * GROUP_DECODER_SIZE;
export const LAST_COLUMN: usize = SELECTORS + MAX_BLOCK_SIZE / 32;
export const SUFFIXES: usize = LAST_COLUMN + BUFFER_SIZE;
export const BUCKETS: usize = SUFFIXES + BUFFER_SIZE * sizeof<u32>();

// Once the suffixes are sorted, their two regions are free for the later stages.
export const RANK_SYMBOLS: usize = BUCKETS;
export const SORTED_PAYLOAD: usize = SUFFIXES;

// A reduced text needs the most: two numbers for each of n / 2 symbols, and n / 4 LMS suffixes.
if (BUCKETS + (BUFFER_SIZE + BUFFER_SIZE / 4) * sizeof<u32>() > BWT_END) ERROR('The layout does not fit its memory.');
