// A column as its different values, the entries, and an index for each value. The entries are in the order of their
// first use, as text or as digits.

import { Predictor } from '../../constants';
import { VECTOR } from '../../memory';
import { Column, valueAt } from '../column';
import { hasFailed, isLinked, readCount, writeCount } from '../parts';
import { readIndexes, writeIndexes } from '../predictors/lookup';
import { Link } from '../predictors/sources';
import { ENTRIES, ENTRY_TABLE, FINGERPRINTS, MAX_ENTRIES } from '../regions';
import { hashOf, MIXER } from '../tokenizers/fields';
import { areEqual, firstBytes, lengthOf, offsetOf, VALUE_SIZE, valueBase } from '../values';
import { parseScaled, readDigits, writeDigits } from './digits';
import { readText, writeText } from './text';

/** An entry that is not found by then is listed again, so that no input makes the search slow. */
const MAX_PROBES: u32 = 8;
/** After this many entries, a column whose values are nearly all new is given up. */
const ENTRIES_ON_TRIAL: u32 = 512;
const MAX_SHORT_LENGTH: usize = 7;
const BATCH_SIZE: u32 = 64;
const BATCH: usize = memory.data(BATCH_SIZE * sizeof<u64>(), 8);
/** Entries are numbered from 1. */
const ENTRY_LIST: usize = ENTRIES + VALUE_SIZE;

function entryAt(index: u32): u32 {
  return load<u32>(index * VALUE_SIZE, ENTRIES);
}

function hashOfLong(start: usize, length: usize): u64 {
  let hash = hashOf(v128.and(v128.load(start), firstBytes(length)));
  for (let at = VECTOR; at < length; at += VECTOR) {
    hash = rotl<u64>(hash, 23) + hashOf(v128.and(v128.load(start + at), firstBytes(length - at)));
  }
  return hash;
}

/** A short value's fingerprint is its bytes and its length, so it needs no comparing. A long one's is a hash. */
function fingerprintOf(start: usize, length: usize): u64 {
  if (length > MAX_SHORT_LENGTH) return inline.always(hashOfLong(start, length)) | 0xff;
  return ((load<u64>(start) << 8) << (56 - 8 * length)) | length;
}

function bucketOf(fingerprint: u64, bucketMask: u32): u32 {
  return <u32>(((fingerprint ^ (fingerprint >> 32)) * MIXER) >> 47) & bucketMask;
}

function isEntry(value: u32, fingerprint: u64, index: u32, entryList: usize): bool {
  if (load<u64>(index * sizeof<u64>(), FINGERPRINTS) !== fingerprint) return false;
  const length = lengthOf(value);
  if (length <= MAX_SHORT_LENGTH) return true;
  const entry = valueAt(entryList, index - 1);
  return (
    lengthOf(entry) === length &&
    inline.always(areEqual(valueBase + offsetOf(value), valueBase + offsetOf(entry), length))
  );
}

/** Lists the entries, and gives each value its index as its key. The column gets none if they would be too many. */
export function indexColumn(column: Column): void {
  const list = column.list;
  const count = column.count;
  const indexes = column.keys;
  const entryList = column.entryList;
  const bucketBits = 33 - clz(min(count, MAX_ENTRIES));
  const bucketMask: u32 = (1 << bucketBits) - 1;
  memory.fill(ENTRY_TABLE, 0, sizeof<u16>() << bucketBits);
  column.entries = 0;
  let entries: u32 = 0;
  for (let first: u32 = 0; first < count; first += BATCH_SIZE) {
    const size = min(BATCH_SIZE, count - first);
    // Hashing has no branch that depends on the table. In a loop of its own, its cache misses overlap.
    for (let row: u32 = 0; row < size; row++) {
      const value = valueAt(list, first + row);
      store<u64>(
        row * sizeof<u64>(),
        inline.always(fingerprintOf(valueBase + offsetOf(value), lengthOf(value))),
        BATCH,
      );
    }
    for (let row: u32 = 0; row < size; row++) {
      const value = valueAt(list, first + row);
      const fingerprint = load<u64>(row * sizeof<u64>(), BATCH);
      let bucket = bucketOf(fingerprint, bucketMask);
      let index: u32 = load<u16>(bucket * sizeof<u16>(), ENTRY_TABLE);
      for (
        let probes: u32 = 1;
        index !== 0 && !inline.always(isEntry(value, fingerprint, index, entryList));
        probes++
      ) {
        bucket = (bucket + 1) & bucketMask;
        index = probes < MAX_PROBES ? load<u16>(bucket * sizeof<u16>(), ENTRY_TABLE) : 0;
      }
      if (index === 0) {
        store<u32>(entryList + entries * VALUE_SIZE, value);
        index = ++entries;
        store<u16>(bucket * sizeof<u16>(), <u16>index, ENTRY_TABLE);
        store<u64>(index * sizeof<u64>(), fingerprint, FINGERPRINTS);
      }
      store<u16>(indexes + (first + row) * sizeof<u16>(), <u16>index);
    }
    const rows = first + size;
    const isHopeless = entries >= max(ENTRIES_ON_TRIAL, count / 8) && entries > rows - rows / 16;
    if (isHopeless || entries + BATCH_SIZE > MAX_ENTRIES) return;
  }
  column.entries = entries;
}

export function writeDictionary(column: Column, areDigits: bool, predictor: Predictor, link: Link): void {
  const parsed = areDigits ? parseScaled(column.entryList, column.entries) : null;
  writeCount(parsed ? column.entries : 0);
  if (parsed) writeDigits(parsed, column.entryList, column.entries, Predictor.None, 0);
  else writeText(column.entryList, column.entries);
  writeIndexes(column, predictor, link);
}

export function readDictionary(column: Column): void {
  const list = column.list;
  const indexes = column.keys;
  const count = column.count;
  const printed = isLinked ? readCount(min(count, MAX_ENTRIES)) : 0;
  if (printed > 0) readDigits(column, ENTRY_LIST, printed);
  column.entries = printed > 0 ? printed : readText(ENTRY_LIST, min(count, MAX_ENTRIES));
  readIndexes(column);
  column.hasDictionary = column.hasKeys = true;
  if (hasFailed) return;
  // Four at a time, which may overshoot the list.
  for (let at = indexes, out = list; out < list + count * VALUE_SIZE; at += 4 * sizeof<u16>(), out += VECTOR) {
    store<u32>(out, entryAt(load<u16>(at)));
    store<u32>(out, entryAt(load<u16>(at, 2)), 4);
    store<u32>(out, entryAt(load<u16>(at, 4)), 8);
    store<u32>(out, entryAt(load<u16>(at, 6)), 12);
  }
}
