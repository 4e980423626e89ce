// Optimal parsing: the shortest path through all LZ77 matches, by dynamic programming. The prices depend on the path,
// so each span of 32 KiB is parsed twice: with the prices of the span before, and then with those of its own first
// path.
//
// A step is the cheapest known way to reach a position. From the top bit down it holds the bits up to there, the
// literals since the last match, and its own length and distance. A literal has the length 1 and keeps the repeat
// offset. The cheaper of two steps is then simply the smaller number.

import { DEFLATE_WINDOW_SIZE, MAX_BLOCK_SIZE } from '../constants';
import { SHORTEST } from '../deflate/symbols';
import { addToCount, countOf } from '../huffman/histogram';
import { matchEnd } from '../lz77/hash-tables';
import { SEQUENCES } from '../lz77/regions';
import {
  distanceOf,
  endSequences,
  lengthOfMatch,
  literalsOf,
  Matches,
  SEQUENCE_SIZE,
  storeSequence,
} from '../lz77/sequences';
import { DISTANCE_BITS, distanceIn, lengthIn, listMatches, MATCH_SIZE, NICE_LENGTH, startTrees } from './binary-tree';
import { clearCounts, countMatch, guessPrices, learnPrices, symbolOfDistance, Target } from './prices';
import {
  DISTANCE_PRICES,
  LENGTH_PRICES,
  LITERAL_COUNTS,
  LITERAL_PRICES,
  MATCHES,
  ROW_SIZE,
  RUNS,
  SPAN_SIZE,
  STEPS,
} from './regions';

const RUN_SHIFT: u32 = 29;
const STEP_SIZE: usize = sizeof<u64>();
/**
 * How many of a match's shortest lengths are tried beside its whole. Trying more seldom pays, and takes most of the
 * time.
 */
const LENGTHS_TRIED: usize = 20;
/** The first span starts from guessed prices, so it is parsed this many more times. */
const FIRST_EXTRA_WALKS = 2;

function stepAt(position: usize): u64 {
  return load<u64>(position * STEP_SIZE, STEPS);
}

function lengthOfStep(step: u64): u32 {
  return <u32>lengthIn(<u32>step & ((1 << RUN_SHIFT) - 1));
}

function offer(position: usize, step: u64): void {
  store<u64>(position * STEP_SIZE, min(step, stepAt(position)), STEPS);
}

function offerLength(position: usize, step: u64, prices: usize, length: usize): void {
  offer(position + length, step + (length << DISTANCE_BITS) + ((<u64>countOf(prices, <u32>length)) << 32));
}

/**
 * Relaxes the steps that a match leads to, at its first few lengths and whole. `bits` is the path's cost so far plus
 * the distance's.
 */
function offerMatch(position: usize, bits: u32, prices: usize, distance: u32, shortest: usize, longest: usize): void {
  const step = ((<u64>bits) << 32) | distance;
  const end = min(longest, shortest + LENGTHS_TRIED);
  for (let length = shortest; length < end; length++) inline.always(offerLength(position, step, prices, length));
  inline.always(offerLength(position, step, prices, longest));
}

/** Fills `STEPS` for the span. `first` is the step that leads to it. */
function walk(target: Target, start: usize, size: usize, first: u32): void {
  memory.fill(STEPS, 0xff, (size + 1) * STEP_SIZE);
  store<u64>(STEPS, first);
  let next = MATCHES;
  for (let position: usize = 0; position < size; position++, next += MATCH_SIZE) {
    const step = stepAt(position);
    const bits = <u32>(step >> 32);
    const at = start + position;
    const last: u32 = target === Target.Huff ? distanceIn(<u32>step) : 0;
    const run: u32 = target === Target.Huff ? <u32>step >> RUN_SHIFT : 0;
    const literal = (min(run + 1, RUNS - 1) << RUN_SHIFT) | (1 << DISTANCE_BITS) | last;
    inline.always(offer(position + 1, ((<u64>(bits + countOf(LITERAL_PRICES, load<u8>(at)))) << 32) | literal));

    const prices = LENGTH_PRICES + run * ROW_SIZE;
    let shortest: usize = SHORTEST;
    if (last !== 0 && run > 0 && (load<u32>(at) ^ load<u32>(at - last)) << 8 === 0) {
      const length = inline.always(matchEnd(at, last, min(start + size, at + NICE_LENGTH))) - at;
      if (length >= shortest)
        inline.always(offerMatch(position, bits + countOf(DISTANCE_PRICES, 0), prices, last, shortest, length));
    }
    for (; load<u32>(next) !== 0; next += MATCH_SIZE) {
      const match = load<u32>(next);
      const distance = distanceIn(match);
      const withDistance = bits + countOf(DISTANCE_PRICES, inline.always(symbolOfDistance(target, distance, last)));
      // Steps past the span's end are never read.
      inline.always(offerMatch(position, withDistance, prices, distance, shortest, lengthIn(match)));
      shortest = lengthIn(match) + 1;
    }
  }
}

function walkFor(target: Target, start: usize, size: usize, first: u32): void {
  if (target === Target.Huff) inline.always(walk(Target.Huff, start, size, first));
  else inline.always(walk(Target.Deflate, start, size, first));
}

/**
 * Follows the path back from the span's end and counts its symbols. It overwrites each step's cost with the next step's
 * length.
 */
function countPath(target: Target, start: usize, size: usize): void {
  clearCounts();
  for (let position = size; position > 0; ) {
    const step = stepAt(position);
    const length = lengthOfStep(step);
    position -= length;
    const before = <u32>stepAt(position);
    store<u32>(position * STEP_SIZE, length, STEPS + sizeof<u32>());
    if (length === 1) addToCount(LITERAL_COUNTS, load<u8>(start + position), 1);
    else countMatch(target, before >> RUN_SHIFT, length, distanceIn(<u32>step), distanceIn(before));
  }
}

export function parseOptimally(target: Target, start: usize, size: u32): Matches {
  const end = start + size;
  startTrees(end, target === Target.Deflate ? DEFLATE_WINDOW_SIZE : MAX_BLOCK_SIZE);
  guessPrices(target, start, min(size, <u32>SPAN_SIZE));
  let sequence = SEQUENCES;
  let literals = start;
  let first: u32 = 0;
  for (let span = start; span < end; span += SPAN_SIZE) {
    const spanSize = min(end - span, SPAN_SIZE);
    listMatches(span, span + spanSize);
    for (let walks = span === start ? 2 + FIRST_EXTRA_WALKS : 2; walks > 0; walks--) {
      walkFor(target, span, spanSize, first);
      countPath(target, span, spanSize);
      learnPrices(target);
    }
    first = <u32>stepAt(spanSize);

    for (let position: usize = 0; position < spanSize; ) {
      const at = span + position;
      const length = <u32>(stepAt(position) >> 32);
      position += length;
      if (length === 1) continue;
      const distance = distanceIn(<u32>stepAt(position));
      // A match that a span's end or the longest step has cut goes on.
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
  return endSequences(sequence, 0, 0);
}
