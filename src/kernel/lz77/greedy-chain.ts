// A greedy LZ77 match finder with hash chains, for DEFLATE's window of 32 KiB. With so few candidates the longest is
// worth looking for, and all of them are in cache. So it compares a few earlier positions of each 8-byte string.

import { addToChain, previousInChain, startChains } from './hash-chains';
import { LONG_LENGTH, longBucket, matchEnd, matchStart, pays, shortBucket, skipFrom } from './hash-tables';
import { CHAIN_WINDOW_SIZE, LONG_TABLE, SEQUENCES, SHORT_TABLE } from './regions';
import { endSequences, Matches, SEQUENCE_SIZE, storeSequence } from './sequences';

const MAX_SHORT_LENGTH = 6;
const CHAIN_DEPTH = 4;
/** Candidates are compared up to this length. The winner may be longer, also than DEFLATE can state. */
const NICE_LENGTH: usize = 128;
/** Of a long match, only so many positions at its start and at its end are inserted. */
const INSERTED_HEAD: usize = 16;
const INSERTED_TAIL: usize = 4;
/** About what the symbols of a length and a distance take together. */
const BITS_PER_MATCH: i32 = 6;

function insertPosition(at: usize): void {
  inline.always(addToChain(at, load<u64>(at)));
}

/** Whether `earlier` is within the window and starts with the same `Word` as `at`. */
function isMatch<Word>(at: usize, earlier: usize): bool {
  return <bool>(<i32>(load<Word>(at) === load<Word>(earlier)) & <i32>(at - earlier < CHAIN_WINDOW_SIZE));
}

/** The distance of the longest match in the chain from `first`, and of the nearest among equals. */
function longestInChain(at: usize, first: usize, end: usize): usize {
  let best: u64 = 0;
  let earlier = first;
  for (let depth = 0; depth < CHAIN_DEPTH && at - earlier < CHAIN_WINDOW_SIZE; depth++) {
    const to = inline.always(matchEnd(at, at - earlier, min(end, at + NICE_LENGTH)));
    best = max(best, ((<u64>to) << 32) | earlier);
    earlier = previousInChain(earlier);
  }
  return at - <usize>best;
}

export function findGreedyMatches(start: usize, size: u32, bitsPerLiteral: f32): Matches {
  startChains(start, size, bitsPerLiteral, MAX_SHORT_LENGTH);
  const end = start + size;
  let sequence = SEQUENCES;
  let covered: u32 = 0;
  let spent: u32 = 0;
  let literals = start;

  for (let at = start + 1; at + LONG_LENGTH < end; ) {
    const short: usize = load<u32>(inline.always(shortBucket(at)), SHORT_TABLE);
    const long: usize = load<u32>(inline.always(longBucket(load<u64>(at))), LONG_TABLE);
    inline.always(insertPosition(at));

    let from = at;
    let distance: usize;
    if (inline.always(isMatch<u64>(at, long))) {
      distance = inline.always(longestInChain(at, long, end));
    } else if (inline.always(isMatch<u32>(at, short))) {
      const next: usize = load<u32>(inline.always(longBucket(load<u64>(at, 1))), LONG_TABLE);
      const isLazy = inline.always(isMatch<u64>(at + 1, next));
      from += <usize>isLazy;
      distance = from - select<usize>(next, short, isLazy);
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
    const headEnd = min(to, at + INSERTED_HEAD);
    for (let position = at + 1; position < headEnd; position++) inline.always(insertPosition(position));
    for (let position = max(headEnd, to - INSERTED_TAIL); position < to; position++)
      inline.always(insertPosition(position));
    literals = to;
    at = to;
  }
  return endSequences(sequence, covered, spent);
}
