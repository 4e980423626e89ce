// Deinterleaves bytes into byte planes and interleaves them again, with SIMD. A stride of 4 or 8 is the stride-2 step
// done two or three times. Both directions work in whole vectors, so they read and write a little past the end.

import { VECTOR } from '../memory';

export function evenBytes(first: v128, second: v128): v128 {
  const lowBytes = i16x8.splat(0xff);
  return i8x16.narrow_i16x8_u(v128.and(first, lowBytes), v128.and(second, lowBytes));
}

export function oddBytes(first: v128, second: v128): v128 {
  return i8x16.narrow_i16x8_u(i16x8.shr_u(first, 8), i16x8.shr_u(second, 8));
}

export function zipFront(even: v128, odd: v128): v128 {
  return i8x16.shuffle(even, odd, 0, 16, 1, 17, 2, 18, 3, 19, 4, 20, 5, 21, 6, 22, 7, 23);
}

export function zipBack(even: v128, odd: v128): v128 {
  return i8x16.shuffle(even, odd, 8, 24, 9, 25, 10, 26, 11, 27, 12, 28, 13, 29, 14, 30, 15, 31);
}

/** Deals `2 * count` bytes alternately to `even` and `odd`. */
export function unzip(from: usize, even: usize, odd: usize, count: usize): void {
  for (let at: usize = 0; at < count; at += VECTOR) {
    const first = v128.load(from + 2 * at);
    const second = v128.load(from + 2 * at, VECTOR);
    v128.store(even + at, evenBytes(first, second));
    v128.store(odd + at, oddBytes(first, second));
  }
}

/** Takes `count` bytes each from `even` and `odd`, alternately. */
export function zip(even: usize, odd: usize, out: usize, count: usize): void {
  for (let at: usize = 0; at < count; at += VECTOR) {
    const a = v128.load(even + at);
    const b = v128.load(odd + at);
    v128.store(out + 2 * at, zipFront(a, b));
    v128.store(out + 2 * at, zipBack(a, b), VECTOR);
  }
}
