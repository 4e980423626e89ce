// Shuffle masks for overlapping copies. For each period below a vector's size, the mask that repeats a vector's first
// `period` bytes.

import { BITS_END, BITS_START, VECTOR } from '../memory';

const PATTERNS: usize = BITS_START;
if (PATTERNS + VECTOR * VECTOR > BITS_END) ERROR('The layout does not fit its memory.');

for (let period: usize = 1; period < VECTOR; period++) {
  for (let at: usize = 0; at < VECTOR; at++) store<u8>(period * VECTOR + at, <u8>(at % period), PATTERNS);
}

export function patternOf(period: usize): v128 {
  return v128.load(period * VECTOR, PATTERNS);
}

/** A whole number of periods that one vector covers. */
export function strideOf(period: usize): usize {
  return VECTOR - 1 - load<u8>(period * VECTOR + VECTOR - 1, PATTERNS);
}
