// The scratch memory of columns. A region has one use. The encoder's own regions and the decoder's own lie in the same
// memory, since only one of the two runs at a time. No other two overlap.
//
// | regions                                   | filled by                      | valid until                      |
// | ----------------------------------------- | ------------------------------ | -------------------------------- |
// | SPLATS, ONES_THEN_ZEROS                   | values.ts, at the start        | for ever                         |
// | RUN_SHUFFLES; FOUR_DIGITS                 | lookup.ts; print.ts, likewise  | for ever                         |
// | NARROW_TEXT                               | utf16.ts, or fill.ts           | the block's end                  |
// | FIELDS, FIELD_LABELS                      | a tokenizer                    | the next tokenizer runs          |
// | OPEN_BRACKETS; SEEN_LABELS                | json.ts; vote.ts               | the call returns                 |
// | UNSPLIT_*, SPLIT_*; HISTORIES, SEEN_HASHES| split.ts; price.ts             | likewise                         |
// | LABEL_COUNTS, FULL_LABELS, LABEL_COLUMNS  | labels.ts                      | the block's end                  |
// | COLUMNS, LISTS, KEYS, ENTRY_LISTS, VALUES | each column in its own stretch | the block's end, and its report  |
// | FINDINGS, COPY_LINKS                      | survey.ts; neighbours.ts       | the block's end                  |
// | REPORTS                                   | the decoder, for report.ts     | the next block                   |
// | TEMPLATE, PARSED_STEPS                    | template.ts; fill.ts           | the block's end                  |
// | LINE_*                                    | lines.ts, fill.ts              | the block's end                  |
// | HEAD, BODY                                | parts.ts                       | the block's end                  |
// | PATTERNS, PATTERN_LIST, COPIED_VALUES     | copy.ts                        | the column is done               |
// | ENTRIES                                   | dictionary.ts                  | the column is done               |
// | ENTRY_TABLE, FINGERPRINTS                 | dictionary.ts                  | `indexColumn` returns            |
// | TALLIES                                   | survey.ts, neighbours.ts       | the search for one column ends   |
// | TEXT                                      | text.ts, format-masks.ts       | it is sent, or the next is made  |
// | MASK_*, SCALES, HAVE_DIGITS, NUMBERS      | format-masks.ts, digits.ts     | other values are parsed or read  |
// | SHAPES, SHAPE_TABLE; PRINTERS             | format-masks.ts; print.ts      | likewise                         |
// | SAMPLE_LIST, NUMBERED_VALUES              | digits.ts                      | the call returns                 |
// | ADVANCES, SOURCE_KEYS                     | sources.ts                     | another source is aligned or read|
// | PREDICTIONS, LAST_BY_KEY                  | delta.ts, lookup.ts            | likewise                         |
// | MISS_FLAGS, MISSES, PREDICTED_INDEXES     | lookup.ts                      | the indexes are sent or resolved |
// | PREDICTOR_FLAGS                           | lookup.ts                      | the column is done               |
// | PACKED, NUMBER_PLANES                     | the caller of planes.ts; that  | the planes are sent or unpacked  |
// | SPARSE_FLAGS, EXCEPTIONS                  | sparse.ts                      | the part is sent or merged       |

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
export const HISTORY_COUNT: u32 = 1024;
export const HISTORY_SIZE: usize = 16;
export const SEEN_HASH_BITS: u32 = 13;

/** What a tokenizer may find past the limit before it notices. */
export const VALUE_CAPACITY: usize = MAX_VALUES + 2 * KIB;
export const LIST_SIZE: usize = VALUE_CAPACITY * sizeof<u32>();
const KEYS_SIZE: usize = VALUE_CAPACITY * sizeof<u16>();
const NUMBERS_SIZE: usize = VALUE_CAPACITY * sizeof<u64>();
export const FLAGS_SIZE: usize = BUFFER_SIZE / 8;
const ENTRIES_SIZE: usize = (MAX_ENTRIES + KIB + 1) * sizeof<u32>();
/** One cache line. */
export const COLUMN_SIZE: usize = 64;
export const FINDINGS_SIZE: usize = 32;
export const REPORT_SIZE: usize = 16;
export const SHAPE_SIZE: usize = 12 * VECTOR;
/** Follows each region. The debug build marks it, and so sees a write past the region's end: see guards.ts. */
export const GUARD: usize = 64;

// Constant.
export const SPLATS: usize = COLUMNS_START;
export const ONES_THEN_ZEROS: usize = SPLATS + 256 * VECTOR;
export const RUN_SHUFFLES: usize = ONES_THEN_ZEROS + 4 * KIB + 64;
export const FOUR_DIGITS: usize = RUN_SHUFFLES + 256 * VECTOR;

// In both directions.
export const COLUMNS: usize = FOUR_DIGITS + 10_000 * sizeof<u32>() + GUARD;
export const HEAD: usize = COLUMNS + (MAX_COLUMNS + 1) * COLUMN_SIZE + GUARD;
export const TEMPLATE: usize = HEAD + BUFFER_SIZE + GUARD;
export const LISTS: usize = TEMPLATE + BUFFER_SIZE + GUARD;
export const KEYS: usize = LISTS + LIST_SIZE + GUARD;
/** UTF-16 text as UTF-8. A literal that is refused may run a block past its end. */
export const NARROW_TEXT: usize = KEYS + KEYS_SIZE + GUARD;
/** It starts with the zero that goes before any keys. */
export const LINE_KEYS: usize = NARROW_TEXT + 2 * BUFFER_SIZE + GUARD;
export const SCALES: usize = LINE_KEYS + KEYS_SIZE + GUARD;
/** A byte for each mask: whether it has digits. */
export const HAVE_DIGITS: usize = SCALES + MAX_MASKS + GUARD;
export const MASK_INDEXES: usize = HAVE_DIGITS + MAX_MASKS + GUARD;
/** The first deltas are from these numbers, which lie just before `NUMBERS`. */
export const BASE_NUMBERS: usize = MASK_INDEXES + VALUE_CAPACITY + GUARD;
export const NUMBERS: usize = BASE_NUMBERS + MAX_DELTA_STRIDE * sizeof<u64>();
export const PACKED: usize = NUMBERS + NUMBERS_SIZE + GUARD;
export const NUMBER_PLANES: usize = PACKED + NUMBERS_SIZE + GUARD;
export const SPARSE_FLAGS: usize = NUMBER_PLANES + NUMBERS_SIZE + 4 * KIB + GUARD;
export const EXCEPTIONS: usize = SPARSE_FLAGS + FLAGS_SIZE + GUARD;
export const ADVANCES: usize = EXCEPTIONS + BUFFER_SIZE + GUARD;
export const SOURCE_KEYS: usize = ADVANCES + VALUE_CAPACITY + GUARD;
/** For each number, the source's value or the earlier row that predicts it. */
export const PREDICTIONS: usize = SOURCE_KEYS + KEYS_SIZE + GUARD;
/** A list for each copy. */
export const COPIED_VALUES: usize = PREDICTIONS + LIST_SIZE + GUARD;
export const LAST_BY_KEY: usize = COPIED_VALUES + MAX_COPIES * LIST_SIZE + GUARD;
export const COMMON_END: usize = LAST_BY_KEY + (MAX_ENTRIES + 1) * sizeof<u32>() + GUARD;

// Only when encoding.
export const FIELDS: usize = COMMON_END;
export const FIELD_LABELS: usize = FIELDS + LIST_SIZE + GUARD;
export const UNSPLIT_FIELDS: usize = FIELD_LABELS + KEYS_SIZE + GUARD;
export const UNSPLIT_LABELS: usize = UNSPLIT_FIELDS + LIST_SIZE / 2 + GUARD;
export const SPLIT_VERDICTS: usize = UNSPLIT_LABELS + KEYS_SIZE / 2 + GUARD;
export const SPLIT_HASHES: usize = SPLIT_VERDICTS + (1 << LABEL_BITS) + GUARD;
export const HISTORIES: usize = SPLIT_HASHES + KIB + GUARD;
export const SEEN_HASHES: usize = HISTORIES + HISTORY_COUNT * HISTORY_SIZE + GUARD;
export const OPEN_BRACKETS: usize = SEEN_HASHES + (sizeof<u16>() << SEEN_HASH_BITS) + GUARD;
export const SEEN_LABELS: usize = OPEN_BRACKETS + KIB + GUARD;
export const LABEL_COUNTS: usize = SEEN_LABELS + (1 << LABEL_BITS) + GUARD;
export const LABEL_COLUMNS: usize = LABEL_COUNTS + (sizeof<u32>() << LABEL_BITS) + GUARD;
export const FULL_LABELS: usize = LABEL_COLUMNS + (sizeof<u16>() << LABEL_BITS) + GUARD;
/** Each line of the text, spelled out as steps. */
export const LINE_STEPS: usize = FULL_LABELS + (sizeof<u16>() << LABEL_BITS) + GUARD;
export const LINE_LIST: usize = LINE_STEPS + 2 * BUFFER_SIZE + GUARD;
export const LINE_ENTRIES: usize = LINE_LIST + LIST_SIZE + GUARD;
export const ENTRY_LISTS: usize = LINE_ENTRIES + ENTRIES_SIZE + GUARD;
export const ENTRY_TABLE: usize = ENTRY_LISTS + LIST_SIZE + GUARD;
export const FINGERPRINTS: usize = ENTRY_TABLE + 2 * (MAX_ENTRIES + 1) * sizeof<u16>() + GUARD;
export const FINDINGS: usize = FINGERPRINTS + (MAX_ENTRIES + 1) * VECTOR + GUARD;
export const COPY_LINKS: usize = FINDINGS + (MAX_COLUMNS + 1) * FINDINGS_SIZE + GUARD;
export const TALLIES: usize = COPY_LINKS + (MAX_COLUMNS + 1) * MAX_COPIES * sizeof<u32>() + GUARD;
/** A column's values, each with a marker in place of what it copies. */
export const PATTERNS: usize = TALLIES + 2 * (MAX_COLUMNS + 1) * sizeof<u32>() + GUARD;
export const PATTERN_LIST: usize = PATTERNS + BUFFER_SIZE + GUARD;
/** Values with a terminator each, which is less than twice a block. */
export const TEXT: usize = PATTERN_LIST + LIST_SIZE + GUARD;
export const SHAPES: usize = TEXT + 2 * BUFFER_SIZE + GUARD;
export const SHAPE_TABLE: usize = SHAPES + MAX_MASKS * SHAPE_SIZE + GUARD;
export const SAMPLE_LIST: usize = SHAPE_TABLE + KIB + GUARD;
export const NUMBERED_VALUES: usize = SAMPLE_LIST + KIB + GUARD;
export const PREDICTED_INDEXES: usize = NUMBERED_VALUES + LIST_SIZE + GUARD;
/** For each of the three predictors of indexes. */
export const PREDICTOR_FLAGS: usize = PREDICTED_INDEXES + KEYS_SIZE + GUARD;
/** The coded sections, until the head that goes before them is known. */
export const BODY: usize = PREDICTOR_FLAGS + 3 * FLAGS_SIZE + GUARD;
export const ENCODER_END: usize = BODY + 3 * BUFFER_SIZE + GUARD;

// Only when decoding.
/** The bytes of all values. */
export const VALUES: usize = COMMON_END;
/** The template's steps, each of which takes at least three of its bytes. */
export const PARSED_STEPS: usize = VALUES + 2 * BUFFER_SIZE + GUARD;
/** The first step of each line. */
export const LINE_STARTS: usize = PARSED_STEPS + (BUFFER_SIZE / 3) * VECTOR + GUARD;
export const ENTRIES: usize = LINE_STARTS + ENTRIES_SIZE + GUARD;
export const MASK_LIST: usize = ENTRIES + ENTRIES_SIZE + GUARD;
export const PRINTERS: usize = MASK_LIST + 2 * MAX_MASKS * sizeof<u32>() + GUARD;
export const MISSES: usize = PRINTERS + MAX_MASKS * SHAPE_SIZE + GUARD;
export const MISS_FLAGS: usize = MISSES + KEYS_SIZE + GUARD;
export const REPORTS: usize = MISS_FLAGS + FLAGS_SIZE + GUARD;
export const DECODER_END: usize = REPORTS + (MAX_COLUMNS + 1) * REPORT_SIZE + GUARD;

if (ENCODER_END > COLUMNS_END || DECODER_END > COLUMNS_END) ERROR('The layout does not fit its memory.');
