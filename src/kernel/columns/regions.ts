import { KIB, MAX_BLOCK_SIZE } from '../constants';
import { BUFFER_SIZE, COLUMNS_END, COLUMNS_START, VECTOR } from '../memory';

/** Columns are numbered from 1, in a byte. */
export const MAX_COLUMNS: u32 = 255;
/** In all of a block's columns together. */
export const MAX_VALUES: u32 = MAX_BLOCK_SIZE / 2;
export const MAX_WORDS: u32 = 0xffff;
export const MAX_PICTURES: u32 = 256;
export const MAX_LAG: u32 = 32;
export const KEY_BITS: u32 = 14;

/** What a splitter may find past the limit before it notices. */
const VALUE_SLOTS: usize = MAX_VALUES + KIB;
export const COLUMN_SIZE: usize = 8 * sizeof<u32>();
export const PICTURE_SIZE: usize = 12 * VECTOR;

// Constant.
export const SPLATS: usize = COLUMNS_START;
export const ONES_THEN_ZEROS: usize = SPLATS + 256 * VECTOR;
export const FOUR_DIGITS: usize = ONES_THEN_ZEROS + 4 * KIB + 64;

// The block as a whole.
export const COLUMNS: usize = FOUR_DIGITS + 10_000 * sizeof<u32>();
export const HEAD: usize = COLUMNS + (MAX_COLUMNS + 1) * COLUMN_SIZE;
export const SKELETON: usize = HEAD + BUFFER_SIZE;
export const LISTS: usize = SKELETON + BUFFER_SIZE;

// One column. A section of text is no larger than its block.
export const SAMPLE_LIST: usize = LISTS + VALUE_SLOTS * sizeof<u32>();
export const TEXT: usize = SAMPLE_LIST + KIB;
export const WORDS: usize = TEXT + BUFFER_SIZE;
export const WORD_SLOTS: usize = WORDS + (MAX_WORDS + KIB + 1) * sizeof<u32>();
export const PICTURES: usize = WORD_SLOTS + 2 * (MAX_WORDS + 1) * sizeof<u16>();
export const PICTURE_SLOTS: usize = PICTURES + MAX_PICTURES * PICTURE_SIZE;
export const PICTURE_NUMBERS: usize = PICTURE_SLOTS + KIB;
/** The first differences are from numbers that lie before it. */
export const NUMBERS: usize = PICTURE_NUMBERS + VALUE_SLOTS + MAX_LAG * sizeof<u64>();
export const PACKED: usize = NUMBERS + VALUE_SLOTS * sizeof<u64>();
export const NUMBER_PLANES: usize = PACKED + VALUE_SLOTS * sizeof<u64>();

// Splitting, when encoding.
export const KEY_COUNTS: usize = NUMBER_PLANES + VALUE_SLOTS * sizeof<u64>();
export const KEY_COLUMNS: usize = KEY_COUNTS + (sizeof<u32>() << KEY_BITS);
export const FULL_KEYS: usize = KEY_COLUMNS + (1 << KEY_BITS);
export const OPEN_BRACKETS: usize = FULL_KEYS + (sizeof<u16>() << KEY_BITS);
export const FIELDS: usize = OPEN_BRACKETS + KIB;
export const FIELD_KEYS: usize = FIELDS + VALUE_SLOTS * sizeof<u32>();
/** The coded sections, until the head that goes before them is known. */
export const BODY: usize = FIELD_KEYS + VALUE_SLOTS * sizeof<u16>();
/** A decoder splits nothing, and keeps all values here, each behind the last. */
export const VALUES: usize = FIELDS;

assert(BODY + 3 * BUFFER_SIZE <= COLUMNS_END);
