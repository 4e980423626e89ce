// Asserts the end of every region of columns, in the debug build. The bytes after each region are marked before a block
// is coded, and must be as they were afterwards. That covers the stores that overshoot by design, too.

import * as regions from './regions';

const MARK: u64 = 0xa55a3cc3e11e6996;

// The regions that have a guard before them. Each list ends with a zero.
const COMMON: usize = memory.data<usize>([
  regions.COLUMNS,
  regions.HEAD,
  regions.TEMPLATE,
  regions.LISTS,
  regions.KEYS,
  regions.NARROW_TEXT,
  regions.LINE_KEYS,
  regions.SCALES,
  regions.HAVE_DIGITS,
  regions.MASK_INDEXES,
  regions.BASE_NUMBERS,
  regions.PACKED,
  regions.NUMBER_PLANES,
  regions.SPARSE_FLAGS,
  regions.EXCEPTIONS,
  regions.ADVANCES,
  regions.SOURCE_KEYS,
  regions.PREDICTIONS,
  regions.COPIED_VALUES,
  regions.LAST_BY_KEY,
  regions.COMMON_END,
  0,
]);
export const ENCODER_GUARDS: usize = memory.data<usize>([
  regions.FIELD_LABELS,
  regions.UNSPLIT_FIELDS,
  regions.UNSPLIT_LABELS,
  regions.SPLIT_VERDICTS,
  regions.SPLIT_HASHES,
  regions.HISTORIES,
  regions.SEEN_HASHES,
  regions.OPEN_BRACKETS,
  regions.SEEN_LABELS,
  regions.LABEL_COUNTS,
  regions.LABEL_COLUMNS,
  regions.FULL_LABELS,
  regions.LINE_STEPS,
  regions.LINE_LIST,
  regions.LINE_ENTRIES,
  regions.ENTRY_LISTS,
  regions.ENTRY_TABLE,
  regions.FINGERPRINTS,
  regions.FINDINGS,
  regions.COPY_LINKS,
  regions.TALLIES,
  regions.PATTERNS,
  regions.PATTERN_LIST,
  regions.TEXT,
  regions.SHAPES,
  regions.SHAPE_TABLE,
  regions.SAMPLE_LIST,
  regions.NUMBERED_VALUES,
  regions.PREDICTED_INDEXES,
  regions.PREDICTOR_FLAGS,
  regions.BODY,
  regions.ENCODER_END,
  0,
]);
export const DECODER_GUARDS: usize = memory.data<usize>([
  regions.PARSED_STEPS,
  regions.LINE_STARTS,
  regions.ENTRIES,
  regions.MASK_LIST,
  regions.PRINTERS,
  regions.MISSES,
  regions.MISS_FLAGS,
  regions.REPORTS,
  regions.DECODER_END,
  0,
]);

function visit(list: usize, isMarking: bool): void {
  for (let entry = list; load<usize>(entry) !== 0; entry += sizeof<usize>()) {
    for (let at = load<usize>(entry) - regions.GUARD; at < load<usize>(entry); at += sizeof<u64>()) {
      if (isMarking) store<u64>(at, MARK);
      else assert(load<u64>(at) === MARK);
    }
  }
}

export function markGuards(own: usize): void {
  if (ASC_NO_ASSERT) return;
  visit(COMMON, true);
  visit(own, true);
}

export function assertGuards(own: usize): void {
  if (ASC_NO_ASSERT) return;
  visit(COMMON, false);
  visit(own, false);
}
