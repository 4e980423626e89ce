// Codes the numbers of a column. Each step is taken only where it pays: delta coding at some stride, division by a
// common divisor, and zigzag coding. They then travel as byte planes.
//
// A length class with raw low bits, as in DEFLATE, would be under 1% smaller. So would times as counts of seconds, and
// hexadecimal as bytes, which also need a grammar in the decoder.

import { estimatePlanes } from '../estimate';
import { failUnless, Payload, readCount, readPart, writeCount, writePart } from '../parts';
import { readPlanes, widthFor, writePlanes } from '../planes';
import { MAX_DELTA_STRIDE, NUMBERS, PACKED } from '../regions';
import { bitsOf, NUMBER_SIZE, numberAt, setNumber } from './number-list';

/** It holds 16 digits, or their second-order delta. */
const MAX_WIDTH: u32 = 7;
const MAX_DIVISOR: u32 = (1 << 21) - 1;
/** What is still taken of a larger common divisor, such as a day in milliseconds. */
const ROUND_DIVISOR: u64 = 1_800_000;
const PROBES: u32 = 32;
const FIRST_PROBES: u32 = 8;

/** The bits by which some numbers differ from those `stride` before them, around the column's start if need be. */
function bitsAtStride(count: u32, stride: u32, probes: u32 = PROBES): u32 {
  const step = (count / probes) | 1;
  let bits: u32 = 0;
  for (let probe: u32 = 0, index = step / 2; probe < probes && index < count; probe++, index += step) {
    bits += bitsOf(numberAt(index) - numberAt(index + select<u32>(count, 0, index < stride) - stride));
  }
  return bits;
}

/** Or 0, if the numbers are not clearly nearer at any stride than across a third of the column. */
function chooseStride(count: u32): u32 {
  let best: u32 = 0;
  let toBeat = <i32>(bitsAtStride(count, count / 3) - PROBES);
  for (let stride: u32 = 1; stride <= MAX_DELTA_STRIDE && stride < count / 4 && toBeat > 0; stride++) {
    // A longer stride must save two bits a number, and most are ruled out by a few probes.
    const limit = toBeat - <i32>(stride > 1 ? PROBES * 2 : 0);
    if (stride > 1 && <i32>(bitsAtStride(count, stride, FIRST_PROBES) * (PROBES / FIRST_PROBES)) >= toBeat) continue;
    const bits = <i32>bitsAtStride(count, stride);
    if (bits >= limit) continue;
    best = stride;
    toBeat = bits;
  }
  return best;
}

/** About the bits of a number at the best stride, for comparing two forms of the same numbers. */
export function probeNumbers(count: u32): f32 {
  const stride = chooseStride(count);
  const bits = stride > 0 ? bitsAtStride(count, stride) : bitsAtStride(count, count / 3) - PROBES / 2;
  return <f32>(<i32>bits) / <f32>min(count, PROBES);
}

function gcd(first: u64, second: u64): u64 {
  return second === 0 ? first : gcd(second, first % second);
}

function commonDivisor(count: u32): u32 {
  let divisor: u64 = 0;
  for (let index: u32 = 0; index < count && divisor !== 1; index++) {
    if (numberAt(index) !== 0) divisor = gcd(abs(<i64>numberAt(index)), divisor);
  }
  return <u32>(divisor > MAX_DIVISOR ? gcd(divisor, ROUND_DIVISOR) : max<u64>(divisor, 1));
}

function takeDeltas(count: u32, stride: u32, base: u64): void {
  for (let index = -(<i32>stride); index < 0; index++) setNumber(index, base);
  for (let index = <i32>count - 1; index >= 0; index--) setNumber(index, numberAt(index) - numberAt(index - stride));
}

/** Divides, and zigzag-codes if they have signs: 0, -1, 1, -2 become 0, 1, 2, 3. Returns the largest one's bytes. */
function makeUnsigned(count: u32, divisor: u32, isSigned: bool): u32 {
  let allBits: u64 = 0;
  for (let index: u32 = 0; index < count; index++) {
    let number = <i64>numberAt(index);
    if (divisor > 1) number /= divisor;
    if (isSigned) number = (number << 1) ^ (number >> 63);
    setNumber(index, number);
    allBits |= number;
  }
  return widthFor(allBits);
}

/** About the bits that the numbers take. It spoils them. */
export function estimateNumbers(count: u32, haveSigns: bool): f32 {
  const stride = chooseStride(count);
  if (stride > 0) takeDeltas(count, stride, numberAt(0));
  const width = makeUnsigned(count, commonDivisor(count), haveSigns || stride > 0);
  return estimatePlanes(NUMBERS, count, NUMBER_SIZE, width);
}

/** Numbers that are left over from a prediction have signs. */
export function writeNumbers(payload: Payload, count: u32, haveSigns: bool): void {
  const stride = chooseStride(count);
  writeCount(payload, stride);
  if (stride > 0) {
    const base = <u64>max<i64>(numberAt(0), 0);
    assert(widthFor(base) <= MAX_WIDTH);
    store<u64>(PACKED, base);
    writePart(payload, PACKED, MAX_WIDTH, false);
    takeDeltas(count, stride, base);
  }
  const divisor = commonDivisor(count);
  writeCount(payload, divisor);
  const width = makeUnsigned(count, divisor, haveSigns || stride > 0);
  assert(width <= MAX_WIDTH);
  for (let index: u32 = 0; index < count; index++) store<u64>(index * width, numberAt(index), PACKED);
  writePlanes(payload, count, width);
}

export function readNumbers(payload: Payload, count: u32, haveSigns: bool): void {
  const stride = readCount(payload, MAX_DELTA_STRIDE);
  setNumber(0, 0);
  if (stride > 0) readPart(payload, NUMBERS, MAX_WIDTH);
  let last = numberAt(0);
  for (let index = -(<i32>stride); index < 0; index++) setNumber(index, last);
  const divisor: u64 = payload.isVersion4 ? readCount(payload, MAX_DIVISOR) : 1;
  failUnless(payload, divisor > 0);

  const width = readCount(payload, MAX_WIDTH);
  readPlanes(payload, count, width);
  const mask: u64 = width === 0 ? 0 : u64.MAX_VALUE >> (64 - 8 * width);
  for (let index: u32 = 0; index < count; index++) {
    let number = load<u64>(index * width, PACKED) & mask;
    if (haveSigns || stride > 0) number = (number >> 1) ^ -(number & 1);
    if (stride > 1) last = numberAt(index - stride);
    last = select<u64>(last, 0, stride) + number * divisor;
    setNumber(index, last);
  }
}
