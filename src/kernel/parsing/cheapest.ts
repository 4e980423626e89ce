// Finds the cheapest path through all matches. The prices depend on the path, so each chunk is walked twice: with the
// prices of the chunk before, and then with those of its own first path.
//
// A step is the cheapest known way to a place. From the top it has: the bits up to there, the literals since the last
// match, and its own length and distance. A literal has the length 1 and keeps the last match's distance. The cheaper
// of two steps is then simply the smaller.

import { DEFLATE_REACH, MAX_BLOCK_SIZE } from '../constants';
import { SHORTEST } from '../deflate/symbols';
import { addToCount, countOf } from '../huffman/counts';
import { matchEnd } from '../matching/places';
import { SEQUENCES } from '../matching/regions';
import {
  distanceOf,
  endSequences,
  lengthOfMatch,
  literalsOf,
  SEQUENCE_SIZE,
  storeSequence,
} from '../matching/sequences';
import { clearCounts, countMatch, guessPrices, learnPrices, symbolOfDistance, Target } from './prices';
import {
  CHUNK_SIZE,
  DISTANCE_PRICES,
  LENGTH_PRICES,
  LITERAL_COUNTS,
  LITERAL_PRICES,
  MATCHES,
  ROW_SIZE,
  RUNS,
  STEPS,
} from './regions';
import { DISTANCE_BITS, distanceIn, GOOD_LENGTH, lengthIn, listMatches, MATCH_SIZE, startTrees } from './tree';

const RUN_SHIFT: u32 = 29;
const STEP_SIZE: usize = sizeof<u64>();
/** To cut a long match short seldom pays, and trying takes most of the time. */
const LENGTHS_TRIED: usize = 20;
/** The first chunk starts from a guess, so it is walked this much more often. */
const FIRST_EXTRA_WALKS = 2;

function stepAt(place: usize): u64 {
  return load<u64>(place * STEP_SIZE, STEPS);
}

function lengthOfStep(step: u64): u32 {
  return <u32>lengthIn(<u32>step & ((1 << RUN_SHIFT) - 1));
}

function offer(place: usize, step: u64): void {
  store<u64>(place * STEP_SIZE, min(step, stepAt(place)), STEPS);
}

function offerLength(place: usize, step: u64, prices: usize, length: usize): void {
  offer(place + length, step + (length << DISTANCE_BITS) + ((<u64>countOf(prices, <u32>length)) << 32));
}

/** Offers a match at its first lengths, and whole. `bits` are those up to it, with those of its distance. */
function offerMatch(place: usize, bits: u32, prices: usize, distance: u32, shortest: usize, longest: usize): void {
  const step = ((<u64>bits) << 32) | distance;
  const end = min(longest, shortest + LENGTHS_TRIED);
  for (let length = shortest; length < end; length++) inline.always(offerLength(place, step, prices, length));
  inline.always(offerLength(place, step, prices, longest));
}

/** Fills `STEPS` for the chunk. `first` is the step that leads to it. */
function walk(target: Target, start: usize, size: usize, first: u32): void {
  memory.fill(STEPS, 0xff, (size + 1) * STEP_SIZE);
  store<u64>(STEPS, first);
  let next = MATCHES;
  for (let place: usize = 0; place < size; place++, next += MATCH_SIZE) {
    const step = stepAt(place);
    const bits = <u32>(step >> 32);
    const at = start + place;
    const last: u32 = target === Target.Huff ? distanceIn(<u32>step) : 0;
    const run: u32 = target === Target.Huff ? <u32>step >> RUN_SHIFT : 0;
    const literal = (min(run + 1, RUNS - 1) << RUN_SHIFT) | (1 << DISTANCE_BITS) | last;
    inline.always(offer(place + 1, ((<u64>(bits + countOf(LITERAL_PRICES, load<u8>(at)))) << 32) | literal));

    const prices = LENGTH_PRICES + run * ROW_SIZE;
    let shortest: usize = SHORTEST;
    if (last !== 0 && run > 0 && (load<u32>(at) ^ load<u32>(at - last)) << 8 === 0) {
      const length = inline.always(matchEnd(at, last, min(start + size, at + GOOD_LENGTH))) - at;
      if (length >= shortest)
        inline.always(offerMatch(place, bits + countOf(DISTANCE_PRICES, 0), prices, last, shortest, length));
    }
    for (; load<u32>(next) !== 0; next += MATCH_SIZE) {
      const match = load<u32>(next);
      const distance = distanceIn(match);
      const withDistance = bits + countOf(DISTANCE_PRICES, inline.always(symbolOfDistance(target, distance, last)));
      // Steps past the chunk's end are never read.
      inline.always(offerMatch(place, withDistance, prices, distance, shortest, lengthIn(match)));
      shortest = lengthIn(match) + 1;
    }
  }
}

function walkFor(target: Target, start: usize, size: usize, first: u32): void {
  if (target === Target.Huff) inline.always(walk(Target.Huff, start, size, first));
  else inline.always(walk(Target.Deflate, start, size, first));
}

/** Follows the path back from the chunk's end and counts its symbols. Each step's bits make way for the next one's length. */
function countPath(target: Target, start: usize, size: usize): void {
  clearCounts();
  for (let place = size; place > 0; ) {
    const step = stepAt(place);
    const length = lengthOfStep(step);
    place -= length;
    const before = <u32>stepAt(place);
    store<u32>(place * STEP_SIZE, length, STEPS + sizeof<u32>());
    if (length === 1) addToCount(LITERAL_COUNTS, load<u8>(start + place), 1);
    else countMatch(target, before >> RUN_SHIFT, length, distanceIn(<u32>step), distanceIn(before));
  }
}

/** Fills `SEQUENCES`. */
export function findCheapestMatches(target: Target, start: usize, size: u32): void {
  const end = start + size;
  startTrees(end, target === Target.Deflate ? DEFLATE_REACH : MAX_BLOCK_SIZE);
  guessPrices(target, start, min(size, <u32>CHUNK_SIZE));
  let sequence = SEQUENCES;
  let literals = start;
  let first: u32 = 0;
  for (let chunk = start; chunk < end; chunk += CHUNK_SIZE) {
    const chunkSize = min(end - chunk, CHUNK_SIZE);
    listMatches(chunk, chunk + chunkSize);
    for (let walks = chunk === start ? 2 + FIRST_EXTRA_WALKS : 2; walks > 0; walks--) {
      walkFor(target, chunk, chunkSize, first);
      countPath(target, chunk, chunkSize);
      learnPrices(target);
    }
    first = <u32>stepAt(chunkSize);

    for (let place: usize = 0; place < chunkSize; ) {
      const at = chunk + place;
      const length = <u32>(stepAt(place) >> 32);
      place += length;
      if (length === 1) continue;
      const distance = distanceIn(<u32>stepAt(place));
      // A match that a chunk's end or the longest step has cut goes on.
      if (at === literals && sequence > SEQUENCES && distanceOf(sequence - SEQUENCE_SIZE) === distance) {
        sequence -= SEQUENCE_SIZE;
        storeSequence(sequence, literalsOf(sequence), lengthOfMatch(sequence) + length, distance);
      } else {
        storeSequence(sequence, at - literals, length, distance);
      }
      sequence += SEQUENCE_SIZE;
      literals = at + length;
    }
  }
  endSequences(sequence, 0, 0);
}
