// Fields between separators, labelled by their column in the row: CSV, TSV, rows of SQL, and with a space, access logs.

import { before, findByte, maskOfEither, STRETCH } from '../bitmasks';
import { LABEL_BITS, MAX_COLUMNS, MAX_VALUES } from '../regions';
import { MAX_LENGTH, splat } from '../values';
import { addField, Character } from './fields';

/** `),(`, which parts the rows of an SQL insert. */
const BETWEEN_TUPLES: u32 = 0x282c29;
/** A dump holds several tables. Once so many rows in turn have another width, they get labels of their own. */
const ROWS_OF_A_TABLE: u32 = 32;
/** For a table's columns, and then for the dates that are split off them. */
export const LABELS_PER_TABLE: u32 = 2 * (MAX_COLUMNS + 1);
const DATE_SIZE: usize = 10;
const DATE_AND_TIME_SIZE: usize = 19;

/**
 * Where the quoted field at `start` closes: at the first quote that is not escaped and has the field's end after it.
 * With none in reach, the opening quote was only a character, so a stray one spoils nothing.
 */
function closingQuote(start: usize, end: usize, separator: u32): usize {
  const quote = splat(load<u8>(start));
  const limit = min(end - 1, start + MAX_LENGTH);
  for (let at = findByte(start + 1, limit, quote); at < limit; at = findByte(at + 1, limit, quote)) {
    const next: u32 = load<u8>(at, 1);
    if (next === load<u8>(start)) at++;
    else if (next === separator || next <= <u32>Character.Return || next === (BETWEEN_TUPLES & 0xff)) return at;
    else if (load<u8>(at - 1) !== Character.Backslash) break;
  }
  return start;
}

function isQuote(byte: u32): bool {
  return <bool>(<i32>(byte === Character.Quote) | <i32>(byte === Character.Apostrophe));
}

/** As in `2026-12-21 09:30:00`. Dates repeat and times do not, so they do better in a column each. */
function hasTimeOfDay(field: usize): bool {
  const time = field + <usize>isQuote(load<u8>(field)) + DATE_SIZE + 1;
  return (load<u32>(time, 2) & 0xff0000ff) === (Character.Colon | (Character.Colon << 24));
}

/** The widths of the rows so far. They are in memory, so that the loop over fields keeps its registers. */
@unmanaged
class Rows {
  firstWidth: u32;
  lastWidth: u32;
  evenRows: u32;
  /** The label of the present table's first column. */
  firstLabel: u32;
}

const ROWS: Rows = changetype<Rows>(memory.data(offsetof<Rows>(), 8));

function noteRow(rows: Rows, width: u32): void {
  rows.evenRows = width === rows.lastWidth ? rows.evenRows + 1 : 0;
  rows.lastWidth = width;
  if (rows.evenRows !== ROWS_OF_A_TABLE || width === 0) return;
  if (rows.firstWidth === 0) rows.firstWidth = width;
  rows.firstLabel = ((width - rows.firstWidth) * LABELS_PER_TABLE) % (1 << LABEL_BITS);
}

/** Whether a field is short, unquoted and not the last of its row. The test for both quotes also fails `#` and `&`. */
function isPlain(field: usize, at: usize, separator: u32): bool {
  if (at - field >= DATE_AND_TIME_SIZE || (load<u8>(field) | 5) === Character.Apostrophe) return false;
  return load<u8>(at) === separator && load<u8>(at, 1) !== BETWEEN_TUPLES >> 16;
}

/** `start` is that of a row. Returns the count of fields. */
export function tokenizeDelimited(base: usize, start: usize, end: usize, separator: u32, lineEnd: u32): u32 {
  const separators = splat(separator);
  const lineEnds = splat(lineEnd);
  let count: u32 = 0;
  let column: u32 = 0;
  let field = start;
  let quotedUpTo: usize = 0;
  memory.fill(changetype<usize>(ROWS), 0, offsetof<Rows>());

  for (let stretch = start; stretch < end && count < MAX_VALUES; stretch += STRETCH) {
    let marks = inline.always(maskOfEither(stretch, separators, lineEnds)) & before(end - 1, stretch);
    while (marks !== 0) {
      const at = stretch + <usize>ctz(marks);
      marks &= marks - 1;
      if (inline.always(isPlain(field, at, separator))) {
        count = addField(count, field - base, at - field, ROWS.firstLabel + column);
        column = min(column + 1, MAX_COLUMNS - 1);
        field = at + 1;
        continue;
      }
      if (isQuote(load<u8>(field))) {
        if (quotedUpTo < field) quotedUpTo = inline.always(closingQuote(field, end, separator));
        if (at < quotedUpTo) continue;
      }
      const around = load<u32>(at - 1) & 0xffffff;
      const endsRow = <i32>(load<u8>(at) === lineEnd) | <i32>(around === BETWEEN_TUPLES);
      let fieldEnd = at;
      if (endsRow) fieldEnd -= <usize>(at > field && (around & 0xff) === Character.Return);
      if (fieldEnd - field >= DATE_AND_TIME_SIZE && inline.always(hasTimeOfDay(field))) {
        const dateSize = DATE_SIZE + <usize>isQuote(load<u8>(field));
        count = addField(count, field - base, dateSize, ROWS.firstLabel + MAX_COLUMNS + column);
        field += dateSize + 1;
      }
      if (!endsRow || column > 0 || fieldEnd > field)
        count = addField(count, field - base, fieldEnd - field, ROWS.firstLabel + column);
      if (endsRow) inline.always(noteRow(ROWS, column));
      column = endsRow ? 0 : min(column + 1, MAX_COLUMNS - 1);
      field = at + 1;
    }
  }
  return count;
}

/** After the first line end, if one is near. What is before it may be the rest of a row, or a header. */
export function firstRow(start: usize, end: usize, lineEnd: u32): usize {
  const limit = start + (end - start) / 2;
  const at = findByte(start, limit, splat(lineEnd));
  return load<u8>(at) === lineEnd ? at + 1 : start + 1;
}
