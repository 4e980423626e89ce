// LZ77 sequences, which a match finder hands to a format. A sequence is three u32: a count of literals, then the length
// and the distance of the match that follows them. The bytes after the last match are literals too.

import { patternOf, strideOf } from '../bits/patterns';
import { VECTOR } from '../memory';
import { LITERALS } from './regions';

export const MIN_MATCH: u32 = 4;
export const SEQUENCE_SIZE: usize = 3 * sizeof<u32>();

/** Matches that save less than this share of the size are not worth their time. */
const WORTHWHILE: f32 = 0.01;

/** What a match finder returns. It is valid until the next search. */
@unmanaged
export class Matches {
  /** The sequences lie from `SEQUENCES` up to here. */
  end: usize;
  /** The bytes that the matches cover, and about the bits that they take. */
  coveredSize: u32;
  bits: u32;
}

const FOUND: Matches = changetype<Matches>(memory.data(offsetof<Matches>(), 8));

export function endSequences(end: usize, coveredSize: u32, bits: u32): Matches {
  assert(end + SEQUENCE_SIZE <= LITERALS);
  FOUND.end = end;
  FOUND.coveredSize = coveredSize;
  FOUND.bits = bits;
  return FOUND;
}

/** A low estimate of the compressed size of the `size` bytes searched, or `size` if the matches save too little. */
export function estimateMatched(matches: Matches, size: u32, bitsPerLiteral: f32): u32 {
  const plainBits = max<f32>(1, bitsPerLiteral) * <f32>size;
  const bits = plainBits * (1 - <f32>matches.coveredSize / <f32>size) + <f32>matches.bits;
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

/** Copies from `first` on, two vectors at a time and at least once. The source may be just one vector before. */
function copyVectors(out: usize, from: usize, first: usize, size: usize): void {
  let at = first;
  do {
    v128.store(out + at, v128.load(from + at));
    v128.store(out + at, v128.load(from + at, VECTOR), VECTOR);
    at += 2 * VECTOR;
  } while (at < size);
}

/** Most runs are short, and then this enters no loop. It overshoots as `copyVectors` does. */
export function copyLiterals(out: usize, from: usize, size: usize): void {
  v128.store(out, v128.load(from));
  if (size > VECTOR) inline.always(copyVectors(out, from, VECTOR, size));
}

/** Copies a match, which may overlap its source. It overshoots as `copyVectors` does. */
export function copyMatch(out: usize, distance: usize, length: usize): void {
  const from = out - distance;
  if (distance >= VECTOR) {
    v128.store(out, v128.load(from));
    v128.store(out, v128.load(from, VECTOR), VECTOR);
    if (length > 2 * VECTOR) inline.always(copyVectors(out, from, 2 * VECTOR, length));
    return;
  }
  const pattern = i8x16.swizzle(v128.load(from), patternOf(distance));
  for (let at: usize = 0, stride = strideOf(distance); at < length; at += stride) v128.store(out + at, pattern);
}
