import { DEFLATE_WINDOW_SIZE } from '../constants';
import { BUFFER_SIZE, BYTE_VALUES, LZ77_END, LZ77_START } from '../memory';

export const MAX_LONG_BITS: u32 = 16;
export const CHAIN_WINDOW_SIZE: usize = DEFLATE_WINDOW_SIZE;
/** A match covers three bytes or more, and so does a long count. */
const MAX_MATCHES: usize = (BUFFER_SIZE / 3) & ~63;

// Constant.
export const DISTANCE_BASES: usize = LZ77_START;
export const DISTANCE_MASKS: usize = DISTANCE_BASES + BYTE_VALUES * sizeof<u32>();

// Finding.
export const SEARCH: usize = DISTANCE_MASKS + BYTE_VALUES * sizeof<u32>();
export const LONG_TABLE: usize = SEARCH + 64;
export const SHORT_TABLE: usize = LONG_TABLE + (sizeof<u32>() << MAX_LONG_BITS);
export const CHAIN_LINKS: usize = SHORT_TABLE + (sizeof<u32>() << (MAX_LONG_BITS - 1));
export const SEQUENCES: usize = CHAIN_LINKS + CHAIN_WINDOW_SIZE * sizeof<u32>();
/** A decoder has no sequences. */
export const DISTANCES: usize = SEQUENCES;

// The sequences, field by field. A match has up to 17 extra bits.
export const LITERALS: usize = SEQUENCES + MAX_MATCHES * 3 * sizeof<u32>();
export const TOKENS: usize = LITERALS + BUFFER_SIZE;
export const DISTANCE_CODES: usize = TOKENS + MAX_MATCHES;
export const LONG_COUNTS: usize = DISTANCE_CODES + MAX_MATCHES;
export const EXTRA_BITS: usize = LONG_COUNTS + MAX_MATCHES;

if (EXTRA_BITS + 3 * MAX_MATCHES > LZ77_END) ERROR('The layout does not fit its memory.');
