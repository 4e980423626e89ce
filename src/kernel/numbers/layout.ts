// How a block is taken as records. It lies in memory just as it does at the start of a payload, so a
// choice can be kept, brought back, written or read with one copy. See "Records" in docs/format.md.

import { loadU24 } from '../bits/reader';
import { storeU24 } from '../bits/writer';
import { DISTANCE_SIZE, LayoutField, MAX_DISTANCES, MAX_RECORD_SIZE } from '../constants';
import { LAYOUT, SPARE_DIFFERENCES } from './regions';
import { accumulate, differentiate, isWordSize, useWords } from './words';

export function field(name: LayoutField): u32 {
  return load<u8>(name, LAYOUT);
}

export function setField(name: LayoutField, value: u32): void {
  store<u8>(name, <u8>value, LAYOUT);
}

export function layoutSize(): u32 {
  return LayoutField.Distances + field(LayoutField.DistanceCount) * DISTANCE_SIZE;
}

export function distanceAt(index: u32): u32 {
  return loadU24(LAYOUT + LayoutField.Distances + index * DISTANCE_SIZE);
}

export function addDistance(distance: u32): void {
  storeU24(LAYOUT + layoutSize(), distance);
  setField(LayoutField.DistanceCount, field(LayoutField.DistanceCount) + 1);
}

export function isValidLayout(): bool {
  const recordSize = field(LayoutField.RecordSize);
  const wordSize = field(LayoutField.WordSize);
  const count = field(LayoutField.DistanceCount);
  if (recordSize === 0 || recordSize > <u32>MAX_RECORD_SIZE || count > <u32>MAX_DISTANCES) return false;
  if (!isWordSize(wordSize) || field(LayoutField.IsBigEndian) > 1 || field(LayoutField.Phase) >= wordSize) return false;
  for (let index: u32 = 0; index < count; index++) {
    if (distanceAt(index) === 0 || distanceAt(index) % wordSize !== 0) return false;
  }
  return true;
}

export function useLayoutWords(): void {
  useWords(field(LayoutField.WordSize), field(LayoutField.IsBigEndian) !== 0);
}

/** Takes the layout's differences, of which there must be some, or with `undoes` adds them up again. */
export function applyDifferences(start: usize, size: u32, out: usize, undoes: bool): void {
  const count = field(LayoutField.DistanceCount);
  const phase = min(field(LayoutField.Phase), size);
  const wordsSize = size - phase - ((size - phase) % field(LayoutField.WordSize));
  useLayoutWords();

  // The passes take turns in two places, so that the last one ends in `out`. Their order does not matter.
  let from = start + phase;
  for (let index: u32 = 0; index < count; index++) {
    const to = (count - index) % 2 === 1 ? out + phase : SPARE_DIFFERENCES;
    if (undoes) accumulate(from, to, wordsSize, distanceAt(index), index === 0);
    else differentiate(from, to, wordsSize, distanceAt(index), index === count - 1);
    from = to;
  }
  const tail = phase + wordsSize;
  memory.copy(out, start, phase);
  memory.copy(out + tail, start + tail, size - tail);
}
