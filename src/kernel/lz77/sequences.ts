// What the match finder hands to the formats. A sequence is three u32: a count of literals, then the length and
// the distance of the match behind them. The bytes behind the last match are literals too.

import { patternOf, strideOf } from '../bits/patterns';
import { VECTOR } from '../memory';
import { SEQUENCES } from './regions';

export const MIN_MATCH: u32 = 4;
export const SEQUENCE_SIZE: usize = 3 * sizeof<u32>();

/** Matches that save less than this part of the size are not worth their time. */
const WORTHWHILE: f32 = 0.01;

// What the last search found: the end of its sequences, the bytes that its matches cover, and about their bits.
export let sequencesEnd: usize = SEQUENCES;
let matchedBytes: u32 = 0;
let bitsOfMatches: u32 = 0;

export function endSequences(end: usize, covered: u32, bits: u32): void {
  sequencesEnd = end;
  matchedBytes = covered;
  bitsOfMatches = bits;
}

/** About the size that the bytes searched will come to, on the low side, or `size` if the matches save too little. */
export function estimateMatched(size: u32, bitsPerLiteral: f32): u32 {
  const plainBits = max<f32>(1, bitsPerLiteral) * <f32>size;
  const bits = plainBits * (1 - <f32>matchedBytes / <f32>size) + <f32>bitsOfMatches;
  return bits >= plainBits * (1 - WORTHWHILE) ? size : <u32>(bits / 8);
}

export function storeSequence(sequence: usize, literals: usize, length: usize, distance: usize): void {
  store<u32>(sequence, <u32>literals, 0);
  store<u32>(sequence, <u32>length, 4);
  store<u32>(sequence, <u32>distance, 8);
}

export function literalsOf(sequence: usize): u32 {
  return load<u32>(sequence, 0);
}

export function lengthOfMatch(sequence: usize): u32 {
  return load<u32>(sequence, 4);
}

export function distanceOf(sequence: usize): u32 {
  return load<u32>(sequence, 8);
}

/** Copies two vectors at a time, and at least once. The source may lie as little as one vector before. */
function copyVectors(out: usize, from: usize, size: usize): void {
  let at: usize = 0;
  do {
    v128.store(out + at, v128.load(from + at));
    v128.store(out + at, v128.load(from + at, VECTOR), VECTOR);
    at += 2 * VECTOR;
  } while (at < size);
}

/** Most runs are short, and then this enters no loop. It overshoots as `copyVectors` does. */
export function copyLiterals(out: usize, from: usize, size: usize): void {
  v128.store(out, v128.load(from));
  if (size > VECTOR) inline.always(copyVectors(out + VECTOR, from + VECTOR, size - VECTOR));
}

/** It overshoots likewise. */
export function copyMatch(out: usize, distance: usize, length: usize): void {
  const from = out - distance;
  if (distance >= VECTOR) {
    v128.store(out, v128.load(from));
    v128.store(out, v128.load(from, VECTOR), VECTOR);
    if (length > 2 * VECTOR) inline.always(copyVectors(out + 2 * VECTOR, from + 2 * VECTOR, length - 2 * VECTOR));
    return;
  }
  const pattern = i8x16.swizzle(v128.load(from), patternOf(distance));
  for (let at: usize = 0, stride = strideOf(distance); at < length; at += stride) v128.store(out + at, pattern);
}
