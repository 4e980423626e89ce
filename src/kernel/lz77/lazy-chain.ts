// Lazy matching with hash chains, as in zlib, for DEFLATE's window. Every position is chained to the earlier ones with
// the same six bytes, and a match is deferred while the next position has a better one.

import { addToChain, previousInChain, startChains } from './hash-chains';
import { matchEnd, matchStart, pays, shortBucket, skipFrom } from './hash-tables';
import { CHAIN_WINDOW_SIZE, SEQUENCES, SHORT_TABLE } from './regions';
import { endSequences, Matches, SEQUENCE_SIZE, storeSequence } from './sequences';

const MAX_SHORT_LENGTH = 4;
const CHAINED_LENGTH: u64 = 6;
const CHAIN_DEPTH = 16;
/** A match of this length is taken without trying the next position. */
const MAX_LAZY_LENGTH: usize = 48;
/** Candidates are compared up to this length. The winner may be longer. */
const NICE_LENGTH: usize = 258;
const BITS_PER_MATCH: i32 = 5;
/** No string is read from the last bytes. */
const MARGIN: usize = 10;

function insertPosition(at: usize): void {
  inline.always(addToChain(at, load<u64>(at) << (64 - 8 * CHAINED_LENGTH)));
}

/** Inserts the position. Returns its longest match of over `toBeat` bytes, as a length above a distance, or else 0. */
function bestAt(at: usize, end: usize, toBeat: usize, maxDepth: i32): u64 {
  const short: usize = load<u32>(inline.always(shortBucket(at)), SHORT_TABLE);
  inline.always(insertPosition(at));
  const limit = min(end, at + NICE_LENGTH);
  let length = toBeat;
  let distance: usize = 0;
  let earlier = short;
  let next = previousInChain(at);
  for (let depth = 0; depth < maxDepth && at + length < limit && at - earlier < CHAIN_WINDOW_SIZE; depth++) {
    // Only a match that also has the byte behind the best one can beat it.
    if (load<u32>(at + length - 3) === load<u32>(earlier + length - 3)) {
      const found = inline.always(matchEnd(at, at - earlier, limit)) - at;
      distance = select<usize>(at - earlier, distance, found > length);
      length = max(length, found);
    }
    earlier = next;
    next = previousInChain(earlier);
  }
  return distance === 0 ? 0 : ((<u64>length) << 32) | distance;
}

function lengthIn(match: u64): usize {
  return <usize>(match >> 32);
}

function bitsOf(match: u64): i32 {
  return BITS_PER_MATCH + 32 - <i32>clz(<u32>match);
}

export function findLazyMatches(start: usize, size: u32, bitsPerLiteral: f32): Matches {
  startChains(start, size, bitsPerLiteral, MAX_SHORT_LENGTH);
  const end = start + size;
  let sequence = SEQUENCES;
  let covered: u32 = 0;
  let spent: u32 = 0;
  let literals = start;

  for (let at = start + 1; at + MARGIN < end; ) {
    let match = inline.always(bestAt(at, end, 3, CHAIN_DEPTH));
    if (match === 0 || !pays(lengthIn(match), bitsOf(match))) {
      at += 1 + skipFrom(literals, at) / 4;
      continue;
    }
    let unseen = at + 1;
    while (lengthIn(match) < MAX_LAZY_LENGTH && unseen + MARGIN < end) {
      const later = inline.always(bestAt(unseen++, end, lengthIn(match), CHAIN_DEPTH / 2));
      if (later === 0 || <i32>(lengthIn(later) - lengthIn(match)) * 4 + bitsOf(match) - bitsOf(later) <= 2) break;
      match = later;
      at++;
    }

    const distance = <usize>(<u32>match);
    const to = lengthIn(match) < NICE_LENGTH ? at + lengthIn(match) : matchEnd(at, distance, end);
    const from = inline.always(matchStart(at, distance, literals, start));
    storeSequence(sequence, from - literals, to - from, distance);
    sequence += SEQUENCE_SIZE;
    covered += <u32>(to - from);
    spent += bitsOf(match);
    for (unseen = max(unseen, to - NICE_LENGTH); unseen < to; unseen++) inline.always(insertPosition(unseen));
    literals = to;
    at = to;
  }
  return endSequences(sequence, covered, spent);
}
