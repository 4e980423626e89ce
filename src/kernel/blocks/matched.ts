// The payload of a matched block: literals and matches, with each kind of field in a stream of its own. Decoding
// is then four runs of the Huffman decoder, one pass for the distances and one of copies. The passes are apart
// because together they need more registers than there are. See "Matched" in docs/format.md.
//
// Both directions copy whole vectors, so they read and write up to two of them past an end.

import { patternOf, strideOf } from '../bits/patterns';
import { endsAt, loadU24 } from '../bits/reader';
import { storeU24 } from '../bits/writer';
import { joinDistances, splitDistances } from '../matching/distances';
import { DISTANCE_CODES, DISTANCES, EXTRA_BITS, LITERALS, LONG_COUNTS, SEQUENCES, TOKENS } from '../matching/regions';
import {
  copyLiterals,
  copyVectors,
  lengthOfMatch,
  literalsOf,
  MIN_MATCH,
  SEQUENCE_SIZE,
  sequencesEnd,
} from '../matching/sequences';
import { VECTOR } from '../memory';
import { decodeStream, encodeStream, streamEnd } from './pieces';
import { MATCHED_PAYLOAD } from './regions';

// A token holds a count of literals and a length. At its field's largest value, a count goes on in a byte of
// `LONG_COUNTS`, and at that byte's largest value in three more.
const LITERAL_BITS: u32 = 3;
const MANY_LITERALS: u32 = (1 << LITERAL_BITS) - 1;
const LONG_MATCH: u32 = 0xff >> LITERAL_BITS;
const HUGE_COUNT: u32 = 0xff;
const HUGE_COUNT_SIZE: usize = 3;

/** Writes what a token's field cannot hold of a count. Returns the end of that. */
function putLongCount(out: usize, count: u32, fieldLimit: u32): usize {
  // Written every time and kept only if it is needed, since a branch for that could not be predicted.
  store<u8>(out, <u8>(count - fieldLimit));
  if (count < fieldLimit + HUGE_COUNT) return out + <usize>(count >= fieldLimit);
  store<u8>(out, <u8>HUGE_COUNT);
  storeU24(out + 1, count - fieldLimit - HUGE_COUNT);
  return out + 1 + HUGE_COUNT_SIZE;
}

/** Codes the bytes with the matches that were found last, to `MATCHED_PAYLOAD`. Its size may exceed theirs. */
export function encodeMatched(start: usize, size: u32): u32 {
  let at = start;
  let literal = LITERALS;
  let token = TOKENS;
  let longCount = LONG_COUNTS;
  for (let sequence = SEQUENCES, end = sequencesEnd; sequence < end; sequence += SEQUENCE_SIZE) {
    const literals = literalsOf(sequence);
    const length = lengthOfMatch(sequence) - MIN_MATCH;
    inline.always(copyLiterals(literal, at, literals));
    literal += literals;
    at += literals + length + MIN_MATCH;
    store<u8>(token++, <u8>(min(literals, MANY_LITERALS) | (min(length, LONG_MATCH) << LITERAL_BITS)));
    longCount = inline.always(putLongCount(longCount, literals, MANY_LITERALS));
    longCount = inline.always(putLongCount(longCount, length, LONG_MATCH));
  }
  const rest = start + size - at;
  memory.copy(literal, at, rest);
  const extraSize = splitDistances(sequencesEnd);

  let out = encodeStream(LITERALS, literal + rest, MATCHED_PAYLOAD);
  out = encodeStream(TOKENS, token, out);
  out = encodeStream(DISTANCE_CODES, DISTANCE_CODES + (token - TOKENS), out);
  out = encodeStream(LONG_COUNTS, longCount, out);
  memory.copy(out, EXTRA_BITS, extraSize);
  return <u32>(out - MATCHED_PAYLOAD) + extraSize;
}

function copyMatch(out: usize, distance: usize, length: usize): void {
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

/**
 * A match is checked before it is copied. A stream that runs out is read on into stale bytes, but the check at the
 * end then refuses the block, and no byte of a refused block leaves the kernel.
 */
function copyAll(out: usize, outEnd: usize, matches: u32, literalsEnd: usize, longCountsEnd: usize): bool {
  let at = out;
  let literal = LITERALS;
  let longCount = LONG_COUNTS;
  for (let match: u32 = 0; match < matches; match++) {
    const token: u32 = load<u8>(match, TOKENS);
    let literals = token & MANY_LITERALS;
    const hasMany = (literals + 1) >> LITERAL_BITS;
    literals += hasMany * load<u8>(longCount);
    longCount += hasMany;
    if (literals === MANY_LITERALS + HUGE_COUNT) {
      literals += loadU24(longCount);
      longCount += HUGE_COUNT_SIZE;
    }
    const isLong = (token + (1 << LITERAL_BITS)) >> 8;
    let length = (token >> LITERAL_BITS) + MIN_MATCH + isLong * load<u8>(longCount);
    longCount += isLong;
    if (length === LONG_MATCH + MIN_MATCH + HUGE_COUNT) {
      length += loadU24(longCount);
      longCount += HUGE_COUNT_SIZE;
    }

    const matchAt = at + literals;
    if (matchAt + length > outEnd) return false;
    inline.always(copyLiterals(at, literal, literals));
    literal += literals;
    const distance = load<u32>(match * sizeof<u32>(), DISTANCES);
    if (distance > matchAt - out) return false;
    inline.always(copyMatch(matchAt, distance, length));
    at = matchAt + length;
  }

  if (literal + (outEnd - at) !== literalsEnd || longCount !== longCountsEnd) return false;
  memory.copy(at, literal, outEnd - at);
  return true;
}

export function decodeMatched(start: usize, end: usize, out: usize, size: u32): bool {
  const literals = decodeStream(start, end, LITERALS, size);
  if (literals < 0) return false;
  const matches = decodeStream(streamEnd, end, TOKENS, size / MIN_MATCH);
  if (matches < 0 || decodeStream(streamEnd, end, DISTANCE_CODES, matches) !== matches) return false;
  const longCounts = decodeStream(streamEnd, end, LONG_COUNTS, size / MIN_MATCH);
  if (longCounts < 0 || !endsAt(joinDistances(matches, streamEnd), end)) return false;
  return copyAll(out, out + size, matches, LITERALS + literals, LONG_COUNTS + longCounts);
}
