// Estimates from a few runs of the bytes, for choices that must cost far less than coding does.

import { KIB, SEGMENT_SIZE } from '../constants';
import { countBytes, sumLanes } from './counts';
import { entropyBits, leastBits } from './estimate';
import { COUNTS, COUNTS_SIZE, LANES, LANES_SIZE, RUNNING_LANES } from './regions';

/**
 * Where run number `run` starts, of `runs` that are spread over `size` bytes. Each lies at a place of its
 * own in its share, so that no period in the data can hide from all of them.
 */
export function runStart(size: u32, run: u32, runs: u32, runSize: u32): u32 {
  const share = size / runs;
  const jitter: u64 = <u32>((run + 1) * 0x9e3779b1);
  return run * share + <u32>((jitter * (share - runSize)) >> 32);
}

/**
 * Counts runs that are spread over the bytes into `RUNNING_LANES`, each from a multiple of the lanes. Returns
 * their total size.
 */
function countSample(start: usize, size: u32, runs: u32, runSize: u32): u32 {
  memory.fill(RUNNING_LANES, 0, LANES_SIZE);
  if (size <= runs * runSize) {
    countBytes(start, start + size);
    return size;
  }
  for (let run: u32 = 0; run < runs; run++) {
    const at = start + (runStart(size, run, runs, runSize) & ~(LANES - 1));
    countBytes(at, at + runSize);
  }
  return runs * runSize;
}

/** About the bits that a byte takes when each is coded alone. */
export function sampleBitsPerByte(start: usize, size: u32): f32 {
  const counted = countSample(start, size, 8 + size / (8 * KIB), 64);
  sumLanes(RUNNING_LANES, COUNTS);
  return entropyBits(COUNTS, counted) / <f32>counted;
}

/**
 * Whether `fast` is sure to take more than `rival` bytes. It would even if it had eight planes and new tables for
 * each segment, all free of charge. A small sample looks more orderly than the whole, which errs the safe way.
 */
export function fastExceeds(start: usize, size: u32, rival: u32): bool {
  let least: f32 = 0;
  for (let at: u32 = 0; at + LANES <= size && least <= <f32>rival; at += SEGMENT_SIZE) {
    const segmentSize = min(size - at, SEGMENT_SIZE) & ~(LANES - 1);
    const counted = countSample(start + at, segmentSize, 8, 128);
    let bits: f32 = 0;
    for (let lane: u32 = 0; lane < LANES; lane++) {
      bits += leastBits(RUNNING_LANES + lane * COUNTS_SIZE, counted / LANES);
    }
    least += (bits / <f32>counted) * (<f32>segmentSize / 8);
  }
  return least > <f32>rival;
}
