// Finds where a block's content changes, as it does between the columns of an Arrow file or the files of a tar. One
// kind, layout or syntax then suits only a part of it. This is binary segmentation: the block is cut where that lowers
// the entropy of its bytes most, and so is each side. The entropy is only a sign of a change, so the caller compares.

import { RUNNING_HISTOGRAMS } from '../blocks/regions';
import { SEGMENT_SIZE } from '../constants';
import { entropyBits } from '../huffman/estimate';
import { addToCount, subtractHistograms } from '../huffman/histogram';
import { HISTOGRAM, HISTOGRAM_SIZE } from '../huffman/regions';
import { excerptStart } from '../huffman/sample';

/** Each segment is sampled by so many excerpts. */
const EXCERPTS: u32 = 4;
const EXCERPT_SIZE: u32 = 96;
const SAMPLE_SIZE: u32 = EXCERPTS * EXCERPT_SIZE;

/** The bits for each byte that a cut must save. Within one table or text, the best cut seldom saves a third of this. */
const MIN_GAIN: f32 = 0.15;
/** A smaller block's pieces would be too short to pay for their tables. */
const MIN_SEGMENTS: u32 = 8;

/** A bit for each segment that starts a piece, but the first. */
export type Cuts = u64;

function runningHistogram(boundary: u32): usize {
  return RUNNING_HISTOGRAMS + boundary * HISTOGRAM_SIZE;
}

function countSamples(start: usize, segments: u32): void {
  memory.fill(RUNNING_HISTOGRAMS, 0, HISTOGRAM_SIZE);
  for (let segment: u32 = 0; segment < segments; segment++) {
    const histogram = runningHistogram(segment + 1);
    memory.copy(histogram, runningHistogram(segment), HISTOGRAM_SIZE);
    for (let excerpt = segment * EXCERPTS; excerpt < (segment + 1) * EXCERPTS; excerpt++) {
      const first = start + excerptStart(segments * SEGMENT_SIZE, excerpt, segments * EXCERPTS, EXCERPT_SIZE);
      for (let at = first; at < first + EXCERPT_SIZE; at++) addToCount(histogram, load<u8>(at), 1);
    }
  }
}

function bitsBetween(first: u32, end: u32): f32 {
  subtractHistograms(HISTOGRAM, runningHistogram(end), runningHistogram(first), HISTOGRAM_SIZE);
  return entropyBits(HISTOGRAM, (end - first) * SAMPLE_SIZE);
}

function cutsBetween(first: u32, end: u32): Cuts {
  let best: u32 = 0;
  let fewest = bitsBetween(first, end) - MIN_GAIN * <f32>((end - first) * SAMPLE_SIZE);
  for (let cut = first + 1; cut < end; cut++) {
    const bits = bitsBetween(first, cut) + bitsBetween(cut, end);
    if (bits >= fewest) continue;
    best = cut;
    fewest = bits;
  }
  if (best === 0) return 0;
  return ((<u64>1) << best) | cutsBetween(first, best) | cutsBetween(best, end);
}

export function findCuts(start: usize, size: u32): Cuts {
  const segments = size / SEGMENT_SIZE;
  if (segments < MIN_SEGMENTS) return 0;
  countSamples(start, segments);
  return cutsBetween(0, segments);
}
