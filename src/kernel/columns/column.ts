// What is known of each column.

import { Predictor } from '../constants';
import { COLUMN_SIZE, COLUMNS, ENTRY_LISTS, KEYS, LIST_SIZE, LISTS, MAX_COLUMNS } from './regions';
import { VALUE_SIZE } from './values';

export enum ColumnState {
  Waiting = 0,
  /** Its sources are being written, so it cannot be one of theirs. */
  Started = 1,
  Done = 2,
}

/** A view of `COLUMNS`. Number 0 stands before the first placeholder, and has no values. */
@unmanaged
export class Column {
  /** What last followed a value of it: a literal, and then a value of the column at `next`. */
  literal: usize;
  literalSize: usize;
  next: usize;
  /** Its values lie in `LISTS`, and `cursor` goes from the one end to the other. */
  cursor: usize;
  list: usize;
  count: u32;
  number: u32;
  state: ColumnState;
  /** A u16 for each value, with a zero before them. They are its dictionary's indexes, if it has `entries`. */
  keys: usize;
  hasDictionary: bool;
  hasKeys: bool;
  entries: u32;
  /** Where an encoder keeps those. */
  entryList: usize;

  // The encoder's survey. A rate is the share of values that a predictor hits, in 256ths.
  previousRate: u32;
  successorRate: u32;
  /** The best three sources for a lookup, in order, each a `Candidate` whose score is its rate. */
  lookups: u32;
  secondLookup: u32;
  thirdLookup: u32;
  /** The source by which its values share the longest start with an earlier one, likewise. */
  nearest: u32;
  /** The `Link` of each copy. */
  copies: u32;
  secondCopy: u32;
  thirdCopy: u32;

  // The decoder's report.
  predictor: Predictor;
  source: u32;
  codedSize: usize;
  /** Where its first value lies: an address while the template is filled, and then an offset into the text. */
  firstValue: usize;
}

export function columnAt(number: u32): Column {
  assert(number <= MAX_COLUMNS);
  return changetype<Column>(COLUMNS + number * COLUMN_SIZE);
}

export function valueAt(list: usize, row: u32): u32 {
  return load<u32>(list + row * VALUE_SIZE);
}

/** Empties column 0 and so many more. */
export function clearColumns(columns: u32): void {
  memory.fill(COLUMNS, 0, (columns + 1) * COLUMN_SIZE);
  for (let number: u32 = 0; number <= columns; number++) {
    const column = columnAt(number);
    column.number = number;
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

/** Gives a column room for its values and keys, behind those of `last`. */
export function placeColumn(column: Column, count: u32, last: Column): void {
  assert(last.list + (last.count + count) * VALUE_SIZE <= LISTS + LIST_SIZE);
  column.count = count;
  column.list = column.cursor = last.list + last.count * VALUE_SIZE;
  column.entryList = ENTRY_LISTS + (column.list - LISTS);
  placeKeys(column, last.keys + (last.count + 1) * sizeof<u16>());
}
