// Finds repeats within DEFLATE's reach of 32 KiB. With so few to choose from, the longest is worth looking for, and
// all of them are in cache. So each long string is chained to its earlier places, and a few of those are measured.

import { addToChain, placeBefore, startChains } from './chains';
import { LONG_LENGTH, longSlot, matchEnd, matchStart, pays, shortSlot, skipFrom } from './places';
import { LONG_PLACES, NEAR_REACH, SEQUENCES, SHORT_PLACES } from './regions';
import { endSequences, SEQUENCE_SIZE, storeSequence } from './sequences';

const MAX_SHORT_LENGTH = 6;
const CHAIN_DEPTH = 4;
/** Candidates are compared up to this length. The winner may be longer, also than DEFLATE can state. */
const LONG_ENOUGH: usize = 128;
/** Of a long match, only so many places at its start and at its end are remembered. */
const REMEMBERED_HEAD: usize = 16;
const REMEMBERED_TAIL: usize = 4;
/** About what the symbols of a length and a distance take together. */
const BITS_PER_MATCH: i32 = 6;

function remember(at: usize): void {
  inline.always(addToChain(at, load<u64>(at)));
}

/** Whether `earlier` is within reach and holds the same word as `at`. */
function isMatch<Word>(at: usize, earlier: usize): bool {
  return <bool>(<i32>(load<Word>(at) === load<Word>(earlier)) & <i32>(at - earlier < NEAR_REACH));
}

/** The distance of the longest match in the chain from `first`, and of the nearest among equals. */
function longestInChain(at: usize, first: usize, end: usize): usize {
  let best: u64 = 0;
  let earlier = first;
  for (let depth = 0; depth < CHAIN_DEPTH && at - earlier < NEAR_REACH; depth++) {
    const to = inline.always(matchEnd(at, at - earlier, min(end, at + LONG_ENOUGH)));
    best = max(best, ((<u64>to) << 32) | earlier);
    earlier = placeBefore(earlier);
  }
  return at - <usize>best;
}

/** Fills `SEQUENCES`. */
export function findNearMatches(start: usize, size: u32, bitsPerLiteral: f32): void {
  startChains(start, size, bitsPerLiteral, MAX_SHORT_LENGTH);
  const end = start + size;
  let sequence = SEQUENCES;
  let covered: u32 = 0;
  let spent: u32 = 0;
  let literals = start;

  for (let at = start + 1; at + LONG_LENGTH < end; ) {
    const short: usize = load<u32>(inline.always(shortSlot(at)), SHORT_PLACES);
    const long: usize = load<u32>(inline.always(longSlot(load<u64>(at))), LONG_PLACES);
    inline.always(remember(at));

    let from = at;
    let distance: usize;
    if (inline.always(isMatch<u64>(at, long))) {
      distance = inline.always(longestInChain(at, long, end));
    } else if (inline.always(isMatch<u32>(at, short))) {
      const next: usize = load<u32>(inline.always(longSlot(load<u64>(at, 1))), LONG_PLACES);
      const waits = inline.always(isMatch<u64>(at + 1, next));
      from += <usize>waits;
      distance = from - select<usize>(next, short, waits);
    } else {
      at += 1 + skipFrom(literals, at);
      continue;
    }

    const to = inline.always(matchEnd(from, distance, end));
    from = inline.always(matchStart(from, distance, literals, start));
    const bits = BITS_PER_MATCH + 32 - <i32>clz(distance);
    if (!pays(to - from, bits)) {
      at += 2 + skipFrom(literals, to);
      continue;
    }

    storeSequence(sequence, from - literals, to - from, distance);
    sequence += SEQUENCE_SIZE;
    covered += <u32>(to - from);
    spent += bits;
    const headEnd = min(to, at + REMEMBERED_HEAD);
    for (let place = at + 1; place < headEnd; place++) inline.always(remember(place));
    for (let place = max(headEnd, to - REMEMBERED_TAIL); place < to; place++) inline.always(remember(place));
    literals = to;
    at = to;
  }
  endSequences(sequence, covered, spent);
}
