import { KIB, MAX_BLOCK_SIZE } from '../constants';
import { MAX_SYMBOLS } from '../huffman/regions';
import { OPTIMAL_END, OPTIMAL_START } from '../memory';

/** The parser works on spans of this many bytes, each with prices of its own. */
export const SPAN_SIZE: usize = 32 * KIB;
export const MAX_DEPTH: u32 = 24;
export const ROOT_BITS: u32 = 16;
/** The bytes of one table of prices, or of one histogram. */
export const ROW_SIZE: usize = MAX_SYMBOLS * sizeof<u32>();
/** A match length has a price for each length of the literal run before it, up to this many. */
export const RUNS: u32 = 8;

export const LITERAL_COUNTS: usize = OPTIMAL_START;
export const TOKEN_COUNTS: usize = LITERAL_COUNTS + ROW_SIZE;
export const DISTANCE_COUNTS: usize = TOKEN_COUNTS + ROW_SIZE;
export const LITERAL_PRICES: usize = DISTANCE_COUNTS + ROW_SIZE;
export const DISTANCE_PRICES: usize = LITERAL_PRICES + ROW_SIZE;
export const LENGTH_PRICES: usize = DISTANCE_PRICES + ROW_SIZE;

export const STEPS: usize = LENGTH_PRICES + RUNS * ROW_SIZE;
export const ROOTS: usize = STEPS + (SPAN_SIZE + KIB) * sizeof<u64>();
export const HASH3_TABLE: usize = ROOTS + (sizeof<u32>() << ROOT_BITS);
/** For each position of a span, its matches and then a zero. */
export const MATCHES: usize = HASH3_TABLE + (sizeof<u32>() << ROOT_BITS);
export const CHILDREN: usize = MATCHES + SPAN_SIZE * (MAX_DEPTH + 2) * sizeof<u32>();

if (CHILDREN + MAX_BLOCK_SIZE * 2 * sizeof<u32>() > OPTIMAL_END) ERROR('The layout does not fit its memory.');
