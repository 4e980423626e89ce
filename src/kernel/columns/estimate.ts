// About what a column's parts will cost, from the entropy of a sample.

import { entropyBits } from '../huffman/estimate';
import { addToCount } from '../huffman/histogram';
import { HISTOGRAM, HISTOGRAM_SIZE } from '../huffman/regions';

const SAMPLE_SIZE: u32 = 256;

/** The bits of `count` bytes that lie `pitch` apart. */
export function estimatePlane(start: usize, count: u32, pitch: u32): f32 {
  if (count === 0) return 0;
  // An odd step, so that series which take turns are all met.
  const step = (count / SAMPLE_SIZE) | 1;
  let sampled: u32 = 0;
  memory.fill(HISTOGRAM, 0, HISTOGRAM_SIZE);
  for (let index: u32 = 0; index < count; index += step, sampled++)
    addToCount(HISTOGRAM, load<u8>(start + index * pitch), 1);
  return (entropyBits(HISTOGRAM, sampled) * <f32>count) / <f32>sampled;
}

/** The bits of the first `width` byte planes of `count` numbers. */
export function estimatePlanes(start: usize, count: u32, pitch: u32, width: u32): f32 {
  let bits: f32 = 0;
  for (let plane: u32 = 0; plane < width; plane++) bits += estimatePlane(start + plane, count, pitch);
  return bits;
}
