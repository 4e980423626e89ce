// A sample of a block's records, and two measures of the current layout on it: a quick one and a true one.
//
// The sample is runs of whole records, each with room before it for the words that its own are taken from.

import { KIB, LayoutField, MAX_DISTANCES } from '../constants';
import { addToCount } from '../huffman/counts';
import { entropyBits } from '../huffman/estimate';
import { COUNTS_SIZE } from '../huffman/regions';
import { runStart } from '../huffman/sample';
import { VECTOR } from '../memory';
import { bitLengths, sumOfLanes } from './lags';
import { distanceAt, field, useLayoutWords } from './layout';
import { PLANE_COUNTS, RUN_STARTS, SAMPLE, SAMPLE_PASS_SIZE } from './regions';
import { MAX_WORD_SIZE, subtract } from './words';

let runs: u32 = 0;
let runSize: u32 = 0;
/** The one distance that may be longer than a record, or 0. */
let rowSize: u32 = 0;

/** The sample also serves for records whose length divides this one. */
export function planSample(start: usize, size: u32, recordSize: u32, row: u32): void {
  const wanted: u32 = 2 * KIB + size / 128 + 64 * recordSize;
  const leadIn = row + (MAX_DISTANCES + 1) * recordSize;
  rowSize = row;
  runSize = recordSize * max<u32>(4, 128 / recordSize);
  runs = max<u32>(1, min(wanted, size / 2) / runSize);
  for (let run: u32 = 0; run < runs; run++) {
    const offset = leadIn + runStart(size - leadIn - MAX_WORD_SIZE, run, runs, runSize);
    store<u32>(run * sizeof<u32>(), <u32>start + offset - (offset % recordSize), RUN_STARTS);
  }
}

/** Takes the layout's differences for one run, and returns where they lie. */
function differencesOf(run: u32): usize {
  const count = field(LayoutField.DistanceCount);
  let near: u32 = 0;
  for (let index: u32 = 0; index < count; index++) near += distanceAt(index) === rowSize ? 0 : distanceAt(index);

  // A row's pass must read the block itself, so it goes first. Each other one uses up some of the bytes before the run.
  let from: usize = load<u32>(run * sizeof<u32>(), RUN_STARTS) + field(LayoutField.Phase) - near;
  let left = count;
  for (let turn = 0; turn < 2; turn++) {
    for (let index: u32 = 0; index < count; index++) {
      const distance = distanceAt(index);
      if ((distance === rowSize) !== (turn === 0)) continue;
      const spent = turn === 0 ? 0 : distance;
      const to = SAMPLE + --left * SAMPLE_PASS_SIZE;
      near -= spent;
      subtract(from + spent, to, near + runSize, distance, left === 0);
      from = to;
    }
  }
  return from;
}

/** The quick measure: the bits in the differences of a quarter of the runs. */
export function bitsInDifferences(): u32 {
  useLayoutWords();
  let sums = i16x8.splat(0);
  for (let run: u32 = 0; run < runs; run += 4) {
    const start = differencesOf(run);
    for (let at = start; at + VECTOR <= start + runSize; at += VECTOR) {
      sums = i16x8.add(sums, i16x8.extadd_pairwise_i8x16_u(inline.always(bitLengths(v128.load(at)))));
    }
  }
  return sumOfLanes(sums);
}

/** The true measure: the entropy of the planes, in bits for each byte. */
export function entropyOfPlanes(): f32 {
  const recordSize = field(LayoutField.RecordSize);
  const countsEnd = PLANE_COUNTS + recordSize * COUNTS_SIZE;
  useLayoutWords();
  memory.fill(PLANE_COUNTS, 0, countsEnd - PLANE_COUNTS);
  for (let run: u32 = 0; run < runs; run++) {
    const start = differencesOf(run);
    let counts = PLANE_COUNTS;
    for (let at = start, end = start + runSize; at < end; at++) {
      addToCount(counts, load<u8>(at), 1);
      counts = select<usize>(PLANE_COUNTS, counts + COUNTS_SIZE, counts + COUNTS_SIZE === countsEnd);
    }
  }
  let bits: f32 = 0;
  for (let counts = PLANE_COUNTS; counts < countsEnd; counts += COUNTS_SIZE) {
    bits += entropyBits(counts, (runs * runSize) / recordSize);
  }
  return bits / <f32>(runs * runSize);
}
