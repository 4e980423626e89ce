// Numbers as a class and raw low bits, as DEFLATE codes its distances. A class is a number's length and its top three
// bits. Unlike byte planes, that loses nothing where small and large numbers mix, and it needs only one code table.

import { estimatePlane } from '../estimate';
import { failUnless, hasFailed, readPart, writePart } from '../parts';
import { NUMBER_PLANES, PACKED } from '../regions';
import { numberAt, setNumber } from './number-list';
import { blockSize } from './text';

const TOP_BITS: u32 = 3;
const CLASSES_PER_LENGTH: u32 = 1 << (TOP_BITS - 1);
/** A number has at most 56 bits. */
const MAX_LOW_BITS: u32 = 56 - TOP_BITS;
const CLASSES: usize = NUMBER_PLANES;

function lowBitsOf(number: u64): u32 {
  return 64 - TOP_BITS - <u32>clz(number | (1 << (TOP_BITS - 1)));
}

function classOf(number: u64): u32 {
  return CLASSES_PER_LENGTH * lowBitsOf(number) + <u32>(number >> lowBitsOf(number));
}

function lowBitsIn(magnitude: u32): u32 {
  return max<u32>(magnitude / CLASSES_PER_LENGTH, 1) - 1;
}

/** About the bits that the numbers take, from every `step`th. */
export function estimateMagnitudes(count: u32, step: u32): f32 {
  let sampled: u32 = 0;
  let lowBits: u32 = 0;
  for (let index: u32 = 0; index < count; index += step) {
    store<u8>(sampled++, <u8>classOf(numberAt(index)), CLASSES);
    lowBits += lowBitsOf(numberAt(index));
  }
  return ((estimatePlane(CLASSES, sampled, 1) + <f32>lowBits) * <f32>count) / <f32>sampled;
}

export function writeMagnitudes(count: u32): void {
  let out = PACKED;
  let buffer: u64 = 0;
  let buffered: u32 = 0;
  for (let index: u32 = 0; index < count; index++) {
    const number = numberAt(index);
    const lowBits = lowBitsOf(number);
    store<u8>(index, <u8>classOf(number), CLASSES);
    buffer |= (number & (((<u64>1) << lowBits) - 1)) << buffered;
    buffered += lowBits;
    store<u64>(out, buffer);
    out += buffered / 8;
    buffer >>= buffered & ~7;
    buffered %= 8;
  }
  failUnless(out - PACKED < blockSize);
  writePart(CLASSES, count, false);
  writePart(PACKED, <u32>(out - PACKED) + <u32>(buffered > 0), false);
}

export function readMagnitudes(count: u32): void {
  readPart(CLASSES, count);
  let total: u32 = 0;
  let longest: u32 = 0;
  for (let index: u32 = 0; index < count; index++) {
    total += lowBitsIn(load<u8>(index, CLASSES));
    longest = max(longest, lowBitsIn(load<u8>(index, CLASSES)));
  }
  if (failUnless(longest <= MAX_LOW_BITS && (total + 7) / 8 <= blockSize)) readPart(PACKED, (total + 7) / 8);
  if (hasFailed) return;
  for (let index: u32 = 0, position: u32 = 0; index < count; index++) {
    const magnitude: u32 = load<u8>(index, CLASSES);
    const lowBits = lowBitsIn(magnitude);
    const low = (load<u64>(position / 8, PACKED) >> (position % 8)) & (((<u64>1) << lowBits) - 1);
    setNumber(index, ((<u64>(magnitude - CLASSES_PER_LENGTH * lowBits)) << lowBits) | low);
    position += lowBits;
  }
}
