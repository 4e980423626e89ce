// Sorts the suffixes of a text in linear time by induced sorting (SA-IS: Nong, Zhang and Chan).
//
// A suffix "rises" if it is smaller than the one after it, and otherwise "falls". The last one
// falls, because the empty suffix is the smallest. A "valley" is a rising suffix after a falling
// one. With the valleys in order, one pass to the right places every falling suffix and one pass
// to the left every rising one. The valleys are put in order by the same two passes on the pieces
// between them and, where pieces tie, by sorting a text of the pieces' ranks, at most half as long.
//
// No array of types is kept: a slot's sign bit says that the suffix before its own rises.
// `T` is the letter: a byte at the top, a rank below. All levels share `SUFFIXES` and `BUCKETS`.

import { BUCKETS, SUFFIXES } from './regions';

const AFTER_RISE: i32 = i32.MIN_VALUE;
const SLOT: usize = sizeof<i32>();
/** A bucket is the range of slots for one first letter: its size, then a cursor into it. */
const BUCKET_SIZES: usize = BUCKETS;
const BUCKET_CURSORS: usize = BUCKETS + SLOT;
const BUCKET: usize = 2 * SLOT;

function letterAt<T>(text: usize, index: i32): i32 {
  return <i32>load<T>(text + <usize>index * sizeof<T>());
}

export function slotAt(index: i32): i32 {
  return load<i32>(<usize>index * SLOT, SUFFIXES);
}

function setSlot(index: i32, value: i32): void {
  store<i32>(<usize>index * SLOT, value, SUFFIXES);
}

function clearSlots(start: i32, end: i32): void {
  memory.fill(SUFFIXES + <usize>start * SLOT, 0, <usize>(end - start) * SLOT);
}

function measureBuckets<T>(text: usize, size: i32, letters: i32): void {
  memory.fill(BUCKETS, 0, <usize>letters * BUCKET);
  for (let index = 0; index < size; index++) {
    const bucket = <usize>letterAt<T>(text, index) * BUCKET;
    store<i32>(bucket, load<i32>(bucket, BUCKET_SIZES) + 1, BUCKET_SIZES);
  }
}

function resetCursors(letters: i32, toEnds: bool): void {
  let start = 0;
  for (let bucket: usize = 0; bucket < <usize>letters * BUCKET; bucket += BUCKET) {
    const end = start + load<i32>(bucket, BUCKET_SIZES);
    store<i32>(bucket, toEnds ? end : start, BUCKET_CURSORS);
    start = end;
  }
}

function putAtFront(letter: i32, value: i32): void {
  const slot = load<i32>(<usize>letter * BUCKET, BUCKET_CURSORS);
  store<i32>(<usize>letter * BUCKET, slot + 1, BUCKET_CURSORS);
  setSlot(slot, value);
}

function putAtBack(letter: i32, value: i32): void {
  const slot = load<i32>(<usize>letter * BUCKET, BUCKET_CURSORS) - 1;
  store<i32>(<usize>letter * BUCKET, slot, BUCKET_CURSORS);
  setSlot(slot, value);
}

function placeFalling<T>(text: usize, suffix: i32): void {
  const letter = letterAt<T>(text, suffix);
  const isAfterRise = <i32>(suffix > 0) & <i32>(letterAt<T>(text, suffix - 1) < letter);
  putAtFront(letter, suffix | (isAfterRise << 31));
}

function placeRising<T>(text: usize, suffix: i32): void {
  const letter = letterAt<T>(text, suffix);
  const isAfterRise = <i32>(suffix > 0) & <i32>(letterAt<T>(text, suffix - 1) <= letter);
  putAtBack(letter, suffix | (isAfterRise << 31));
}

/** The two passes. With `valleysOnly`, a slot is emptied once it has placed its neighbour. */
function induce<T>(text: usize, size: i32, letters: i32, valleysOnly: bool): void {
  const keep = valleysOnly ? 0 : ~AFTER_RISE;

  resetCursors(letters, false);
  placeFalling<T>(text, size - 1);
  for (let index = 0; index < size; index++) {
    const value = slotAt(index);
    if (value <= 0) continue;
    setSlot(index, value & keep);
    inline.always(placeFalling<T>(text, value - 1));
  }

  resetCursors(letters, true);
  for (let index = size - 1; index >= 0; index--) {
    const value = slotAt(index);
    if (value >= 0) continue;
    setSlot(index, value & keep);
    inline.always(placeRising<T>(text, (value & ~AFTER_RISE) - 1));
  }
}

/** Lists the valleys, in text order, in the slots that end at `size`. Returns their number. */
function listValleys<T>(text: usize, size: i32): i32 {
  let slot = size - 1;
  let nextRises = 0;
  for (let index = size - 2; index >= 0; index--) {
    const rises = <i32>(letterAt<T>(text, index) < letterAt<T>(text, index + 1) + nextRises);
    // Written every time and kept only for a valley, since a branch here could not be predicted.
    setSlot(slot, index + 1);
    slot -= nextRises & ~rises;
    nextRises = rises;
  }
  return size - 1 - slot;
}

/** Leaves the valleys in the first slots, ordered by their pieces. Returns their number. */
function sortPieces<T>(text: usize, size: i32, letters: i32): i32 {
  const valleys = listValleys<T>(text, size);
  // The list moves aside, past the buckets, because the passes need every slot.
  const list = valleyList(letters);
  memory.copy(list, SUFFIXES + <usize>(size - valleys) * SLOT, <usize>valleys * SLOT);
  clearSlots(0, size);
  resetCursors(letters, true);
  for (let index = 0; index < valleys; index++) {
    const valley = letterAt<i32>(list, index);
    putAtBack(letterAt<T>(text, valley), valley);
  }
  induce<T>(text, size, letters, true);

  for (let index = 0, kept = 0; index < size; index++) {
    const value = slotAt(index);
    setSlot(kept, value);
    kept += <i32>(value !== 0);
  }
  return valleys;
}

function valleyList(letters: i32): usize {
  return BUCKETS + <usize>letters * BUCKET;
}

function isSameBytes(first: usize, second: usize, size: usize): bool {
  let at: usize = 0;
  for (; at + 8 < size; at += 8) {
    if (load<u64>(first + at) !== load<u64>(second + at)) return false;
  }
  const difference = load<u64>(first + at) ^ load<u64>(second + at);
  return <usize>ctz(difference) >= (size - at) * 8;
}

/** Writes the reduced text, a rank for each piece, to the last slots. Returns how many ranks. */
function rankPieces<T>(text: usize, size: i32, letters: i32, valleys: i32): i32 {
  // Valleys are at least two apart, so half of a valley's place is a slot of its own. It holds the
  // piece's length and then its rank. The last piece runs into the end and equals no other.
  const list = valleyList(letters);
  for (let index = 0; index < valleys; index++) {
    const valley = letterAt<i32>(list, index);
    const length = index + 1 < valleys ? letterAt<i32>(list, index + 1) - valley + 1 : 0;
    setSlot(valleys + (valley >> 1), length);
  }

  let ranks = 0;
  let previous: usize = text;
  let previousLength = -1;
  for (let index = 0; index < valleys; index++) {
    const valley = slotAt(index);
    const piece = text + <usize>valley * sizeof<T>();
    const length = slotAt(valleys + (valley >> 1));
    const isTie = <i32>(length === previousLength) & <i32>isSameBytes(piece, previous, <usize>length * sizeof<T>());
    ranks += isTie ^ 1;
    setSlot(valleys + (valley >> 1), ranks - 1);
    previous = piece;
    previousLength = length;
  }

  for (let index = valleys - 1; index >= 0; index--) {
    setSlot(size - valleys + index, slotAt(valleys + (letterAt<i32>(list, index) >> 1)));
  }
  return ranks;
}

/** Leaves the start of each suffix of the text, in order, in the first `size` slots. */
export function sortSuffixes<T>(text: usize, size: i32, letters: i32): void {
  measureBuckets<T>(text, size, letters);
  const valleys = sortPieces<T>(text, size, letters);
  const ranks = rankPieces<T>(text, size, letters, valleys);

  if (ranks < valleys) {
    sortSuffixes<i32>(SUFFIXES + <usize>(size - valleys) * SLOT, valleys, ranks);
    listValleys<T>(text, size);
    for (let index = 0; index < valleys; index++) {
      setSlot(index, slotAt(size - valleys + slotAt(index)));
    }
    measureBuckets<T>(text, size, letters);
  }

  clearSlots(valleys, size);
  resetCursors(letters, true);
  for (let index = valleys - 1; index >= 0; index--) {
    const valley = slotAt(index);
    setSlot(index, 0);
    putAtBack(letterAt<T>(text, valley), valley);
  }
  induce<T>(text, size, letters, false);
}
