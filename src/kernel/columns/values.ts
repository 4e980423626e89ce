// A value is a u32: the offset of its bytes, above their count. An encoder's offsets are mostly from the block's start,
// and a decoder's from `VALUES`.
//
// Values are read in whole vectors, so up to two of those past their ends. That must never affect a result.

import { KIB } from '../constants';
import { BYTE_VALUES, VECTOR } from '../memory';
import { ONES_THEN_ZEROS, SPLATS } from './regions';

const LENGTH_BITS: u32 = 11;
export const VALUE_SIZE: usize = sizeof<u32>();
/** A mask may print 15 bytes more than it has, and that must still fit the length's bits. */
export const MAX_LENGTH: u32 = 2000;
/** Of the ones, and of the zeros after them: more than any value's length. */
const RUN_SIZE: usize = 2 * KIB;
const LAST_ONE: usize = ONES_THEN_ZEROS + RUN_SIZE;

for (let byte: u32 = 0; byte < BYTE_VALUES; byte++) v128.store(byte * VECTOR, i8x16.splat(<i8>byte), SPLATS);
memory.fill(ONES_THEN_ZEROS, 0xff, RUN_SIZE);
memory.fill(LAST_ONE, 0, RUN_SIZE + VECTOR);

/** A list of values. */
@unmanaged
export class Values {
  /** Where their offsets count from. */
  base: usize;
  list: usize;
  count: u32;
  /** A byte that none of them holds. */
  terminator: u32;
}

const VIEW: Values = changetype<Values>(memory.data(offsetof<Values>(), 8));

/** Other values in the same text. The view is valid until the next call. */
export function valuesBeside(values: Values, list: usize, count: u32): Values {
  VIEW.base = values.base;
  VIEW.terminator = values.terminator;
  VIEW.list = list;
  VIEW.count = count;
  return VIEW;
}

export function valueAt(list: usize, row: u32): u32 {
  return load<u32>(list + row * VALUE_SIZE);
}

/** For a caller that checks the length afterwards, and drops a value that is too long. */
export function draftValue(offset: usize, length: usize): u32 {
  return <u32>((offset << LENGTH_BITS) | length);
}

export function makeValue(offset: usize, length: usize): u32 {
  assert(offset < 1 << (32 - LENGTH_BITS) && length <= MAX_LENGTH);
  return draftValue(offset, length);
}

export function offsetOf(value: u32): usize {
  return value >> LENGTH_BITS;
}

export function lengthOf(value: u32): usize {
  return value & ((1 << LENGTH_BITS) - 1);
}

/** From memory, because V8 would build a constant vector anew at each use within a loop. */
export function splat(byte: u32): v128 {
  assert(byte < BYTE_VALUES);
  return v128.load(byte * VECTOR, SPLATS);
}

/** Ones in the first `count` bytes. The count may be negative, or more than a vector. */
export function firstBytes(count: isize): v128 {
  assert(abs(count) <= <isize>RUN_SIZE);
  return v128.load(LAST_ONE - count);
}

/** The same for a u64. */
export function firstBytesOfWord(count: isize): u64 {
  return load<u64>(LAST_ONE - count);
}

export function areEqual(first: usize, second: usize, length: usize): bool {
  let differences = v128.and(v128.xor(v128.load(first), v128.load(second)), firstBytes(length));
  // Most values are short, and entering a loop costs a check of the stack.
  if (length <= VECTOR) return !v128.any_true(differences);
  for (let at = VECTOR; at < length; at += VECTOR) {
    const further = v128.xor(v128.load(first + at), v128.load(second + at));
    differences = v128.or(differences, v128.and(further, firstBytes(length - at)));
  }
  return !v128.any_true(differences);
}

export function sumOfLanes(sums: v128): u32 {
  const low = i32x4.extract_lane(sums, 0) + i32x4.extract_lane(sums, 1);
  return low + i32x4.extract_lane(sums, 2) + i32x4.extract_lane(sums, 3);
}
