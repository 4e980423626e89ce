import { KIB, MAX_BLOCK_SIZE } from '../constants';
import { BUFFER_SIZE, COLUMNS_END, COLUMNS_START, VECTOR } from '../memory';

/** Columns are numbered from 1, in a byte. */
export const MAX_COLUMNS: u32 = 255;
/** In all of a block's columns together. */
export const MAX_VALUES: u32 = MAX_BLOCK_SIZE / 2;
export const MAX_ENTRIES: u32 = 0xffff;
export const MAX_MASKS: u32 = 256;
export const MAX_DELTA_STRIDE: u32 = 32;
export const KEY_BITS: u32 = 14;

/** What a tokenizer may find past the limit before it notices. */
const VALUE_CAPACITY: usize = MAX_VALUES + KIB;
export const COLUMN_SIZE: usize = 8 * sizeof<u32>();
export const SHAPE_SIZE: usize = 12 * VECTOR;

// Constant.
export const SPLATS: usize = COLUMNS_START;
export const ONES_THEN_ZEROS: usize = SPLATS + 256 * VECTOR;
export const FOUR_DIGITS: usize = ONES_THEN_ZEROS + 4 * KIB + 64;

// The block as a whole.
export const COLUMNS: usize = FOUR_DIGITS + 10_000 * sizeof<u32>();
export const HEAD: usize = COLUMNS + (MAX_COLUMNS + 1) * COLUMN_SIZE;
export const TEMPLATE: usize = HEAD + BUFFER_SIZE;
export const LISTS: usize = TEMPLATE + BUFFER_SIZE;

// One column. A section of text is no larger than its block.
export const SAMPLE_LIST: usize = LISTS + VALUE_CAPACITY * sizeof<u32>();
export const TEXT: usize = SAMPLE_LIST + KIB;
export const ENTRIES: usize = TEXT + BUFFER_SIZE;
export const ENTRY_TABLE: usize = ENTRIES + (MAX_ENTRIES + KIB + 1) * sizeof<u32>();
export const SHAPES: usize = ENTRY_TABLE + 2 * (MAX_ENTRIES + 1) * sizeof<u16>();
export const SHAPE_TABLE: usize = SHAPES + MAX_MASKS * SHAPE_SIZE;
export const MASK_INDEXES: usize = SHAPE_TABLE + KIB;
/** The first differences are from numbers that lie before it. */
export const NUMBERS: usize = MASK_INDEXES + VALUE_CAPACITY + MAX_DELTA_STRIDE * sizeof<u64>();
export const PACKED: usize = NUMBERS + VALUE_CAPACITY * sizeof<u64>();
export const NUMBER_PLANES: usize = PACKED + VALUE_CAPACITY * sizeof<u64>();

// Tokenizing, when encoding.
export const KEY_COUNTS: usize = NUMBER_PLANES + VALUE_CAPACITY * sizeof<u64>();
export const KEY_COLUMNS: usize = KEY_COUNTS + (sizeof<u32>() << KEY_BITS);
export const FULL_KEYS: usize = KEY_COLUMNS + (1 << KEY_BITS);
export const OPEN_BRACKETS: usize = FULL_KEYS + (sizeof<u16>() << KEY_BITS);
export const FIELDS: usize = OPEN_BRACKETS + KIB;
export const FIELD_KEYS: usize = FIELDS + VALUE_CAPACITY * sizeof<u32>();
/** The coded sections, until the head that goes before them is known. */
export const BODY: usize = FIELD_KEYS + VALUE_CAPACITY * sizeof<u16>();
/** A decoder splits nothing, and keeps all values here, each behind the last. */
export const VALUES: usize = FIELDS;

if (BODY + 3 * BUFFER_SIZE > COLUMNS_END) ERROR('The layout does not fit its memory.');
