import { MAX_BLOCK_SIZE } from '../../kernel/constants.js';
import { ownKernel } from '../kernel.js';
import { slices } from './memory.js';

/** How often each byte value occurs. Doubles count exactly up to 2^53. */
export type Histogram = Float64Array;

export function emptyHistogram(): Histogram {
  return new Float64Array(256);
}

export function addToHistogram(histogram: Histogram, bytes: Uint8Array): Histogram {
  for (const slice of slices(bytes, MAX_BLOCK_SIZE)) ownKernel().addToHistogram(histogram, slice);
  return histogram;
}
