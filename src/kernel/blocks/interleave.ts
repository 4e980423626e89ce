// Separates bytes into planes and weaves them back, sixteen at a time. A stride of 4 or 8 is the
// stride-2 step done two or three times. Both directions work in whole vectors, so they read and
// write a little past the end.

import { VECTOR } from '../memory';

/** Deals `2 * count` bytes alternately to `even` and `odd`. */
export function unzip(from: usize, even: usize, odd: usize, count: usize): void {
  const lowBytes = i16x8.splat(0xff);
  for (let at: usize = 0; at < count; at += VECTOR) {
    const first = v128.load(from + 2 * at);
    const second = v128.load(from + 2 * at, VECTOR);
    v128.store(even + at, i8x16.narrow_i16x8_u(v128.and(first, lowBytes), v128.and(second, lowBytes)));
    v128.store(odd + at, i8x16.narrow_i16x8_u(i16x8.shr_u(first, 8), i16x8.shr_u(second, 8)));
  }
}

/** Takes `count` bytes each from `even` and `odd`, alternately. */
export function zip(even: usize, odd: usize, out: usize, count: usize): void {
  for (let at: usize = 0; at < count; at += VECTOR) {
    const a = v128.load(even + at);
    const b = v128.load(odd + at);
    const low = i8x16.shuffle(a, b, 0, 16, 1, 17, 2, 18, 3, 19, 4, 20, 5, 21, 6, 22, 7, 23);
    const high = i8x16.shuffle(a, b, 8, 24, 9, 25, 10, 26, 11, 27, 12, 28, 13, 29, 14, 30, 15, 31);
    v128.store(out + 2 * at, low);
    v128.store(out + 2 * at, high, VECTOR);
  }
}
