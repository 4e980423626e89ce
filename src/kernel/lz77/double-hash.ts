// A greedy LZ77 match finder with two hash tables, like zstd's `dfast`. Its window is the whole block.
//
// Its time goes to latency: of a table, of the bytes that the table points to, and of mispredicted branches. So it
// takes the first match in a fixed order (the repeat offset, the long table, the short table) rather than compare them.
// It spends the idle execution units on inserting more positions, which costs next to nothing and makes the first match
// a good one.
//
// Weighing several matches or repeat offsets costs more mispredicted branches than the bytes are worth. Tags and
// prefetching in the tables gain nothing.

import { LONG_LENGTH, longBucket, matchEnd, matchStart, pays, shortBucket, skipFrom, startSearch } from './hash-tables';
import { LONG_TABLE, MAX_LONG_BITS, SEQUENCES, SHORT_TABLE } from './regions';
import { distanceOf, endSequences, estimateMatched, Matches, SEQUENCE_SIZE, storeSequence } from './sequences';

const MAX_SHORT_LENGTH = 8;

/** A probe searches this many bytes in each share of the input. */
const PROBE_SIZE: u32 = 512;
const SHARE_OF_A_PROBE: u32 = 32 * PROBE_SIZE;
/** Between those bytes it inserts every so many positions, which is enough to find the long matches. */
const PROBE_STRIDE: usize = 23;

function longBucketAt(at: usize): usize {
  return inline.always(longBucket(load<u64>(at) + 2 * load<u64>(at, LONG_LENGTH - 8)));
}

function insertPosition(at: usize): void {
  const short = inline.always(shortBucket(at));
  store<u32>(inline.always(longBucketAt(at)), <u32>at, LONG_TABLE);
  store<u32>(short, <u32>at, SHORT_TABLE);
}

/** Finds the matches from `first` up to `end`. They may refer back as far as `start`. */
function search(start: usize, first: usize, end: usize, bitsPerMatch: i32): Matches {
  let sequence = SEQUENCES;
  let covered: u32 = 0;
  let spent: u32 = 0;
  let repeatOffset: usize = 1;
  let literals = first;

  for (let at = first + 1; at + LONG_LENGTH < end; ) {
    const shortAt = inline.always(shortBucket(at));
    const longAt = inline.always(longBucketAt(at));
    const short: usize = load<u32>(shortAt, SHORT_TABLE);
    const long: usize = load<u32>(longAt, LONG_TABLE);
    store<u32>(shortAt, <u32>at, SHORT_TABLE);
    store<u32>(longAt, <u32>at, LONG_TABLE);

    let from = at;
    let distance: usize;
    if (load<u32>(at, 1) === load<u32>(at - repeatOffset, 1)) {
      from++;
      distance = repeatOffset;
    } else if (load<u64>(at) === load<u64>(long)) {
      distance = at - long;
    } else if (load<u32>(at) === load<u32>(short)) {
      // A long match at the next byte is worth a literal.
      const next: usize = load<u32>(inline.always(longBucketAt(at + 1)), LONG_TABLE);
      const isLazy = load<u64>(at, 1) === load<u64>(next);
      from += <usize>isLazy;
      distance = from - select<usize>(next, short, isLazy);
    } else {
      at += 1 + skipFrom(literals, at);
      continue;
    }

    const to = inline.always(matchEnd(from, distance, end));
    from = inline.always(matchStart(from, distance, literals, start));
    const bits = bitsPerMatch + select<i32>(0, 32 - <i32>clz(distance), distance === repeatOffset);
    if (!pays(to - from, bits)) {
      at = to - 2 + skipFrom(literals, to);
      continue;
    }

    storeSequence(sequence, from - literals, to - from, distance);
    sequence += SEQUENCE_SIZE;
    covered += <u32>(to - from);
    spent += bits;
    inline.always(insertPosition(at + 1));
    inline.always(insertPosition(at + 2));
    inline.always(insertPosition(at + 3));
    inline.always(insertPosition(to - 2));
    inline.always(insertPosition(to - 1));
    repeatOffset = distance;
    literals = to;
    at = to;
  }
  return endSequences(sequence, covered, spent);
}

/** `bitsPerMatch` is what a match must save beside the bits of its distance. */
export function findMatches(start: usize, size: u32, bitsPerLiteral: f32, bitsPerMatch: i32): Matches {
  startSearch(start, size, bitsPerLiteral, MAX_SHORT_LENGTH, MAX_LONG_BITS);
  return search(start, start, start + size, bitsPerMatch);
}

export function probeCount(size: u32): u32 {
  return 2 + size / SHARE_OF_A_PROBE;
}

/** Whether the last match reaches back over all of the probe. The search finds so long a match late, as few positions are inserted. */
function isWithinMatch(matches: Matches, start: usize, first: usize, end: usize): bool {
  if (matches.end === SEQUENCES) return false;
  const distance: usize = distanceOf(matches.end - SEQUENCE_SIZE);
  return distance <= first - start && memory.compare(first, first - distance, end - first) === 0;
}

/** About the size that the bytes would come to with matches, in a tenth of the time that finding those takes. */
export function probeMatches(start: usize, size: u32, bitsPerLiteral: f32, bitsPerMatch: i32): u32 {
  const probes = probeCount(size);
  const share = size / probes;
  const probeSize = min(share, PROBE_SIZE);
  startSearch(start, size, bitsPerLiteral, MAX_SHORT_LENGTH, min(MAX_LONG_BITS, 29 - clz(size | 0xfff)));
  let bytes: u32 = 0;
  for (let probe: u32 = 0; probe < probes; probe++) {
    const end = start + (probe + 1) * share;
    for (let at = end - share; at < end - probeSize; at += PROBE_STRIDE) inline.always(insertPosition(at));
    const matches = search(start, end - probeSize, end, bitsPerMatch);
    if (isWithinMatch(matches, start, end - probeSize, end)) continue;
    bytes += min(estimateMatched(matches, probeSize, bitsPerLiteral), <u32>((bitsPerLiteral * <f32>probeSize) / 8));
  }
  return <u32>((<u64>bytes * share) / probeSize);
}
