// The kernel's scratch memory, laid out at compile time. Nothing is allocated, so a table's address
// is a constant that folds into the instruction which reads it. Pages that a job never touches
// cost nothing: `fast` stops before matching, and only `best` reaches the end.
//
// Nothing here outlives a call. Each call sets up what it reads, so one kernel serves any number
// of interleaved streams.

import { HEADROOM, KIB, MAX_BLOCK_SIZE, MAX_DISTANCES, MAX_RECORD_SIZE, SCRATCH_SIZE } from './constants';

export const VECTOR: usize = 16;
export const BYTE_VALUES: u32 = 256;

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

export const MAX_TABLES: u32 = 8;
export const GROUP_SIZE: u32 = 50;
export const SORTED_LOOKUP_BITS: u32 = 10;

const BUFFER_SIZE: usize = MAX_BLOCK_SIZE + HEADROOM;
const LEAF_ROW_SIZE: usize = SYMBOL_SLOTS * sizeof<u64>();

// Counting.
export const RUNNING_LANES: usize = LANES_SIZE;
export const BLOCK_LANES: usize = RUNNING_LANES + LANES_SIZE;
export const MERGED_COUNTS: usize = BLOCK_LANES + LANES_SIZE;
export const SEGMENT_COUNTS: usize = MERGED_COUNTS + COUNTS_SIZE;
export const PLANNED_COUNTS: usize = SEGMENT_COUNTS + COUNTS_SIZE;
export const COUNTS: usize = PLANNED_COUNTS + COUNTS_SIZE;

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
export const CODES: usize = CANONICAL_ORDER + SYMBOL_SLOTS * sizeof<u16>();

// Packing and unpacking.
export const DEFLATE_LENGTHS: usize = CODES + SYMBOL_SLOTS * sizeof<u32>();
export const DEFLATE_TOKENS: usize = DEFLATE_LENGTHS + SYMBOL_SLOTS;
export const MATCH_LENGTH_CODES: usize = DEFLATE_TOKENS + SYMBOL_SLOTS * sizeof<u16>();
export const NEAR_DISTANCE_CODES: usize = MATCH_LENGTH_CODES + COUNTS_SIZE;
export const CODE_SCALES: usize = NEAR_DISTANCE_CODES + 32 * sizeof<u32>();
export const PAIR_CODES: usize = CODE_SCALES + COUNTS_SIZE;
export const DECODE_TABLES: usize = PAIR_CODES + BYTE_VALUES * COUNTS_SIZE;
export const PLANE_ADDRESSES: usize = DECODE_TABLES + (2 << MAX_CODE_LENGTH) * sizeof<u64>();

export const PLANES: usize = PLANE_ADDRESSES + 64;
export const SPARE_PLANES: usize = PLANES + BUFFER_SIZE;

// Matching. A match has up to 17 extra bits. It covers four bytes or more, and so does a long count.
export const MAX_LONG_BITS: u32 = 16;
export const NEAR_REACH: usize = 32 * KIB;
const MAX_MATCHES: usize = BUFFER_SIZE / 4;
export const PATTERNS: usize = SPARE_PLANES + BUFFER_SIZE;
export const DISTANCE_BASES: usize = PATTERNS + VECTOR * VECTOR;
export const DISTANCE_MASKS: usize = DISTANCE_BASES + COUNTS_SIZE;
export const SEARCH: usize = DISTANCE_MASKS + COUNTS_SIZE;
export const LONG_PLACES: usize = SEARCH + 64;
export const SHORT_PLACES: usize = LONG_PLACES + (sizeof<u32>() << MAX_LONG_BITS);
export const OLDER_PLACES: usize = SHORT_PLACES + (sizeof<u32>() << (MAX_LONG_BITS - 1));
export const SEQUENCES: usize = OLDER_PLACES + NEAR_REACH * sizeof<u32>();
export const LITERALS: usize = SEQUENCES + MAX_MATCHES * 3 * sizeof<u32>();
export const TOKENS: usize = LITERALS + BUFFER_SIZE;
export const DISTANCE_CODES: usize = TOKENS + MAX_MATCHES;
export const LONG_COUNTS: usize = DISTANCE_CODES + MAX_MATCHES;
export const EXTRA_BITS: usize = LONG_COUNTS + MAX_MATCHES;
export const MATCHED_PAYLOAD: usize = EXTRA_BITS + 3 * MAX_MATCHES;
/** A decoder has no sequences. */
export const DISTANCES: usize = SEQUENCES;

// Records. No block is records and planes at once, so the differences take the planes' two regions.
export const LAYOUT: usize = MATCHED_PAYLOAD + 2 * BUFFER_SIZE;
export const WIDENING: usize = LAYOUT + VECTOR;
export const NARROWING: usize = WIDENING + VECTOR;
export const RUN_STARTS: usize = LAYOUT + 4 * VECTOR;
export const LAG_COSTS: usize = RUN_STARTS + COUNTS_SIZE;
export const SAMPLE: usize = LAG_COSTS + COUNTS_SIZE;
/** Holds a run of the sample, and the records before it. */
export const SAMPLE_PASS_SIZE: usize = 8 * MAX_RECORD_SIZE;
export const PLANE_COUNTS: usize = SAMPLE + MAX_DISTANCES * SAMPLE_PASS_SIZE;
export const DIFFERENCES: usize = PLANES;
export const SPARE_DIFFERENCES: usize = SPARE_PLANES;
export const RECORD_PLANES: usize = PLANE_COUNTS + MAX_RECORD_SIZE * COUNTS_SIZE;
export const RECORDS_PAYLOAD: usize = RECORD_PLANES + 2 * BUFFER_SIZE;
/** Once a kind is chosen, its rival from `fast` is written here. */
export const FAST_BLOCKS: usize = RECORDS_PAYLOAD;

// Block sorting.
export const RECENT_BYTES: usize = RECORDS_PAYLOAD + 2 * BUFFER_SIZE;
export const CHAIN_ROWS: usize = RECENT_BYTES + BYTE_VALUES;
export const SYMBOL_COSTS: usize = CHAIN_ROWS + 16 * sizeof<u32>();
export const TABLE_COUNTS: usize = SYMBOL_COSTS + SYMBOL_SLOTS * VECTOR;
export const TABLE_CODES: usize = TABLE_COUNTS + MAX_TABLES * SYMBOL_SLOTS * sizeof<u32>();
export const GROUP_DECODERS: usize = TABLE_CODES + MAX_TABLES * SYMBOL_SLOTS * sizeof<u32>();
export const GROUP_DECODER_SIZE: usize =
  ((1 << SORTED_LOOKUP_BITS) + SYMBOL_SLOTS) * sizeof<u16>() + 16 * sizeof<u32>();
export const SELECTORS: usize = GROUP_DECODERS + MAX_TABLES * GROUP_DECODER_SIZE;
export const LAST_COLUMN: usize = SELECTORS + MAX_BLOCK_SIZE / 32;
export const SUFFIXES: usize = LAST_COLUMN + BUFFER_SIZE;
/** A reduced text needs the most: two numbers for each of n / 2 letters, and n / 4 valleys. */
export const BUCKETS: usize = SUFFIXES + BUFFER_SIZE * sizeof<u32>();
const END: usize = BUCKETS + (BUFFER_SIZE + BUFFER_SIZE / 4) * sizeof<u32>();

// Once the suffixes are sorted, their two regions are free for the later stages.
export const RANK_SYMBOLS: usize = BUCKETS;
export const SORTED_PAYLOAD: usize = SUFFIXES;

assert(END <= <usize>SCRATCH_SIZE);
// The compiler puts the few constant arrays below the first region.
assert(__data_end <= RUNNING_LANES);
