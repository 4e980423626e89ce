// A sample of a block's records, and two measures of the current layout on it: the deltas' bit lengths, which is quick,
// and the byte planes' entropy.
//
// The sample is excerpts of whole records, each with room before it for the words that its deltas refer to.

import { KIB, LayoutField, MAX_STRIDES } from '../constants';
import { entropyBits } from '../huffman/estimate';
import { addToCount } from '../huffman/histogram';
import { HISTOGRAM_SIZE } from '../huffman/regions';
import { excerptStart } from '../huffman/sample';
import { VECTOR } from '../memory';
import { MAX_WORD_SIZE, subtract } from './delta';
import { field, strideAt, useLayoutWords } from './layout';
import { EXCERPT_STARTS, PLANE_HISTOGRAMS, SAMPLE, SAMPLE_PASS_SIZE } from './regions';
import { bitLengths, sumOfLanes } from './strides';

let excerpts: u32 = 0;
let excerptSize: u32 = 0;
/** The one stride that may be longer than a record, or 0. */
let rowSize: u32 = 0;

/** The sample also serves for records whose length divides this one. */
export function planSample(start: usize, size: u32, recordSize: u32, row: u32): void {
  const wanted: u32 = 2 * KIB + size / 128 + 64 * recordSize;
  const leadIn = row + (MAX_STRIDES + 1) * recordSize;
  rowSize = row;
  excerptSize = recordSize * max<u32>(4, 128 / recordSize);
  excerpts = max<u32>(1, min(wanted, size / 2) / excerptSize);
  for (let excerpt: u32 = 0; excerpt < excerpts; excerpt++) {
    const offset = leadIn + excerptStart(size - leadIn - MAX_WORD_SIZE, excerpt, excerpts, excerptSize);
    store<u32>(excerpt * sizeof<u32>(), <u32>start + offset - (offset % recordSize), EXCERPT_STARTS);
  }
}

/** Takes the layout's deltas for one excerpt, and returns where they lie. */
function deltasOf(excerpt: u32): usize {
  const count = field(LayoutField.StrideCount);
  let near: u32 = 0;
  for (let index: u32 = 0; index < count; index++) near += strideAt(index) === rowSize ? 0 : strideAt(index);

  // A row's pass must read the block itself, so it goes first. Each other one uses up some of the bytes before the excerpt.
  let from: usize = load<u32>(excerpt * sizeof<u32>(), EXCERPT_STARTS) + field(LayoutField.Phase) - near;
  let left = count;
  for (let round = 0; round < 2; round++) {
    for (let index: u32 = 0; index < count; index++) {
      const stride = strideAt(index);
      if ((stride === rowSize) !== (round === 0)) continue;
      const spent = round === 0 ? 0 : stride;
      const to = SAMPLE + --left * SAMPLE_PASS_SIZE;
      near -= spent;
      subtract(from + spent, to, near + excerptSize, stride, left === 0);
      from = to;
    }
  }
  return from;
}

/** The quick measure: the bits in the deltas of a quarter of the excerpts. */
export function bitsInDeltas(): u32 {
  useLayoutWords();
  let sums = i16x8.splat(0);
  for (let excerpt: u32 = 0; excerpt < excerpts; excerpt += 4) {
    const start = deltasOf(excerpt);
    for (let at = start; at + VECTOR <= start + excerptSize; at += VECTOR) {
      sums = i16x8.add(sums, i16x8.extadd_pairwise_i8x16_u(inline.always(bitLengths(v128.load(at)))));
    }
  }
  return sumOfLanes(sums);
}

/** The true measure: the entropy of the planes, in bits for each byte. */
export function entropyOfPlanes(): f32 {
  const recordSize = field(LayoutField.RecordSize);
  const countsEnd = PLANE_HISTOGRAMS + recordSize * HISTOGRAM_SIZE;
  useLayoutWords();
  memory.fill(PLANE_HISTOGRAMS, 0, countsEnd - PLANE_HISTOGRAMS);
  for (let excerpt: u32 = 0; excerpt < excerpts; excerpt++) {
    const start = deltasOf(excerpt);
    let counts = PLANE_HISTOGRAMS;
    for (let at = start, end = start + excerptSize; at < end; at++) {
      addToCount(counts, load<u8>(at), 1);
      counts = select<usize>(PLANE_HISTOGRAMS, counts + HISTOGRAM_SIZE, counts + HISTOGRAM_SIZE === countsEnd);
    }
  }
  let bits: f32 = 0;
  for (let counts = PLANE_HISTOGRAMS; counts < countsEnd; counts += HISTOGRAM_SIZE) {
    bits += entropyBits(counts, (excerpts * excerptSize) / recordSize);
  }
  return bits / <f32>(excerpts * excerptSize);
}
