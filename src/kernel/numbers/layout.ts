// How a block is taken as records. It lies in memory just as it does at the start of a payload, so a
// choice can be kept, brought back, written or read with one copy. See "Records" in docs/format.md.

import { loadU24 } from '../bits/reader';
import { storeU24 } from '../bits/writer';
import { LayoutField, MAX_RECORD_SIZE, MAX_STRIDES, STRIDE_SIZE } from '../constants';
import { decodeDeltas, encodeDeltas, isWordSize, useWords } from './delta';
import { LAYOUT, SPARE_DELTAS } from './regions';

export function field(name: LayoutField): u32 {
  return load<u8>(name, LAYOUT);
}

export function setField(name: LayoutField, value: u32): void {
  store<u8>(name, <u8>value, LAYOUT);
}

export function layoutSize(): u32 {
  return LayoutField.Strides + field(LayoutField.StrideCount) * STRIDE_SIZE;
}

export function strideAt(index: u32): u32 {
  return loadU24(LAYOUT + LayoutField.Strides + index * STRIDE_SIZE);
}

export function addStride(stride: u32): void {
  storeU24(LAYOUT + layoutSize(), stride);
  setField(LayoutField.StrideCount, field(LayoutField.StrideCount) + 1);
}

export function isValidLayout(): bool {
  const recordSize = field(LayoutField.RecordSize);
  const wordSize = field(LayoutField.WordSize);
  const count = field(LayoutField.StrideCount);
  if (recordSize === 0 || recordSize > <u32>MAX_RECORD_SIZE || count > <u32>MAX_STRIDES) return false;
  if (!isWordSize(wordSize) || field(LayoutField.IsBigEndian) > 1 || field(LayoutField.Phase) >= wordSize) return false;
  for (let index: u32 = 0; index < count; index++) {
    if (strideAt(index) === 0 || strideAt(index) % wordSize !== 0) return false;
  }
  return true;
}

export function useLayoutWords(): void {
  useWords(field(LayoutField.WordSize), field(LayoutField.IsBigEndian) !== 0);
}

/** Takes the layout's deltas, of which there must be some, or with `undoes` adds them up again. */
export function applyDeltas(start: usize, size: u32, out: usize, undoes: bool): void {
  const count = field(LayoutField.StrideCount);
  const phase = min(field(LayoutField.Phase), size);
  const wordsSize = size - phase - ((size - phase) % field(LayoutField.WordSize));
  useLayoutWords();

  // The passes alternate between two buffers, so that the last one ends in `out`. Their order does not matter.
  let from = start + phase;
  for (let index: u32 = 0; index < count; index++) {
    const to = (count - index) % 2 === 1 ? out + phase : SPARE_DELTAS;
    if (undoes) decodeDeltas(from, to, wordsSize, strideAt(index), index === 0);
    else encodeDeltas(from, to, wordsSize, strideAt(index), index === count - 1);
    from = to;
  }
  const tail = phase + wordsSize;
  memory.copy(out, start, phase);
  memory.copy(out + tail, start + tail, size - tail);
}
