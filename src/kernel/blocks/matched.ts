// LZ77 with Huffman-coded streams, as in zstd: the literals, the tokens, the distance codes and the long counts each
// have a stream of their own. Decoding is four calls of the Huffman decoder, one pass for the distances and one that
// copies. The passes are apart because together they need more registers than there are. See "Matched" in
// docs/format.md.
//
// Both directions copy whole vectors, so they read and write up to two of them past an end.

import { endsAt, loadU24 } from '../bits/reader';
import { storeU24 } from '../bits/writer';
import { joinDistances, splitDistances } from '../lz77/distances';
import { DISTANCE_CODES, DISTANCES, EXTRA_BITS, LITERALS, LONG_COUNTS, SEQUENCES, TOKENS } from '../lz77/regions';
import {
  copyLiterals,
  copyMatch,
  lengthOfMatch,
  literalsOf,
  Matches,
  MIN_MATCH,
  SEQUENCE_SIZE,
} from '../lz77/sequences';
import { HUGE_COUNT, HUGE_COUNT_SIZE, LITERAL_BITS, LONG_MATCH, MANY_LITERALS, tokenFor } from '../lz77/tokens';
import { MATCHED_PAYLOAD } from './regions';
import { decodeStream, encodeStream, openInput } from './streams';

/** Writes what a token's field cannot hold of a count. Returns the end of that. */
function writeLongCount(out: usize, count: u32, fieldLimit: u32): usize {
  // Written every time and kept only if it is needed, since a branch for that could not be predicted.
  store<u8>(out, <u8>(count - fieldLimit));
  if (count < fieldLimit + HUGE_COUNT) return out + <usize>(count >= fieldLimit);
  store<u8>(out, <u8>HUGE_COUNT);
  storeU24(out + 1, count - fieldLimit - HUGE_COUNT);
  return out + 1 + HUGE_COUNT_SIZE;
}

/** Codes the bytes with these matches to `MATCHED_PAYLOAD`. Returns the payload's size, which may exceed `size`. */
export function encodeMatched(matches: Matches, start: usize, size: u32, shortest: u32 = MIN_MATCH): u32 {
  let at = start;
  let literal = LITERALS;
  let token = TOKENS;
  let longCount = LONG_COUNTS;
  for (let sequence = SEQUENCES, end = matches.end; sequence < end; sequence += SEQUENCE_SIZE) {
    const literals = literalsOf(sequence);
    const length = lengthOfMatch(sequence) - shortest;
    inline.always(copyLiterals(literal, at, literals));
    literal += literals;
    at += literals + length + shortest;
    store<u8>(token++, <u8>inline.always(tokenFor(literals, length)));
    longCount = inline.always(writeLongCount(longCount, literals, MANY_LITERALS));
    longCount = inline.always(writeLongCount(longCount, length, LONG_MATCH));
  }
  const rest = start + size - at;
  memory.copy(literal, at, rest);
  const extraSize = splitDistances(matches.end);

  let out = encodeStream(LITERALS, literal + rest, MATCHED_PAYLOAD);
  out = encodeStream(TOKENS, token, out);
  out = encodeStream(DISTANCE_CODES, DISTANCE_CODES + (token - TOKENS), out);
  out = encodeStream(LONG_COUNTS, longCount, out);
  memory.copy(out, EXTRA_BITS, extraSize);
  return <u32>(out - MATCHED_PAYLOAD) + extraSize;
}

/**
 * A match is checked before it is copied. A stream that runs out is read on into stale bytes, but the check at the
 * end then refuses the block, and no byte of a refused block leaves the kernel.
 */
function copyAll(
  out: usize,
  outEnd: usize,
  matches: u32,
  literalsEnd: usize,
  longCountsEnd: usize,
  shortest: u32,
): bool {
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
    let length = (token >> LITERAL_BITS) + shortest + isLong * load<u8>(longCount);
    longCount += isLong;
    if (length === LONG_MATCH + shortest + HUGE_COUNT) {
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

export function decodeMatched(start: usize, end: usize, out: usize, size: u32, shortest: u32 = MIN_MATCH): bool {
  const input = openInput(start, end);
  const literals = decodeStream(input, LITERALS, size);
  if (literals < 0) return false;
  const matches = decodeStream(input, TOKENS, size / shortest);
  if (matches < 0 || decodeStream(input, DISTANCE_CODES, matches) !== matches) return false;
  const longCounts = decodeStream(input, LONG_COUNTS, size / shortest);
  if (longCounts < 0 || !endsAt(joinDistances(matches, input.at), end)) return false;
  // With the shortest length as a constant, the loop has one more register.
  if (shortest === MIN_MATCH)
    return inline.always(copyAll(out, out + size, matches, LITERALS + literals, LONG_COUNTS + longCounts, MIN_MATCH));
  return copyAll(out, out + size, matches, LITERALS + literals, LONG_COUNTS + longCounts, shortest);
}
