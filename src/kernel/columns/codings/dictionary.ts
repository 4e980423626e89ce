// A column as its different values, the entries, and an index for each value. Index 0 is the next entry that has not been
// used yet, so a column of mostly new values costs little more than its text.

import { VECTOR } from '../../memory';
import { unzip } from '../../numbers/interleave';
import { failUnless } from '../parts';
import { readPlanes, widthFor, writePlanes } from '../planes';
import { ENTRIES, ENTRY_TABLE, MAX_ENTRIES, NUMBER_PLANES, PACKED } from '../regions';
import { hashOf } from '../tokenizers/fields';
import { areEqual, blockStart, firstBytes, lengthOf, offsetOf, VALUE_SIZE } from '../values';
import { readText, writeText } from './text';

/** A entry that is not found by then is listed again, so that no input makes the search slow. */
const MAX_PROBES: u32 = 8;
/** After this many entries, a column whose values are nearly all new is given up. */
const ENTRIES_ON_TRIAL: u32 = 512;

/** Entries are numbered from 1. */
function entryAt(index: u32): u32 {
  return load<u32>(index * VALUE_SIZE, ENTRIES);
}

function hashOfValue(start: usize, length: usize): u64 {
  let hash = hashOf(v128.and(v128.load(start), firstBytes(length)));
  for (let at = VECTOR; at < length; at += VECTOR) {
    hash = rotl<u64>(hash, 23) + hashOf(v128.and(v128.load(start + at), firstBytes(length - at)));
  }
  return hash;
}

/** Fills `ENTRIES`, and `PACKED` with a u16 for each value. Returns the count of entries, or 0 if there are too many. */
export function findEntries(list: usize, count: u32): u32 {
  const base = blockStart;
  const bucketBits = 33 - clz(min(count, MAX_ENTRIES));
  const bucketMask: u32 = (1 << bucketBits) - 1;
  memory.fill(ENTRY_TABLE, 0, sizeof<u16>() << bucketBits);
  let entries: u32 = 0;
  for (let row: u32 = 0; row < count; row++) {
    const value = load<u32>(list + row * VALUE_SIZE);
    const start = base + offsetOf(value);
    const length = lengthOf(value);
    let bucket = <u32>(inline.always(hashOfValue(start, length)) >> 47) & bucketMask;
    let index: u32 = load<u16>(bucket * sizeof<u16>(), ENTRY_TABLE);
    for (let probes: u32 = 1; index !== 0; probes++) {
      const entry = entryAt(index);
      if (lengthOf(entry) === length && inline.always(areEqual(start, base + offsetOf(entry), length))) break;
      bucket = (bucket + 1) & bucketMask;
      index = probes < MAX_PROBES ? load<u16>(bucket * sizeof<u16>(), ENTRY_TABLE) : 0;
    }
    if (index === 0) {
      const isHopeless = entries >= max(ENTRIES_ON_TRIAL, count / 8) && entries > row - row / 16;
      if (isHopeless || entries === MAX_ENTRIES) return 0;
      store<u32>(++entries * VALUE_SIZE, value, ENTRIES);
      store<u16>(bucket * sizeof<u16>(), <u16>entries, ENTRY_TABLE);
    }
    store<u16>(row * sizeof<u16>(), <u16>index, PACKED);
  }
  return entries;
}

/** Returns false, and sends nothing, if the values are too many or too different. */
export function writeDictionary(list: usize, count: u32): bool {
  const entries = findEntries(list, count);
  if (entries === 0) return false;
  writeText(ENTRIES + VALUE_SIZE, ENTRIES + (1 + entries) * VALUE_SIZE);
  const width = entries === 1 ? 0 : widthFor(entries);
  if (width === 1) unzip(PACKED, PACKED, NUMBER_PLANES, count);
  writePlanes(count, width);
  return true;
}

function lookUp<Index>(list: usize, count: u32, entries: u32): void {
  let used: u32 = 0;
  let largest: u32 = 0;
  for (let row: u32 = 0; row < count; row++) {
    const index = <u32>load<Index>(row * sizeof<Index>(), PACKED);
    used += <u32>(index === 0);
    largest = max(largest, index);
    store<u32>(list + row * VALUE_SIZE, entryAt(select<u32>(index, used, index)));
  }
  failUnless(largest <= entries && used === entries);
}

export function readDictionary(list: usize, count: u32): void {
  const entries = readText(ENTRIES + VALUE_SIZE, min(count, MAX_ENTRIES));
  const width = readPlanes(count, sizeof<u16>());
  if (width === 2) {
    lookUp<u16>(list, count, entries);
  } else if (width === 1) {
    lookUp<u8>(list, count, entries);
  } else if (failUnless(entries === 1)) {
    const entry = i32x4.splat(entryAt(1));
    for (let at: usize = 0; at < count * VALUE_SIZE; at += VECTOR) v128.store(list + at, entry);
  }
}
