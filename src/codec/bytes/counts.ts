import { MAX_BLOCK_SIZE } from '../../kernel/constants.js';
import { ownKernel } from '../kernel.js';
import { slices } from './memory.js';

/** How often each byte value occurs. Doubles count exactly up to 2^53. */
export type ByteCounts = Float64Array;

export function emptyCounts(): ByteCounts {
  return new Float64Array(256);
}

export function addCounts(counts: ByteCounts, bytes: Uint8Array): ByteCounts {
  for (const slice of slices(bytes, MAX_BLOCK_SIZE)) ownKernel().addCounts(counts, slice);
  return counts;
}
