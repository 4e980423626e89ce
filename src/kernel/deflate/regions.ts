import { COUNTS_SIZE, SYMBOL_SLOTS } from '../huffman/regions';
import { DEFLATE_END, DEFLATE_START } from '../memory';

export const DEFLATE_LENGTHS: usize = DEFLATE_START;
export const DEFLATE_TOKENS: usize = DEFLATE_LENGTHS + SYMBOL_SLOTS;
export const MATCH_LENGTH_CODES: usize = DEFLATE_TOKENS + SYMBOL_SLOTS * sizeof<u16>();
export const NEAR_DISTANCE_CODES: usize = MATCH_LENGTH_CODES + COUNTS_SIZE;

assert(NEAR_DISTANCE_CODES + 32 * sizeof<u32>() <= DEFLATE_END);
