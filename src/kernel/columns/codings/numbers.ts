// The whole numbers of a column, a u64 each in `NUMBERS`. They travel as they are, or as differences from
// the number some places before: the last, or where several series take turns, the last of their own.

import { putCount, putPart, takeCount, takePart } from '../parts';
import { putPlanes, takePlanes, widthFor } from '../planes';
import { MAX_LAG, NUMBERS, PACKED } from '../regions';

/** It holds 16 digits, or their difference. */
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

/** The bits by which some numbers differ from those `lag` before them, around the column's start if need be. */
function bitsAtLag(count: u32, lag: u32): u32 {
  const step = count / PROBES + 1;
  let bits: u32 = 0;
  for (let index = step / 2; index < count; index += step) {
    bits += bitsBetween(index, index + select<u32>(count, 0, index < lag) - lag);
  }
  return bits;
}

/** Or 0, if the numbers are not clearly nearer at any lag than across a third of the column. */
function chooseLag(count: u32): u32 {
  let best: u32 = 0;
  let toBeat = <i32>(bitsAtLag(count, count / 3) - PROBES);
  for (let lag: u32 = 1; lag <= MAX_LAG && lag < count / 4 && toBeat > 0; lag++) {
    const bits = <i32>bitsAtLag(count, lag);
    if (bits >= toBeat - <i32>(lag > 1 ? PROBES * 2 : 0)) continue;
    best = lag;
    toBeat = bits;
  }
  return best;
}

/** Makes each its difference, with 0, -1, 1, -2 as 0, 1, 2, 3. Returns all of their bits together. */
function takeDifferences(count: u32, lag: u32, base: u64): u64 {
  for (let index = -(<i32>lag); index < 0; index++) setNumber(index, base);
  let allBits: u64 = 0;
  for (let index = <i32>count - 1; index >= 0; index--) {
    const difference = <i64>(numberAt(index) - numberAt(index - lag));
    const folded = <u64>((difference << 1) ^ (difference >> 63));
    setNumber(index, folded);
    allBits |= folded;
  }
  return allBits;
}

export function putNumbers(count: u32): void {
  const lag = chooseLag(count);
  let allBits: u64 = 0;
  putCount(lag);
  if (lag > 0) {
    putPart(NUMBERS, MAX_WIDTH, false);
    allBits = takeDifferences(count, lag, numberAt(0));
  } else {
    for (let index: u32 = 0; index < count; index++) allBits |= numberAt(index);
  }
  const width = widthFor(allBits);
  for (let index: u32 = 0; index < count; index++) store<u64>(index * width, numberAt(index), PACKED);
  putPlanes(count, width);
}

function packedAt(index: u32, width: u32): u64 {
  return load<u64>(index * width, PACKED) & (((<u64>1) << (8 * width)) - 1);
}

function unfolded(folded: u64): u64 {
  return (folded >> 1) ^ -(folded & 1);
}

export function takeNumbers(count: u32): void {
  const lag = takeCount(MAX_LAG);
  setNumber(0, 0);
  if (lag > 0) takePart(NUMBERS, MAX_WIDTH);
  let last = numberAt(0);
  for (let index = -(<i32>lag); index < 0; index++) setNumber(index, last);

  const width = takePlanes(count, MAX_WIDTH);
  for (let index: u32 = 0; index < count; index++) {
    const packed = packedAt(index, width);
    if (lag > 1) last = numberAt(index - lag);
    last = lag > 0 ? last + unfolded(packed) : packed;
    setNumber(index, last);
  }
}
