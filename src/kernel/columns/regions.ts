import { KIB, MAX_BLOCK_SIZE } from '../constants';
import { BUFFER_SIZE, COLUMNS_END, COLUMNS_START, VECTOR } from '../memory';

/** Columns are numbered from 1. */
export const MAX_COLUMNS: u32 = 1023;
/** In all of a block's columns together. It bounds the lines of its template too. */
export const MAX_VALUES: u32 = MAX_BLOCK_SIZE / 2;
export const MAX_ENTRIES: u32 = 0xffff;
export const MAX_MASKS: u32 = 256;
export const MAX_DELTA_STRIDE: u32 = 32;
export const MAX_COPIES: u32 = 3;
export const LABEL_BITS: u32 = 14;

/** What a tokenizer may find past the limit before it notices. */
const VALUE_CAPACITY: usize = MAX_VALUES + 2 * KIB;
export const LIST_SIZE: usize = VALUE_CAPACITY * sizeof<u32>();
const KEYS_SIZE: usize = VALUE_CAPACITY * sizeof<u16>();
const NUMBERS_SIZE: usize = VALUE_CAPACITY * sizeof<u64>();
const FLAGS_SIZE: usize = BUFFER_SIZE / 8;
/** An odd number of cache lines, so that the columns of a wide table use all of the cache's sets. */
export const COLUMN_SIZE: usize = 3 * 64;
export const SHAPE_SIZE: usize = 12 * VECTOR;

// Constant.
export const SPLATS: usize = COLUMNS_START;
export const ONES_THEN_ZEROS: usize = SPLATS + 256 * VECTOR;
export const RUN_SHUFFLES: usize = ONES_THEN_ZEROS + 4 * KIB + 64;
export const FOUR_DIGITS: usize = RUN_SHUFFLES + 256 * VECTOR;

// The block as a whole.
export const COLUMNS: usize = FOUR_DIGITS + 10_000 * sizeof<u32>();
export const HEAD: usize = COLUMNS + (MAX_COLUMNS + 1) * COLUMN_SIZE;
export const TEMPLATE: usize = HEAD + 2 * BUFFER_SIZE;
export const LISTS: usize = TEMPLATE + BUFFER_SIZE;
export const KEYS: usize = LISTS + LIST_SIZE;
/** UTF-16 text as UTF-8. A literal that is refused may run a block past its end. */
export const NARROW_TEXT: usize = KEYS + KEYS_SIZE + 2 * VECTOR;
export const LINE_LIST: usize = NARROW_TEXT + 2 * BUFFER_SIZE;
export const LINE_INDEXES: usize = LINE_LIST + LIST_SIZE + VECTOR;

// One column. A section of text is no larger than its block.
export const SAMPLE_LIST: usize = LINE_INDEXES + KEYS_SIZE;
export const TEXT: usize = SAMPLE_LIST + KIB;
export const ENTRIES: usize = TEXT + 2 * BUFFER_SIZE;
export const ENTRY_TABLE: usize = ENTRIES + (MAX_ENTRIES + KIB + 1) * sizeof<u32>();
export const MASK_LIST: usize = ENTRY_TABLE + 2 * (MAX_ENTRIES + 1) * sizeof<u16>();
export const SCALES: usize = MASK_LIST + 2 * MAX_MASKS * sizeof<u32>();
/** A byte for each mask: whether it has digits. */
export const HAVE_DIGITS: usize = SCALES + 2 * MAX_MASKS;
export const SHAPES: usize = HAVE_DIGITS + MAX_MASKS;
export const SHAPE_TABLE: usize = SHAPES + MAX_MASKS * SHAPE_SIZE;
export const MASK_INDEXES: usize = SHAPE_TABLE + KIB;
/** The first deltas are from numbers that lie before it. */
export const NUMBERS: usize = MASK_INDEXES + VALUE_CAPACITY + MAX_DELTA_STRIDE * sizeof<u64>();
export const PACKED: usize = NUMBERS + NUMBERS_SIZE;
export const NUMBER_PLANES: usize = PACKED + NUMBERS_SIZE;
export const SPARSE_FLAGS: usize = NUMBER_PLANES + NUMBERS_SIZE;
export const EXCEPTIONS: usize = SPARSE_FLAGS + FLAGS_SIZE;

// Predicting one column.
export const ADVANCES: usize = EXCEPTIONS + BUFFER_SIZE;
export const SOURCE_KEYS: usize = ADVANCES + VALUE_CAPACITY;
/** A list for each copy. */
export const SOURCE_VALUES: usize = SOURCE_KEYS + KEYS_SIZE;
export const LAST_BY_KEY: usize = SOURCE_VALUES + MAX_COPIES * LIST_SIZE;
export const MISS_FLAGS: usize = LAST_BY_KEY + (MAX_ENTRIES + 1) * sizeof<u32>();
export const TALLIES: usize = MISS_FLAGS + FLAGS_SIZE;

// Only when encoding.
export const LABEL_COUNTS: usize = TALLIES + 2 * (MAX_COLUMNS + 1) * sizeof<u32>();
export const LABEL_COLUMNS: usize = LABEL_COUNTS + (sizeof<u32>() << LABEL_BITS);
export const FULL_LABELS: usize = LABEL_COLUMNS + (sizeof<u16>() << LABEL_BITS);
export const OPEN_BRACKETS: usize = FULL_LABELS + (sizeof<u16>() << LABEL_BITS);
export const ENTRY_LISTS: usize = OPEN_BRACKETS + KIB;
export const FINGERPRINTS: usize = ENTRY_LISTS + LIST_SIZE;
export const FIELDS: usize = FINGERPRINTS + (MAX_ENTRIES + 1) * VECTOR;
export const FIELD_LABELS: usize = FIELDS + LIST_SIZE;
/** Values that are not in the block: the patterns of a column with copies, or the template's lines. */
export const PATTERNS: usize = FIELD_LABELS + KEYS_SIZE;
/** The coded sections, until the head that goes before them is known. */
export const BODY: usize = PATTERNS + 2 * BUFFER_SIZE;
const ENCODER_END: usize = BODY + 3 * BUFFER_SIZE;

// Only when decoding, in the same memory.
/** All values, each behind the last. */
export const VALUES: usize = FIELDS;
/** The template's steps, each of which takes at least three of its bytes. */
export const PARSED_STEPS: usize = PATTERNS;
const DECODER_END: usize = PARSED_STEPS + (BUFFER_SIZE / 3) * VECTOR;

if (ENCODER_END > COLUMNS_END || DECODER_END > COLUMNS_END) ERROR('The layout does not fit its memory.');
