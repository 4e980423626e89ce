// SA-IS (Nong, Zhang and Chan): builds a text's suffix array in linear time, by induced sorting.
//
// A suffix is S-type if it is smaller than the one after it, and otherwise L-type. The last is L-type, because the
// empty suffix is the smallest. An LMS suffix is an S-type one after an L-type one. With the LMS suffixes in order, one
// pass to the right induces every L-type suffix and one to the left every S-type one. The LMS suffixes are ordered by
// the same two passes on the LMS substrings between them and, where those tie, by recursion on the text of their ranks,
// which is at most half as long.
//
// No array of types is kept: an entry's sign bit says that the suffix before its own is S-type. `T` is the symbol: a
// byte at the top level, and a rank below. All levels share `SUFFIXES` and `BUCKETS`.

import { BUCKETS, SUFFIXES } from './regions';

const AFTER_S_TYPE: i32 = i32.MIN_VALUE;
const ENTRY: usize = sizeof<i32>();
/** A bucket is the range of entries for one first symbol: its size, then a cursor into it. */
const BUCKET_SIZES: usize = BUCKETS;
const BUCKET_CURSORS: usize = BUCKETS + ENTRY;
const BUCKET: usize = 2 * ENTRY;

function symbolAt<T>(text: usize, index: i32): i32 {
  return <i32>load<T>(text + <usize>index * sizeof<T>());
}

export function entryAt(index: i32): i32 {
  return load<i32>(<usize>index * ENTRY, SUFFIXES);
}

function setEntry(index: i32, value: i32): void {
  store<i32>(<usize>index * ENTRY, value, SUFFIXES);
}

function clearEntries(start: i32, end: i32): void {
  memory.fill(SUFFIXES + <usize>start * ENTRY, 0, <usize>(end - start) * ENTRY);
}

function measureBuckets<T>(text: usize, size: i32, alphabetSize: i32): void {
  memory.fill(BUCKETS, 0, <usize>alphabetSize * BUCKET);
  for (let index = 0; index < size; index++) {
    const bucket = <usize>symbolAt<T>(text, index) * BUCKET;
    store<i32>(bucket, load<i32>(bucket, BUCKET_SIZES) + 1, BUCKET_SIZES);
  }
}

function resetCursors(alphabetSize: i32, toEnds: bool): void {
  let start = 0;
  for (let bucket: usize = 0; bucket < <usize>alphabetSize * BUCKET; bucket += BUCKET) {
    const end = start + load<i32>(bucket, BUCKET_SIZES);
    store<i32>(bucket, toEnds ? end : start, BUCKET_CURSORS);
    start = end;
  }
}

function putAtFront(symbol: i32, value: i32): void {
  const entry = load<i32>(<usize>symbol * BUCKET, BUCKET_CURSORS);
  store<i32>(<usize>symbol * BUCKET, entry + 1, BUCKET_CURSORS);
  setEntry(entry, value);
}

function putAtBack(symbol: i32, value: i32): void {
  const entry = load<i32>(<usize>symbol * BUCKET, BUCKET_CURSORS) - 1;
  store<i32>(<usize>symbol * BUCKET, entry, BUCKET_CURSORS);
  setEntry(entry, value);
}

function induceLType<T>(text: usize, suffix: i32): void {
  const symbol = symbolAt<T>(text, suffix);
  const isAfterSType = <i32>(suffix > 0) & <i32>(symbolAt<T>(text, suffix - 1) < symbol);
  putAtFront(symbol, suffix | (isAfterSType << 31));
}

function induceSType<T>(text: usize, suffix: i32): void {
  const symbol = symbolAt<T>(text, suffix);
  const isAfterSType = <i32>(suffix > 0) & <i32>(symbolAt<T>(text, suffix - 1) <= symbol);
  putAtBack(symbol, suffix | (isAfterSType << 31));
}

/** The two passes. With `valleysOnly`, an entry is emptied once it has placed its neighbour. */
function induce<T>(text: usize, size: i32, alphabetSize: i32, lmsOnly: bool): void {
  const keep = lmsOnly ? 0 : ~AFTER_S_TYPE;

  resetCursors(alphabetSize, false);
  induceLType<T>(text, size - 1);
  for (let index = 0; index < size; index++) {
    const value = entryAt(index);
    if (value <= 0) continue;
    setEntry(index, value & keep);
    inline.always(induceLType<T>(text, value - 1));
  }

  resetCursors(alphabetSize, true);
  for (let index = size - 1; index >= 0; index--) {
    const value = entryAt(index);
    if (value >= 0) continue;
    setEntry(index, value & keep);
    inline.always(induceSType<T>(text, (value & ~AFTER_S_TYPE) - 1));
  }
}

/** Lists the LMS suffixes, in text order, in the entries that end at `size`. Returns their number. */
function listLms<T>(text: usize, size: i32): i32 {
  let entry = size - 1;
  let isNextSType = 0;
  for (let index = size - 2; index >= 0; index--) {
    const isSType = <i32>(symbolAt<T>(text, index) < symbolAt<T>(text, index + 1) + isNextSType);
    // Written every time and kept only for an LMS suffix, since a branch here could not be predicted.
    setEntry(entry, index + 1);
    entry -= isNextSType & ~isSType;
    isNextSType = isSType;
  }
  return size - 1 - entry;
}

/** Leaves the LMS suffixes in the first entries, ordered by their LMS substrings. Returns their number. */
function sortLmsSubstrings<T>(text: usize, size: i32, alphabetSize: i32): i32 {
  const lmsCount = listLms<T>(text, size);
  // The list moves aside, past the buckets, because the passes need every entry.
  const list = lmsList(alphabetSize);
  memory.copy(list, SUFFIXES + <usize>(size - lmsCount) * ENTRY, <usize>lmsCount * ENTRY);
  clearEntries(0, size);
  resetCursors(alphabetSize, true);
  for (let index = 0; index < lmsCount; index++) {
    const lms = symbolAt<i32>(list, index);
    putAtBack(symbolAt<T>(text, lms), lms);
  }
  induce<T>(text, size, alphabetSize, true);

  for (let index = 0, kept = 0; index < size; index++) {
    const value = entryAt(index);
    setEntry(kept, value);
    kept += <i32>(value !== 0);
  }
  return lmsCount;
}

function lmsList(alphabetSize: i32): usize {
  return BUCKETS + <usize>alphabetSize * BUCKET;
}

function isSameBytes(first: usize, second: usize, size: usize): bool {
  let at: usize = 0;
  for (; at + 8 < size; at += 8) {
    if (load<u64>(first + at) !== load<u64>(second + at)) return false;
  }
  const difference = load<u64>(first + at) ^ load<u64>(second + at);
  return <usize>ctz(difference) >= (size - at) * 8;
}

/** Writes the reduced text, a rank for each substring, to the last entries. Returns how many ranks. */
function rankLmsSubstrings<T>(text: usize, size: i32, alphabetSize: i32, lmsCount: i32): i32 {
  // LMS suffixes are at least two apart, so half of one's position is an entry of its own. It holds the
  // substring's length and then its rank. The last substring runs into the end and equals no other.
  const list = lmsList(alphabetSize);
  for (let index = 0; index < lmsCount; index++) {
    const lms = symbolAt<i32>(list, index);
    const length = index + 1 < lmsCount ? symbolAt<i32>(list, index + 1) - lms + 1 : 0;
    setEntry(lmsCount + (lms >> 1), length);
  }

  let ranks = 0;
  let previous: usize = text;
  let previousLength = -1;
  for (let index = 0; index < lmsCount; index++) {
    const lms = entryAt(index);
    const substring = text + <usize>lms * sizeof<T>();
    const length = entryAt(lmsCount + (lms >> 1));
    const isTie = <i32>(length === previousLength) & <i32>isSameBytes(substring, previous, <usize>length * sizeof<T>());
    ranks += isTie ^ 1;
    setEntry(lmsCount + (lms >> 1), ranks - 1);
    previous = substring;
    previousLength = length;
  }

  for (let index = lmsCount - 1; index >= 0; index--) {
    setEntry(size - lmsCount + index, entryAt(lmsCount + (symbolAt<i32>(list, index) >> 1)));
  }
  return ranks;
}

/** Leaves the start of each suffix of the text, in order, in the first `size` entries. */
export function sortSuffixes<T>(text: usize, size: i32, alphabetSize: i32): void {
  measureBuckets<T>(text, size, alphabetSize);
  const lmsCount = sortLmsSubstrings<T>(text, size, alphabetSize);
  const ranks = rankLmsSubstrings<T>(text, size, alphabetSize, lmsCount);

  if (ranks < lmsCount) {
    sortSuffixes<i32>(SUFFIXES + <usize>(size - lmsCount) * ENTRY, lmsCount, ranks);
    listLms<T>(text, size);
    for (let index = 0; index < lmsCount; index++) {
      setEntry(index, entryAt(size - lmsCount + entryAt(index)));
    }
    measureBuckets<T>(text, size, alphabetSize);
  }

  clearEntries(lmsCount, size);
  resetCursors(alphabetSize, true);
  for (let index = lmsCount - 1; index >= 0; index--) {
    const lms = entryAt(index);
    setEntry(index, 0);
    putAtBack(symbolAt<T>(text, lms), lms);
  }
  induce<T>(text, size, alphabetSize, false);
}
