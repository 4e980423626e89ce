// A column as its different values, the entries, and an index for each value. The entries are in the order of their
// first use, as text or as digits.

import { Predictor } from '../../constants';
import { VECTOR } from '../../memory';
import { Column } from '../column';
import { Payload, readCount, writeCount } from '../parts';
import { readIndexes, writeIndexes } from '../predictors/lookup';
import { Link } from '../predictors/sources';
import { ENTRIES, ENTRY_LISTS, ENTRY_TABLE, FINGERPRINTS, KEYS, LINE_ENTRIES, MAX_ENTRIES } from '../regions';
import { hashOfText, MIXER } from '../tokenizers/fields';
import { areEqual, firstBytesOfWord, lengthOf, offsetOf, VALUE_SIZE, Values, valueAt, valuesBeside } from '../values';
import { parseScaled, readDigits, writeDigits } from './digits';
import { readText, writeText } from './text';

/** An entry that is not found by then is listed again, so that no input makes the search slow. */
const MAX_PROBES: u32 = 8;
/** After this many entries, a column whose values are nearly all new is given up. */
const ENTRIES_ON_TRIAL: u32 = 512;
const FINGERPRINT_SIZE: usize = 2 * sizeof<u64>();
/** Entries are numbered from 1. */
const ENTRY_LIST: usize = ENTRIES + VALUE_SIZE;

/** Those that the encoder has listed. The lines of a template are no column of the table, and have the number 0. */
export function entriesOf(column: Column): Values {
  // Each column has room for as many as it has keys.
  const list = column.number === 0 ? LINE_ENTRIES : ENTRY_LISTS + (column.keys - KEYS) * (VALUE_SIZE / sizeof<u16>());
  return valuesBeside(column, list, column.entries);
}

function entryAt(index: u32): u32 {
  return load<u32>(index * VALUE_SIZE, ENTRIES);
}

// A fingerprint is two u64s. A value that is shorter than that has an exact one: its bytes, and its length in the last.
// A longer value has a hash, and then ones.

function lowHalf(start: usize, length: usize): u64 {
  return load<u64>(start) & firstBytesOfWord(length);
}

function highHalf(start: usize, length: usize): u64 {
  return (load<u64>(start, 8) & firstBytesOfWord(length - 8)) | ((<u64>length) << 56);
}

function hasFingerprint(index: u32, low: u64, high: u64): bool {
  const at = index * FINGERPRINT_SIZE;
  return ((load<u64>(at, FINGERPRINTS) ^ low) | (load<u64>(at, FINGERPRINTS + 8) ^ high)) === 0;
}

function bucketOf(low: u64, high: u64, bucketMask: u32): u32 {
  return <u32>(((low + rotl<u64>(high, 29)) * MIXER) >> 47) & bucketMask;
}

function isLongEntry(base: usize, value: u32, entry: u32): bool {
  const length = lengthOf(value);
  return lengthOf(entry) === length && inline.always(areEqual(base + offsetOf(value), base + offsetOf(entry), length));
}

/** Finds a value's entry by linear probing, or adds it. */
function indexOf(column: Column, entryList: usize, value: u32, bucketMask: u32): u32 {
  const start = column.base + offsetOf(value);
  const length = lengthOf(value);
  const isLong = length >= FINGERPRINT_SIZE;
  const low = isLong ? inline.always(hashOfText(start, length)) : lowHalf(start, length);
  const high = isLong ? u64.MAX_VALUE : highHalf(start, length);
  let bucket = bucketOf(low, high, bucketMask);
  for (let probes: u32 = 1; ; probes++) {
    const index: u32 = load<u16>(bucket * sizeof<u16>(), ENTRY_TABLE);
    if (index === 0) break;
    if (hasFingerprint(index, low, high) && (!isLong || isLongEntry(column.base, value, valueAt(entryList, index - 1))))
      return index;
    if (probes === MAX_PROBES) break;
    bucket = (bucket + 1) & bucketMask;
  }
  store<u32>(entryList + column.entries * VALUE_SIZE, value);
  const added = ++column.entries;
  assert(added <= MAX_ENTRIES);
  store<u16>(bucket * sizeof<u16>(), <u16>added, ENTRY_TABLE);
  store<u64>(added * FINGERPRINT_SIZE, low, FINGERPRINTS);
  store<u64>(added * FINGERPRINT_SIZE, high, FINGERPRINTS + 8);
  return added;
}

/** Indexes values as long as they are short and in their first bucket. Returns the row of the first that is not. */
function indexKnown(base: usize, list: usize, indexes: usize, from: u32, end: u32, bucketMask: u32): u32 {
  let row = from;
  for (; row < end; row++) {
    const value = valueAt(list, row);
    const length = lengthOf(value);
    if (length >= FINGERPRINT_SIZE) break;
    const low = lowHalf(base + offsetOf(value), length);
    const high = highHalf(base + offsetOf(value), length);
    const index: u32 = load<u16>(bucketOf(low, high, bucketMask) * sizeof<u16>(), ENTRY_TABLE);
    if (!hasFingerprint(index, low, high)) break;
    store<u16>(indexes + row * sizeof<u16>(), <u16>index);
  }
  return row;
}

/** Lists the entries, and gives each value its index as its key. The column gets none if they would be too many. */
export function indexColumn(column: Column): void {
  const count = column.count;
  const list = column.list;
  const indexes = column.keys;
  const entryList = entriesOf(column).list;
  const bucketBits = 33 - clz(min(count, MAX_ENTRIES));
  const bucketMask: u32 = (1 << bucketBits) - 1;
  memory.fill(ENTRY_TABLE, 0, sizeof<u16>() << bucketBits);
  // An empty bucket has the index 0, which no short value may match.
  store<u64>(FINGERPRINTS + 8, u64.MAX_VALUE);
  column.entries = 0;
  const onTrial = min(max(ENTRIES_ON_TRIAL, count / 8), MAX_ENTRIES);
  for (let row: u32 = 0; ; row++) {
    row = indexKnown(column.base, list, indexes, row, count, bucketMask);
    if (row === count) return;
    store<u16>(indexes + row * sizeof<u16>(), <u16>indexOf(column, entryList, valueAt(list, row), bucketMask));
    if (column.entries >= onTrial && (column.entries > row - row / 16 || column.entries === MAX_ENTRIES)) break;
  }
  column.entries = 0;
}

export function writeDictionary(
  payload: Payload,
  column: Column,
  areDigits: bool,
  predictor: Predictor,
  link: Link,
): void {
  const parsed = areDigits ? parseScaled(entriesOf(column)) : null;
  writeCount(payload, parsed ? column.entries : 0);
  if (parsed) writeDigits(payload, parsed, entriesOf(column), Predictor.None, 0);
  else writeText(payload, entriesOf(column));
  writeIndexes(payload, column, predictor, link);
}

export function readDictionary(payload: Payload, column: Column): void {
  const list = column.list;
  const indexes = column.keys;
  const count = column.count;
  const printed = payload.isVersion4 ? readCount(payload, min(count, MAX_ENTRIES)) : 0;
  if (printed > 0) readDigits(payload, column, ENTRY_LIST, printed);
  column.entries = printed > 0 ? printed : readText(payload, ENTRY_LIST, min(count, MAX_ENTRIES), column.terminator);
  readIndexes(payload, column);
  column.hasDictionary = column.hasKeys = true;
  if (payload.hasFailed) return;
  // Four at a time, which may overshoot the list.
  for (let at = indexes, out = list; out < list + count * VALUE_SIZE; at += 4 * sizeof<u16>(), out += VECTOR) {
    store<u32>(out, entryAt(load<u16>(at)));
    store<u32>(out, entryAt(load<u16>(at, 2)), 4);
    store<u32>(out, entryAt(load<u16>(at, 4)), 8);
    store<u32>(out, entryAt(load<u16>(at, 6)), 12);
  }
}
