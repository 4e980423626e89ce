// SIMD scanning, as in simdjson: text is classified 64 bytes at a time, into a u64 with a bit for each byte.

import { VECTOR } from '../memory';

export const STRETCH: usize = 4 * VECTOR;

/** The top bits of four vectors' bytes. */
export function maskOf(a: v128, b: v128, c: v128, d: v128): u64 {
  const low: u32 = i8x16.bitmask(a) | (i8x16.bitmask(b) << 16);
  const high: u32 = i8x16.bitmask(c) | (i8x16.bitmask(d) << 16);
  return <u64>low | ((<u64>high) << 32);
}

function isEither(bytes: v128, first: v128, second: v128): v128 {
  return v128.or(i8x16.eq(bytes, first), i8x16.eq(bytes, second));
}

export function maskOfEither(at: usize, first: v128, second: v128): u64 {
  return inline.always(
    maskOf(
      isEither(v128.load(at), first, second),
      isEither(v128.load(at, VECTOR), first, second),
      isEither(v128.load(at, 2 * VECTOR), first, second),
      isEither(v128.load(at, 3 * VECTOR), first, second),
    ),
  );
}

export function maskOfByte(at: usize, byte: v128): u64 {
  return inline.always(maskOfEither(at, byte, byte));
}

/** The bits of the stretch at `at` that lie before `end`. */
export function before(end: usize, at: usize): u64 {
  return end - at >= STRETCH ? u64.MAX_VALUE : ((<u64>1) << (<u64>(end - at))) - 1;
}

export function countOfByte(start: usize, end: usize, byte: v128): u32 {
  let count: u32 = 0;
  for (let at = start; at < end; at += STRETCH)
    count += <u32>popcnt(inline.always(maskOfByte(at, byte)) & before(end, at));
  return count;
}

/** Where the byte next occurs, or else `end`. */
export function findByte(start: usize, end: usize, byte: v128): usize {
  for (let at = start; at < end; at += VECTOR) {
    const found = i8x16.bitmask(i8x16.eq(v128.load(at), byte));
    if (found !== 0) return min(at + ctz(found), end);
  }
  return end;
}
