// Entropy estimates from a sample of a few excerpts, for choices that must cost far less than coding does.

import { KIB, SEGMENT_SIZE } from '../constants';
import { entropyBits, leastBits } from './estimate';
import { countBytes, mergeSubHistograms } from './histogram';
import { HISTOGRAM, HISTOGRAM_SIZE, SUB_HISTOGRAM_COUNT, SUB_HISTOGRAMS, SUB_HISTOGRAMS_SIZE } from './regions';

/**
 * The offset of one of `excerpts` that are spread over `size` bytes. Each has an offset of its own within its share, so
 * that no period in the data can hide from all of them.
 */
export function excerptStart(size: u32, excerpt: u32, excerpts: u32, excerptSize: u32): u32 {
  const share = size / excerpts;
  const jitter: u64 = <u32>((excerpt + 1) * 0x9e3779b1);
  return excerpt * share + <u32>((jitter * (share - excerptSize)) >> 32);
}

/**
 * Fills `SUB_HISTOGRAMS` from excerpts that are spread over the bytes, each aligned to them. Returns their total size.
 */
function countSample(start: usize, size: u32, excerpts: u32, excerptSize: u32): u32 {
  memory.fill(SUB_HISTOGRAMS, 0, SUB_HISTOGRAMS_SIZE);
  if (size <= excerpts * excerptSize) {
    countBytes(start, start + size);
    return size;
  }
  for (let excerpt: u32 = 0; excerpt < excerpts; excerpt++) {
    const at = start + (excerptStart(size, excerpt, excerpts, excerptSize) & ~(SUB_HISTOGRAM_COUNT - 1));
    countBytes(at, at + excerptSize);
  }
  return excerpts * excerptSize;
}

/** About the bits that a byte takes when each is coded alone. */
export function sampleBitsPerByte(start: usize, size: u32): f32 {
  const counted = countSample(start, size, 8 + size / (8 * KIB), 64);
  mergeSubHistograms(SUB_HISTOGRAMS, HISTOGRAM);
  return entropyBits(HISTOGRAM, counted) / <f32>counted;
}

/**
 * Whether `fast` is sure to take more than `rival` bytes, even with eight byte planes and free tables for each segment.
 * A small sample looks more orderly than the whole, which errs the safe way.
 */
export function fastExceeds(start: usize, size: u32, rival: u32): bool {
  let least: f32 = 0;
  for (let at: u32 = 0; at + SUB_HISTOGRAM_COUNT <= size && least <= <f32>rival; at += SEGMENT_SIZE) {
    const segmentSize = min(size - at, SEGMENT_SIZE) & ~(SUB_HISTOGRAM_COUNT - 1);
    const counted = countSample(start + at, segmentSize, 8, 128);
    let bits: f32 = 0;
    for (let subHistogram: u32 = 0; subHistogram < SUB_HISTOGRAM_COUNT; subHistogram++) {
      bits += leastBits(SUB_HISTOGRAMS + subHistogram * HISTOGRAM_SIZE, counted / SUB_HISTOGRAM_COUNT);
    }
    least += (bits / <f32>counted) * (<f32>segmentSize / 8);
  }
  return least > <f32>rival;
}
