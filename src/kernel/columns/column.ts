// What both directions know of a column. The encoder's own facts are in predictors/findings.ts, and the decoder's in
// report.ts.

import { COLUMN_SIZE, COLUMNS, KEYS, LIST_SIZE, LISTS, MAX_COLUMNS } from './regions';
import { VALUE_SIZE, Values } from './values';

export enum ColumnState {
  Waiting = 0,
  /** Its sources are being written, so it cannot be one of theirs. */
  Started = 1,
  Done = 2,
}

/** A view of `COLUMNS`. Number 0 stands before the first placeholder, and has no values. */
@unmanaged
export class Column extends Values {
  /** What last followed a value of it in the template: a literal, and then a value of the column at `next`. */
  literal: usize;
  literalSize: usize;
  next: usize;
  /** Goes through its list as the template is extracted or filled. */
  cursor: usize;
  number: u32;
  state: ColumnState;
  /** A u16 for each value, with a zero before them. They are its dictionary's indexes, if it has `entries`. */
  keys: usize;
  hasDictionary: bool;
  hasKeys: bool;
  entries: u32;
}

export function columnAt(number: u32): Column {
  assert(number <= MAX_COLUMNS);
  return changetype<Column>(COLUMNS + number * COLUMN_SIZE);
}

/** Empties column 0 and so many more. */
export function clearColumns(columns: u32, base: usize, terminator: u32): void {
  memory.fill(COLUMNS, 0, (columns + 1) * COLUMN_SIZE);
  for (let number: u32 = 0; number <= columns; number++) {
    const column = columnAt(number);
    column.number = number;
    column.base = base;
    column.terminator = terminator;
    column.literal = column.list = column.cursor = LISTS;
    column.next = COLUMNS;
    column.keys = KEYS;
  }
}

/** The u16 before the keys is the key of row 0, and what the first index follows. */
export function placeKeys(column: Column, keys: usize): void {
  column.keys = keys;
  store<u16>(keys - sizeof<u16>(), 0);
}

/** Gives a column room for its values and keys, after those of `last`. */
export function placeColumn(column: Column, count: u32, last: Column): void {
  assert(last.list + (last.count + count) * VALUE_SIZE <= LISTS + LIST_SIZE);
  column.count = count;
  column.list = column.cursor = last.list + last.count * VALUE_SIZE;
  placeKeys(column, last.keys + (last.count + 1) * sizeof<u16>());
}

if (offsetof<Column>() > COLUMN_SIZE) ERROR('A column does not fit its place.');
