// What is known of each column, and which labels get one.

import { Predictor } from '../constants';
import { addToCount, countOf } from '../huffman/histogram';
import {
  COLUMN_SIZE,
  COLUMNS,
  ENTRY_LISTS,
  FULL_LABELS,
  KEYS,
  LABEL_BITS,
  LABEL_COLUMNS,
  LABEL_COUNTS,
  LISTS,
  MAX_COLUMNS,
} from './regions';
import { labelAt } from './tokenizers/fields';
import { VALUE_SIZE } from './values';

/** A label with fewer values does not pay for a column. They stay in the template. */
const MIN_VALUES: u32 = 16;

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
  column.count = count;
  column.list = column.cursor = last.list + last.count * VALUE_SIZE;
  column.entryList = ENTRY_LISTS + (column.list - LISTS);
  placeKeys(column, last.keys + (last.count + 1) * sizeof<u16>());
}

export function columnOfLabel(label: u32): u32 {
  return load<u16>(label * sizeof<u16>(), LABEL_COLUMNS);
}

function fullLabelAt(index: u32): u32 {
  return load<u16>(index * sizeof<u16>(), FULL_LABELS);
}

/** Lists the labels that have enough values in `FULL_LABELS`, and returns their number. */
function countLabels(fields: u32): u32 {
  memory.fill(LABEL_COUNTS, 0, sizeof<u32>() << LABEL_BITS);
  let fullLabels: u32 = 0;
  for (let index: u32 = 0; index < fields; index++) {
    const label = labelAt(index);
    addToCount(LABEL_COUNTS, label, 1);
    if (countOf(LABEL_COUNTS, label) === MIN_VALUES) store<u16>(fullLabels++ * sizeof<u16>(), <u16>label, FULL_LABELS);
  }
  return fullLabels;
}

function labelsWith(values: u32, fullLabels: u32): u32 {
  let labels: u32 = 0;
  for (let index: u32 = 0; index < fullLabels; index++)
    labels += <u32>(countOf(LABEL_COUNTS, fullLabelAt(index)) >= values);
  return labels;
}

/** Gives the fullest labels a column each, and returns how many. */
export function assignColumns(fields: u32): u32 {
  const fullLabels = countLabels(fields);
  let least = MIN_VALUES;
  while (labelsWith(least * 2, fullLabels) > MAX_COLUMNS) least *= 2;
  // Those with twice the least all fit. The others share what is left.
  let spare = <i32>(MAX_COLUMNS - labelsWith(least * 2, fullLabels));

  memory.fill(LABEL_COLUMNS, 0, sizeof<u16>() << LABEL_BITS);
  clearColumns(min(fullLabels, MAX_COLUMNS));
  let columns: u32 = 0;
  for (let index: u32 = 0; index < fullLabels; index++) {
    const count = countOf(LABEL_COUNTS, fullLabelAt(index));
    if (count < least || (count < least * 2 && spare-- <= 0)) continue;
    store<u16>(fullLabelAt(index) * sizeof<u16>(), <u16>++columns, LABEL_COLUMNS);
    placeColumn(columnAt(columns), count, columnAt(columns - 1));
  }
  return columns;
}
