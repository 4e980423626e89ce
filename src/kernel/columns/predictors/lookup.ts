// A dictionary's indexes, each of which may be predicted: as the index that last came with the same key. The key is
// nothing, the previous index or a source's value. A flag says hit or miss, and only the misses are stored. In those, 0
// stands for the next entry that has not been used yet.

import { Predictor } from '../../constants';
import { BYTE_VALUES, VECTOR } from '../../memory';
import { unzip } from '../../numbers/interleave';
import { Column } from '../column';
import { estimatePlane, estimatePlanes } from '../estimate';
import { failUnless, Payload, readCount, readPart, writeCount, writePart } from '../parts';
import { readPlanes, widthFor, writePlanes } from '../planes';
import {
  ADVANCES,
  FLAGS_SIZE,
  LAST_BY_KEY,
  MAX_ENTRIES,
  MISS_FLAGS,
  MISSES,
  NUMBER_PLANES,
  PACKED,
  PREDICTED_INDEXES,
  PREDICTOR_FLAGS,
  RUN_SHUFFLES,
  SOURCE_KEYS,
} from '../regions';
import { countFlags, flagsAt, flagsSize } from '../sparse';
import { firstBytes, splat } from '../values';
import { align, gatherKeys, Link, readSource, sourceOf, writeSource } from './sources';

const INDEX_SIZE: usize = sizeof<u16>();
/** About what the further parts of a predictor cost, with their code tables. */
const OVERHEAD_BITS: f32 = 64;

// For each byte of flags, a shuffle that gives each of its eight rows the right miss, counted from the first row's.
for (let flags: u32 = 0; flags < BYTE_VALUES; flags++) {
  for (let row: u32 = 0; row < 8; row++) {
    const miss = popcnt(flags & ((2 << row) - 1)) - (flags & 1);
    store<u16>(flags * VECTOR + row * INDEX_SIZE, <u16>(0x0202 * miss + 0x0100), RUN_SHUFFLES);
  }
}

export function indexAt(indexes: usize, row: u32): u32 {
  return load<u16>(indexes + row * INDEX_SIZE);
}

/** Returns each row's key, and forgets what came with those. For a lookup, `ADVANCES` must be filled. */
function startKeys(column: Column, predictor: Predictor, source: Column): usize {
  const count = column.count;
  if (predictor === Predictor.Successor) {
    memory.fill(LAST_BY_KEY, 0, (column.entries + 1) * INDEX_SIZE);
    return column.keys - INDEX_SIZE;
  }
  gatherKeys(source, count);
  // Whichever is less work. The keys of a source without a dictionary may be any u16.
  const keyCount: u32 = source.hasDictionary ? source.entries + 1 : MAX_ENTRIES + 1;
  if (keyCount < 16 * count) memory.fill(LAST_BY_KEY, 0, keyCount * INDEX_SIZE);
  else for (let row: u32 = 0; row < count; row++) store<u16>(indexAt(SOURCE_KEYS, row) * INDEX_SIZE, 0, LAST_BY_KEY);
  return SOURCE_KEYS;
}

/** Compares each index with its prediction, eight at a time. */
function flagMisses(indexes: usize, predictions: usize, count: u32, out: usize): void {
  for (let row: u32 = 0; row < count; row += 8) {
    const hits = i16x8.eq(v128.load(indexes + row * INDEX_SIZE), v128.load(predictions + row * INDEX_SIZE));
    store<u8>(out + row / 8, <u8>(~i16x8.bitmask(hits) & ((1 << min<u32>(count - row, 8)) - 1)));
  }
}

/** Each predictor has flags of its own, so that those of its estimate serve again when it is written. */
function flagsOf(predictor: Predictor): usize {
  return PREDICTOR_FLAGS + (predictor - Predictor.Previous) * FLAGS_SIZE;
}

/** Flags each index that the predictor misses. */
function predictIndexes(column: Column, predictor: Predictor, link: Link): void {
  const indexes = column.keys;
  const count = column.count;
  if (predictor === Predictor.Lookup) align(column.list, count, link);
  if (predictor !== Predictor.Previous) {
    const keys = startKeys(column, predictor, sourceOf(link));
    for (let at: usize = 0; at < count * INDEX_SIZE; at += INDEX_SIZE) {
      const last = <usize>load<u16>(keys + at) * INDEX_SIZE;
      store<u16>(at, load<u16>(last, LAST_BY_KEY), PREDICTED_INDEXES);
      store<u16>(last, load<u16>(indexes + at), LAST_BY_KEY);
    }
  }
  flagMisses(
    indexes,
    predictor === Predictor.Previous ? indexes - INDEX_SIZE : PREDICTED_INDEXES,
    count,
    flagsOf(predictor),
  );
}

/** Fills `PACKED` with the indexes to store, which with a predictor are those that it has flagged. Returns their count. */
function listMisses(column: Column, predictor: Predictor): u32 {
  const indexes = column.keys;
  const count = column.count;
  if (predictor === Predictor.None) {
    memory.copy(PACKED, indexes, count * INDEX_SIZE);
    return count;
  }
  let misses: u32 = 0;
  for (let first: u32 = 0; first < count; first += 64) {
    for (let flags = flagsAt(flagsOf(predictor), first, count); flags !== 0; flags &= flags - 1) {
      store<u16>(misses++ * INDEX_SIZE, <u16>indexAt(indexes, first + <u32>ctz(flags)), PACKED);
    }
  }
  return misses;
}

/** Makes the first use of each entry in `PACKED` a 0. */
function markNewEntries(count: u32, entries: u32): void {
  const end = PACKED + count * INDEX_SIZE;
  for (let at = PACKED, next: u32 = 1; next <= entries && at < end; ) {
    const found = i16x8.bitmask(i16x8.eq(v128.load(at), i16x8.splat(<i16>next)));
    at += ctz(found | 0x100) * INDEX_SIZE;
    if (found === 0) continue;
    store<u16>(at, 0);
    at += INDEX_SIZE;
    next++;
  }
}

/** About the bits that a column's indexes take with this predictor. */
export function estimateIndexes(column: Column, predictor: Predictor, link: Link): f32 {
  const count = column.count;
  const width = widthFor(column.entries);
  // With few entries, their first uses do not show in a sample.
  if (predictor === Predictor.None && column.entries < count / 64)
    return estimatePlanes(column.keys, count, INDEX_SIZE, width);
  if (predictor !== Predictor.None) predictIndexes(column, predictor, link);
  const misses = listMisses(column, predictor);
  markNewEntries(misses, column.entries);
  const bits = estimatePlanes(PACKED, misses, INDEX_SIZE, width);
  if (predictor === Predictor.None) return bits;
  const advanceBits: f32 = predictor === Predictor.Lookup ? estimatePlane(ADVANCES, count, 1) : 0;
  return bits + estimatePlane(flagsOf(predictor), flagsSize(count), 1) + advanceBits + OVERHEAD_BITS;
}

/** `estimateIndexes` must have seen the column with this predictor, and no other column since. */
export function writeIndexes(payload: Payload, column: Column, predictor: Predictor, link: Link): void {
  if (column.entries === 1) {
    writeCount(payload, Predictor.None);
    writePlanes(payload, 0, 0);
    return;
  }
  if (predictor === Predictor.Lookup) align(column.list, column.count, link);
  const misses = listMisses(column, predictor);
  markNewEntries(misses, column.entries);
  writeCount(payload, predictor);
  if (predictor === Predictor.Lookup) writeSource(payload, link, column.count);
  if (predictor !== Predictor.None) writePart(payload, flagsOf(predictor), flagsSize(column.count), false);
  const width = widthFor(column.entries);
  if (width === 1) unzip(PACKED, PACKED, NUMBER_PLANES, misses);
  writePlanes(payload, misses, width);
}

/** Turns the stored indexes in `PACKED` into entries' numbers at `out`. It may overshoot by a vector. */
function resolve<Stored>(payload: Payload, out: usize, count: u32, entries: u32): void {
  let used: u32 = 0;
  let largest = i16x8.splat(0);
  for (let row: u32 = 0; row < count; row += 8) {
    const stored = sizeof<Stored>() === 1 ? v128.load8x8_u(row, PACKED) : v128.load(row * INDEX_SIZE, PACKED);
    const isRow = firstBytes(min<u32>(count - row, 8) * INDEX_SIZE);
    largest = i16x8.max_u(largest, v128.and(stored, isRow));
    v128.store(out + row * INDEX_SIZE, stored);
    for (let zeros = i16x8.bitmask(v128.and(i16x8.eq(stored, splat(0)), isRow)); zeros !== 0; zeros &= zeros - 1) {
      store<u16>(out + (row + ctz(zeros)) * INDEX_SIZE, <u16>++used);
    }
  }
  failUnless(payload, used === entries && !v128.any_true(i16x8.gt_u(largest, i16x8.splat(<i16>entries))));
}

/** Repeats each of the `MISSES` up to the next. It may overshoot by a vector. */
function fillRuns(payload: Payload, indexes: usize, count: u32): void {
  // The first index has none before it to repeat.
  failUnless(payload, count === 0 || (load<u8>(MISS_FLAGS) & 1) === 1);
  let miss = MISSES - INDEX_SIZE;
  for (let first: u32 = 0; first < count; first += 8) {
    const flags: u32 = load<u8>(first / 8, MISS_FLAGS);
    v128.store(
      indexes + first * INDEX_SIZE,
      i8x16.swizzle(v128.load(miss + (flags & 1) * INDEX_SIZE), v128.load(flags * VECTOR, RUN_SHUFFLES)),
    );
    miss += popcnt(flags) * INDEX_SIZE;
  }
}

/** Fills in the hits between the `MISSES`. */
function fillHits(payload: Payload, indexes: usize, count: u32, keys: usize): void {
  let miss: usize = 0;
  let least: u32 = 1;
  for (let first: u32 = 0; first < count; first += 64) {
    let flags = load<u64>(first / 8, MISS_FLAGS);
    for (
      let at = first * INDEX_SIZE, end = min(first + 64, count) * INDEX_SIZE;
      at < end;
      at += INDEX_SIZE, flags >>= 1
    ) {
      const isMiss = <u32>flags & 1;
      const last = <usize>load<u16>(keys + at) * INDEX_SIZE;
      const index = select<u32>(load<u16>(miss, MISSES), load<u16>(last, LAST_BY_KEY), isMiss);
      miss += isMiss * INDEX_SIZE;
      least = min(least, index);
      store<u16>(last, <u16>index, LAST_BY_KEY);
      store<u16>(indexes + at, <u16>index);
    }
  }
  failUnless(payload, least > 0);
}

/** Fills the column's keys with an index from 1 to its entries for each value, unless the block fails. */
export function readIndexes(payload: Payload, column: Column): void {
  const indexes = column.keys;
  const count = column.count;
  const entries = column.entries;
  const predictor: Predictor = payload.isVersion4 ? readCount(payload, Predictor.Lookup) : Predictor.None;
  const source = predictor === Predictor.Lookup ? readSource(payload, column, predictor, count) : column;
  if (predictor !== Predictor.None) readPart(payload, MISS_FLAGS, flagsSize(count));
  const stored = predictor === Predictor.None ? count : countFlags(MISS_FLAGS, count);
  const out = predictor === Predictor.None ? indexes : MISSES;

  const width = readCount(payload, INDEX_SIZE);
  readPlanes(payload, stored, width);
  if (width === 2) resolve<u16>(payload, out, stored, entries);
  else if (width === 1) resolve<u8>(payload, out, stored, entries);
  else if (failUnless(payload, entries === 1))
    for (let at: usize = 0; at < stored * INDEX_SIZE; at += VECTOR) v128.store(out + at, i16x8.splat(1));

  if (payload.hasFailed || predictor === Predictor.None) return;
  if (predictor === Predictor.Previous) fillRuns(payload, indexes, count);
  else fillHits(payload, indexes, count, startKeys(column, predictor, source));
}
