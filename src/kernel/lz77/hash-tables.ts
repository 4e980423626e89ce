// What the greedy and lazy match finders share: two hash tables, which hold the last position of each short and each
// long string, and the means to extend a match and to price it.
//
// Invariant: every bucket holds an address from the input's start up to, but not including, the position being tried. A
// finder stops `LONG_LENGTH` bytes before the end, so nothing outside the input affects the result.

import { KIB } from '../constants';
import { VECTOR } from '../memory';
import { LONG_TABLE, MAX_LONG_BITS, SEARCH, SHORT_TABLE } from './regions';
import { MIN_MATCH } from './sequences';

export const LONG_LENGTH: usize = 10;

/** Prices are in eighths of a bit. */
const BIT: i32 = 8;
/**
 * The short string's length is chosen so that as literals it costs a distance's bits and this many more. A match that
 * is found then mostly pays.
 */
const BITS_BESIDE_DISTANCE: i32 = 12;
/** Skip acceleration: each 2^this bytes without a match lengthen the step by one, so noise is crossed at speed. */
const SKIP_ACCELERATION_SHIFT: usize = 6;
/** After this many bytes the step is 1 again, or long steps would stride over what follows the noise. */
const SKIP_RESET_INTERVAL: usize = 16 * KIB;

// A search's settings lie in memory. As locals, V8 works them out anew for every byte, a division included.
const MULTIPLIER: usize = SEARCH;
const BUCKET_MASK: usize = SEARCH + 8;
const LITERAL_PRICE: usize = SEARCH + 12;

/** A small input gets smaller tables than `maxBits` allows, because they have to be cleared. */
export function startSearch(start: usize, size: u32, bitsPerLiteral: f32, maxShortLength: i32, maxBits: u32): void {
  const literalPrice = max(BIT, <i32>(bitsPerLiteral * <f32>BIT));
  const matchPrice = (BITS_BESIDE_DISTANCE + 32 - <i32>clz(size - 1)) * BIT;
  const shortLength = max(<i32>MIN_MATCH, min(maxShortLength, matchPrice / literalPrice));
  store<i32>(LITERAL_PRICE, literalPrice);
  // Each zero byte at its low end makes the product ignore one more byte at the string's end.
  store<u64>(MULTIPLIER, 0x9e3779b185ebca87 << (<u64>(64 - 8 * shortLength)));

  const tableSize: usize = sizeof<u32>() << min<u32>(maxBits, 32 - clz(size | 0xff));
  store<u32>(BUCKET_MASK, <u32>tableSize - sizeof<u32>());
  const positions = i32x4.splat(<i32>start);
  for (let at: usize = 0; at < tableSize; at += 2 * VECTOR) {
    v128.store(at, positions, LONG_TABLE);
    v128.store(at, positions, LONG_TABLE + VECTOR);
  }
  memory.copy(SHORT_TABLE, LONG_TABLE, min<usize>(tableSize, sizeof<u32>() << (MAX_LONG_BITS - 1)));
}

/** A bucket is an offset into its table. */
export function shortBucket(at: usize): usize {
  return <usize>((load<u64>(at) * load<u64>(MULTIPLIER)) >> (63 - MAX_LONG_BITS)) & load<u32>(BUCKET_MASK);
}

/** The bucket for a long string, given as a word that stands for it. */
export function longBucket(word: u64): usize {
  return <usize>((word * 0xcf1bbcdcb7a56463) >> (62 - MAX_LONG_BITS)) & load<u32>(BUCKET_MASK);
}

/** How far beyond the next byte to go, with the last match ending at `literals`. */
export function skipFrom(literals: usize, at: usize): usize {
  return ((at - literals) % SKIP_RESET_INTERVAL) >> SKIP_ACCELERATION_SHIFT;
}

export function pays(length: usize, bits: i32): bool {
  return <i32>length * load<i32>(LITERAL_PRICE) >= bits * BIT;
}

/** How many of two vectors of bytes are the same as those `distance` before. */
function commonLength(at: usize, distance: usize): usize {
  const low = i8x16.bitmask(i8x16.eq(v128.load(at), v128.load(at - distance)));
  const high = i8x16.bitmask(i8x16.eq(v128.load(at, VECTOR), v128.load(at - distance, VECTOR)));
  return ctz(~(low | (high << 16)));
}

export function matchEnd(from: usize, distance: usize, end: usize): usize {
  let length = inline.always(commonLength(from, distance));
  let at = from + length;
  while (length === 2 * VECTOR) {
    length = inline.always(commonLength(at, distance));
    at += length;
    if (at >= end) break;
  }
  return min(at, end);
}

/** Moves a match's start back by up to eight bytes, but not past the literals before it or the input's start. */
export function matchStart(from: usize, distance: usize, literals: usize, start: usize): usize {
  const same = <usize>clz(load<u64>(from - 8) ^ load<u64>(from - distance - 8)) >> 3;
  return from - min(same, min(from - literals, from - distance - start));
}
