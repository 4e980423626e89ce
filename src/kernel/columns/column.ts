// What is known of each column, and which keys get one.

import { addToCount, countOf } from '../huffman/histogram';
import { COLUMN_SIZE, COLUMNS, FULL_KEYS, KEY_BITS, KEY_COLUMNS, KEY_COUNTS, LISTS, MAX_COLUMNS } from './regions';
import { keyAt } from './tokenizers/fields';
import { VALUE_SIZE } from './values';

/** A key with fewer values does not pay for a column. They stay in the template. */
const MIN_VALUES: u32 = 16;

/** A view of `COLUMNS`. Number 0 stands before the first placeholder, and has no values. */
@unmanaged
export class Column {
  /** Its values lie in `LISTS`, and `cursor` goes from the one end to the other. */
  list: usize;
  listEnd: usize;
  cursor: usize;
  /** What last followed a value of it: a literal, and then a value of the column at `next`. */
  literal: usize;
  literalSize: usize;
  next: usize;
  /** About what it takes of the payload. Only a decoder knows. */
  codedSize: usize;
}

export function columnAt(number: u32): Column {
  return changetype<Column>(COLUMNS + number * COLUMN_SIZE);
}

/** Its list follows that of the column before it. */
export function startColumn(number: u32, count: u32): Column {
  const column = columnAt(number);
  column.list = number === 0 ? LISTS : columnAt(number - 1).listEnd;
  column.listEnd = column.list + count * VALUE_SIZE;
  column.cursor = column.list;
  column.literal = LISTS;
  column.literalSize = 0;
  column.next = COLUMNS;
  return column;
}

export function columnOfKey(key: u32): u32 {
  return load<u8>(key, KEY_COLUMNS);
}

function fullKeyAt(index: u32): u32 {
  return load<u16>(index * sizeof<u16>(), FULL_KEYS);
}

/** Lists the keys that have enough values in `FULL_KEYS`, and returns their number. */
function countKeys(fields: u32): u32 {
  memory.fill(KEY_COUNTS, 0, sizeof<u32>() << KEY_BITS);
  let fullKeys: u32 = 0;
  for (let index: u32 = 0; index < fields; index++) {
    const key = keyAt(index);
    addToCount(KEY_COUNTS, key, 1);
    if (countOf(KEY_COUNTS, key) === MIN_VALUES) store<u16>(fullKeys++ * sizeof<u16>(), <u16>key, FULL_KEYS);
  }
  return fullKeys;
}

function keysWith(values: u32, fullKeys: u32): u32 {
  let keys: u32 = 0;
  for (let index: u32 = 0; index < fullKeys; index++) keys += <u32>(countOf(KEY_COUNTS, fullKeyAt(index)) >= values);
  return keys;
}

/** Gives the fullest keys a column each, and returns how many. */
export function assignColumns(fields: u32): u32 {
  const fullKeys = countKeys(fields);
  let least = MIN_VALUES;
  while (keysWith(least * 2, fullKeys) > MAX_COLUMNS) least *= 2;
  // Those with twice the least all fit. The others share what is left.
  let spare = <i32>(MAX_COLUMNS - keysWith(least * 2, fullKeys));

  memory.fill(KEY_COLUMNS, 0, 1 << KEY_BITS);
  startColumn(0, 0);
  let columns: u32 = 0;
  for (let index: u32 = 0; index < fullKeys; index++) {
    const count = countOf(KEY_COUNTS, fullKeyAt(index));
    if (count < least || (count < least * 2 && spare-- <= 0)) continue;
    store<u8>(fullKeyAt(index), <u8>(columns + 1), KEY_COLUMNS);
    startColumn(++columns, count);
  }
  return columns;
}
