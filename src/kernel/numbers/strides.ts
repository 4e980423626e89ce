// Stride detection, by a kind of autocorrelation: finds the distances at which bytes resemble each other, which are a
// record's size, and a row's in an image or a grid. A stride's cost is the bit length of the delta between two bytes
// that far apart, summed over a sample.

import { KIB, MAX_RECORD_SIZE } from '../constants';
import { excerptStart } from '../huffman/sample';
import { VECTOR } from '../memory';
import { EXCERPT_STARTS, STRIDE_COSTS } from './regions';

/** A block of fewer bytes is not worth a search, and gives too small a sample for one. */
const MIN_SIZE: u32 = KIB;
const EXCERPT_SIZE: u32 = 2 * <u32>VECTOR;
/** A record's size must have a cost at least this share below the mean of all strides. */
const CLEAR_LEAD: f32 = 0.1;
/**
 * Multiples of a record's size cost about as little as it does. So a divisor of the best stride that keeps these shares
 * of its lead is possibly, or probably, the record.
 */
const LEAD_OF_POSSIBLE: f32 = 0.5;
const LEAD_OF_LIKELY: f32 = 0.85;

const MAX_RECORDS_IN_A_ROW: u32 = 4096;
const GROUP_SIZE: u32 = 64;
const EXCERPTS_PER_GROUP: u32 = 4;

/** Each byte's number of bits, up to its highest one. */
export function bitLengths(bytes: v128): v128 {
  const ofLow = i8x16.swizzle(i8x16(0, 1, 2, 2, 3, 3, 3, 3, 4, 4, 4, 4, 4, 4, 4, 4), bytes);
  const ofHigh = i8x16.swizzle(i8x16(0, 5, 6, 6, 7, 7, 7, 7, 8, 8, 8, 8, 8, 8, 8, 8), i8x16.shr_u(bytes, 4));
  return i8x16.max_u(ofLow, ofHigh);
}

export function sumOfLanes(lanes: v128): u32 {
  const four = i32x4.extadd_pairwise_i16x8_u(lanes);
  const low = i32x4.extract_lane(four, 0) + i32x4.extract_lane(four, 1);
  return low + i32x4.extract_lane(four, 2) + i32x4.extract_lane(four, 3);
}

function deltaBitsAt(at: usize, stride: usize): v128 {
  return inline.always(bitLengths(i8x16.abs(i8x16.sub(v128.load(at), v128.load(at - stride)))));
}

/** The cost over every `step`th of the excerpts. */
function costOf(stride: u32, excerpts: u32, step: u32): u32 {
  let sums = i16x8.splat(0);
  for (let excerpt = step / 2; excerpt < excerpts; excerpt += step) {
    const at: usize = load<u32>(excerpt * sizeof<u32>(), EXCERPT_STARTS);
    const bits = i8x16.add(inline.always(deltaBitsAt(at, stride)), inline.always(deltaBitsAt(at + VECTOR, stride)));
    sums = i16x8.add(sums, i16x8.extadd_pairwise_i8x16_u(bits));
  }
  return sumOfLanes(sums);
}

/** Spreads excerpts over the bytes, with `maxStride` of them before the first. */
function spreadExcerpts(start: usize, size: u32, maxStride: u32, excerpts: u32): void {
  for (let excerpt: u32 = 0; excerpt < excerpts; excerpt++) {
    store<u32>(
      excerpt * sizeof<u32>(),
      <u32>start + maxStride + excerptStart(size - maxStride, excerpt, excerpts, EXCERPT_SIZE),
      EXCERPT_STARTS,
    );
  }
}

function strideCost(stride: u32): f32 {
  return load<f32>(stride * sizeof<f32>(), STRIDE_COSTS);
}

/** What `findRecordSize` returns. It is valid until the next call. */
@unmanaged
export class RecordGuess {
  /** The shortest size in bytes that a record may have, and the likeliest, which is a multiple of that. */
  shortest: u32;
  likeliest: u32;
  /** The mean bit length of a byte's delta from the byte one record earlier. */
  bitsPerDelta: f32;
}

const GUESS: RecordGuess = changetype<RecordGuess>(memory.data(offsetof<RecordGuess>(), 8));

/** The least multiple of `step` that divides `best` and costs no more than this. */
function firstDivisor(best: u32, step: u32, maxCost: f32): u32 {
  let stride = step;
  while (best % stride !== 0 || strideCost(stride) > maxCost) stride += step;
  return stride;
}

/** Returns null if no stride stands out as a record's size. */
export function findRecordSize(start: usize, size: u32): RecordGuess | null {
  if (size < MIN_SIZE) return null;
  const maxStride = min<u32>(MAX_RECORD_SIZE, max<u32>(min<u32>(size / 64, 64), size / KIB));
  const excerpts: u32 = 4 + size / (32 * KIB);
  spreadExcerpts(start, size, maxStride, excerpts);
  let mean: f32 = 0;
  let best: u32 = 1;
  for (let stride: u32 = 1; stride <= maxStride; stride++) {
    store<f32>(stride * sizeof<f32>(), <f32>costOf(stride, excerpts, 1), STRIDE_COSTS);
    mean += strideCost(stride) / <f32>maxStride;
    if (strideCost(stride) < strideCost(best)) best = stride;
  }

  const lead = mean - strideCost(best);
  if (lead <= mean * CLEAR_LEAD) return null;
  GUESS.bitsPerDelta = strideCost(best) / <f32>(excerpts * EXCERPT_SIZE);
  GUESS.shortest = firstDivisor(best, 1, mean - lead * LEAD_OF_POSSIBLE);
  GUESS.likeliest = firstDivisor(best, GUESS.shortest, mean - lead * LEAD_OF_LIKELY);
  return GUESS;
}

/** The cheapest stride from `first` up to `end`, in steps of a record. The u64 is its cost above the stride. */
function bestOf(first: u32, end: u32, recordSize: u32, excerpts: u32, step: u32): u64 {
  let best = u64.MAX_VALUE;
  for (let stride = first; stride < end; stride += recordSize)
    best = min(best, ((<u64>costOf(stride, excerpts, step)) << 32) | stride);
  return best;
}

/**
 * The likeliest size of a row in bytes, or 0. There are thousands, so a few excerpts first pick a winner from each
 * group.
 */
export function findRowSize(start: usize, size: u32, guess: RecordGuess): u32 {
  const recordSize = guess.shortest;
  const first: u32 = max<u32>(2 * recordSize, guess.likeliest) + 6 * recordSize;
  const end = min(MAX_RECORDS_IN_A_ROW * recordSize, size / 32);
  if (first >= end) return 0;
  const excerpts: u32 = 8 + size / (16 * KIB);
  spreadExcerpts(start, size, end + 3 * recordSize, excerpts);

  let best = u64.MAX_VALUE;
  for (let group = first; group < end; group += GROUP_SIZE * recordSize) {
    const groupEnd = min(end, group + GROUP_SIZE * recordSize);
    const winner = <u32>bestOf(group, groupEnd, recordSize, excerpts, max<u32>(1, excerpts / EXCERPTS_PER_GROUP));
    best = min(best, bestOf(winner, winner + 1, recordSize, excerpts, 1));
  }
  // So few excerpts can mistake a row for one a little longer or shorter.
  return <u32>bestOf(<u32>best - 3 * recordSize, <u32>best + 4 * recordSize, recordSize, excerpts, 1);
}
