// The whole numbers of a column, a u64 each in `NUMBERS`. They travel as they are, or as deltas from
// the number some digits before: the last, or where several series take turns, the last of their own.

import { readCount, readPart, writeCount, writePart } from '../parts';
import { readPlanes, widthFor, writePlanes } from '../planes';
import { MAX_DELTA_STRIDE, NUMBERS, PACKED } from '../regions';

/** It holds 16 digits, or their delta. */
const MAX_WIDTH: u32 = 7;
const NUMBER_SIZE: usize = sizeof<u64>();
const PROBES: u32 = 24;

function numberAt(index: i32): u64 {
  return load<u64>(NUMBERS + index * NUMBER_SIZE);
}

function setNumber(index: i32, number: u64): void {
  store<u64>(NUMBERS + index * NUMBER_SIZE, number);
}

export function bitsBetween(first: u32, second: u32): u32 {
  return 64 - <u32>clz(abs(<i64>(numberAt(first) - numberAt(second))));
}

/** The bits by which some numbers differ from those `stride` before them, around the column's start if need be. */
function bitsAtStride(count: u32, stride: u32): u32 {
  const step = count / PROBES + 1;
  let bits: u32 = 0;
  for (let index = step / 2; index < count; index += step) {
    bits += bitsBetween(index, index + select<u32>(count, 0, index < stride) - stride);
  }
  return bits;
}

/** Or 0, if the numbers are not clearly nearer at any stride than across a third of the column. */
function chooseStride(count: u32): u32 {
  let best: u32 = 0;
  let toBeat = <i32>(bitsAtStride(count, count / 3) - PROBES);
  for (let stride: u32 = 1; stride <= MAX_DELTA_STRIDE && stride < count / 4 && toBeat > 0; stride++) {
    const bits = <i32>bitsAtStride(count, stride);
    if (bits >= toBeat - <i32>(stride > 1 ? PROBES * 2 : 0)) continue;
    best = stride;
    toBeat = bits;
  }
  return best;
}

/** Makes each its delta, with 0, -1, 1, -2 as 0, 1, 2, 3. Returns all of their bits together. */
function encodeDeltas(count: u32, stride: u32, base: u64): u64 {
  for (let index = -(<i32>stride); index < 0; index++) setNumber(index, base);
  let allBits: u64 = 0;
  for (let index = <i32>count - 1; index >= 0; index--) {
    const delta = <i64>(numberAt(index) - numberAt(index - stride));
    const zigzag = <u64>((delta << 1) ^ (delta >> 63));
    setNumber(index, zigzag);
    allBits |= zigzag;
  }
  return allBits;
}

export function writeNumbers(count: u32): void {
  const stride = chooseStride(count);
  let allBits: u64 = 0;
  writeCount(stride);
  if (stride > 0) {
    writePart(NUMBERS, MAX_WIDTH, false);
    allBits = encodeDeltas(count, stride, numberAt(0));
  } else {
    for (let index: u32 = 0; index < count; index++) allBits |= numberAt(index);
  }
  const width = widthFor(allBits);
  for (let index: u32 = 0; index < count; index++) store<u64>(index * width, numberAt(index), PACKED);
  writePlanes(count, width);
}

function packedAt(index: u32, width: u32): u64 {
  return load<u64>(index * width, PACKED) & (((<u64>1) << (8 * width)) - 1);
}

function unzigzag(zigzag: u64): u64 {
  return (zigzag >> 1) ^ -(zigzag & 1);
}

export function readNumbers(count: u32): void {
  const stride = readCount(MAX_DELTA_STRIDE);
  setNumber(0, 0);
  if (stride > 0) readPart(NUMBERS, MAX_WIDTH);
  let last = numberAt(0);
  for (let index = -(<i32>stride); index < 0; index++) setNumber(index, last);

  const width = readPlanes(count, MAX_WIDTH);
  for (let index: u32 = 0; index < count; index++) {
    const packed = packedAt(index, width);
    if (stride > 1) last = numberAt(index - stride);
    last = stride > 0 ? last + unzigzag(packed) : packed;
    setNumber(index, last);
  }
}
