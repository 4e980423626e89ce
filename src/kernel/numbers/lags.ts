// Finds the distances at which bytes resemble each other: a record's length, and a row's in an image or a grid.
// The measure is the number of bits in the difference of two bytes, summed over a sample.

import { KIB, MAX_RECORD_SIZE } from '../constants';
import { runStart } from '../huffman/sample';
import { VECTOR } from '../memory';
import { LAG_COSTS, RUN_STARTS } from './regions';

/** Less than this is not worth a search, and gives too small a sample for one. */
const MIN_SIZE: u32 = KIB;
const RUN_SIZE: u32 = 2 * <u32>VECTOR;
/** A record's length stands out from the other lags by at least this part of their cost. */
const CLEAR_LEAD: f32 = 0.1;
/** Multiples of a record's length are about as good as itself, so a divisor that keeps enough of the lead may be it. */
const LEAD_OF_POSSIBLE: f32 = 0.5;
const LEAD_OF_LIKELY: f32 = 0.85;

const MAX_RECORDS_IN_A_ROW: u32 = 4096;
const HEAT_SIZE: u32 = 64;
const RUNS_IN_A_HEAT: u32 = 4;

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

function changeAt(at: usize, lag: usize): v128 {
  return inline.always(bitLengths(i8x16.abs(i8x16.sub(v128.load(at), v128.load(at - lag)))));
}

/** The cost over every `step`th of the runs. */
function costOf(lag: u32, runs: u32, step: u32): u32 {
  let sums = i16x8.splat(0);
  for (let run = step / 2; run < runs; run += step) {
    const at: usize = load<u32>(run * sizeof<u32>(), RUN_STARTS);
    const bits = i8x16.add(inline.always(changeAt(at, lag)), inline.always(changeAt(at + VECTOR, lag)));
    sums = i16x8.add(sums, i16x8.extadd_pairwise_i8x16_u(bits));
  }
  return sumOfLanes(sums);
}

/** Spreads runs over the bytes, with `maxLag` of them before the first. */
function placeRuns(start: usize, size: u32, maxLag: u32, runs: u32): void {
  for (let run: u32 = 0; run < runs; run++) {
    store<u32>(run * sizeof<u32>(), <u32>start + maxLag + runStart(size - maxLag, run, runs, RUN_SIZE), RUN_STARTS);
  }
}

function lagCost(lag: u32): f32 {
  return load<f32>(lag * sizeof<f32>(), LAG_COSTS);
}

/** The bits in which a byte differs from the one a record earlier, on average, for the last record size found. */
export let bitsOfChange: f32 = 0;

/** The likeliest length of a record. It is a multiple of the shortest. */
export let likelyRecordSize: u32 = 0;

/** The least multiple of `step` that divides `best` and costs no more than this. */
function firstDivisor(best: u32, step: u32, maxCost: f32): u32 {
  let lag = step;
  while (best % lag !== 0 || lagCost(lag) > maxCost) lag += step;
  return lag;
}

/** The shortest length that a record may have, or 0 if none stands out. */
export function findRecordSize(start: usize, size: u32): u32 {
  if (size < MIN_SIZE) return 0;
  const maxLag = min<u32>(MAX_RECORD_SIZE, max<u32>(min<u32>(size / 64, 64), size / KIB));
  const runs: u32 = 4 + size / (32 * KIB);
  placeRuns(start, size, maxLag, runs);
  let mean: f32 = 0;
  let best: u32 = 1;
  for (let lag: u32 = 1; lag <= maxLag; lag++) {
    store<f32>(lag * sizeof<f32>(), <f32>costOf(lag, runs, 1), LAG_COSTS);
    mean += lagCost(lag) / <f32>maxLag;
    if (lagCost(lag) < lagCost(best)) best = lag;
  }

  const lead = mean - lagCost(best);
  if (lead <= mean * CLEAR_LEAD) return 0;
  bitsOfChange = lagCost(best) / <f32>(runs * RUN_SIZE);
  const shortest = firstDivisor(best, 1, mean - lead * LEAD_OF_POSSIBLE);
  likelyRecordSize = firstDivisor(best, shortest, mean - lead * LEAD_OF_LIKELY);
  return shortest;
}

/** The best of the lags from `first` up to `end`, in steps of a record, below its cost. */
function bestOf(first: u32, end: u32, recordSize: u32, runs: u32, step: u32): u64 {
  let best = u64.MAX_VALUE;
  for (let lag = first; lag < end; lag += recordSize) best = min(best, ((<u64>costOf(lag, runs, step)) << 32) | lag);
  return best;
}

/** The likeliest length of a row, or 0. There are thousands, so a few runs first pick a winner from each heat. */
export function findRowSize(start: usize, size: u32, recordSize: u32): u32 {
  const first: u32 = max<u32>(2 * recordSize, likelyRecordSize) + 6 * recordSize;
  const end = min(MAX_RECORDS_IN_A_ROW * recordSize, size / 32);
  if (first >= end) return 0;
  const runs: u32 = 8 + size / (16 * KIB);
  placeRuns(start, size, end + 3 * recordSize, runs);

  let best = u64.MAX_VALUE;
  for (let heat = first; heat < end; heat += HEAT_SIZE * recordSize) {
    const heatEnd = min(end, heat + HEAT_SIZE * recordSize);
    const winner = <u32>bestOf(heat, heatEnd, recordSize, runs, max<u32>(1, runs / RUNS_IN_A_HEAT));
    best = min(best, bestOf(winner, winner + 1, recordSize, runs, 1));
  }
  // So few runs can mistake a row for one a little longer or shorter.
  return <u32>bestOf(<u32>best - 3 * recordSize, <u32>best + 4 * recordSize, recordSize, runs, 1);
}
