// Which kind a whole block gets above `fast`. Cheap measures come first, and each spares the dearer
// work of a kind that cannot win.

import { encodeMatched } from '../blocks/matched';
import { encodeRecords } from '../blocks/records';
import { CANDIDATE, MATCHED_PAYLOAD } from '../blocks/regions';
import { encodeSorted } from '../blocks/sorted';
import { splitFinely } from '../blocks/split';
import { SORTED_PAYLOAD } from '../bwt/regions';
import { findByte } from '../columns/bitmasks';
import { encodeColumns } from '../columns/block';
import { codedTextSize } from '../columns/parts';
import { splat } from '../columns/values';
import { BlockKind, Effort, KIB } from '../constants';
import { SHORTEST } from '../deflate/symbols';
import { sampleBitsPerByte } from '../huffman/sample';
import { findMatches, probeMatches } from '../lz77/double-hash';
import { estimateMatched } from '../lz77/sequences';
import { chooseLayout } from '../numbers/choose-layout';
import { bitsPerDelta, findRecordSize } from '../numbers/strides';
import { parseOptimally } from '../optimal/parser';
import { Target } from '../optimal/prices';

/** A difference takes its sign, and some bits that say how large it is. */
const DELTA_OVERHEAD_BITS: f32 = 1.5;
/** About what a token and a distance's code take together. */
const BITS_PER_MATCH: i32 = 6;
/** A probe misses short matches, so it expects too much. Columns within this share of that are the smaller. */
const MAX_COLUMNS_OVER_PROBE: f32 = 0.75;
/** It misses the most in prose, so what the columns have left as text counts this much more. */
const TEXT_PENALTY: f32 = 0.4;
const MIN_SIZE_TO_PROBE: u32 = 32 * KIB;
/** The cheapest parse seldom comes below this share of the quick one, nor by much below the second on text. */
const MIN_OPTIMAL_RATIO: f32 = 0.82;
const MIN_OPTIMAL_RATIO_OF_TEXT: f32 = 0.92;
/** Nor is it worth its time for a block that has shrunk to this part. */
const MAX_RATIO_TO_PARSE: u32 = 256;

// The smallest so far. Its payload is copied out, because the kinds share their regions.
export let chosenKind: BlockKind = BlockKind.Stored;
export let chosenSize: u32 = 0;

function offer(kind: BlockKind, payload: usize, size: u32, out: usize): void {
  if (size >= chosenSize) return;
  chosenKind = kind;
  chosenSize = size;
  memory.copy(out, payload, size);
}

/** An estimate may be an eighth too high. */
function mayBeat(estimate: u32, rival: u32, size: u32): bool {
  return estimate < size && estimate - estimate / 8 < rival;
}

/** Returns the size with matches, or `size` if they were not worth coding. */
function offerMatchesAndRecords(start: usize, size: u32, effort: Effort, out: usize): u32 {
  const mayUseBwt = effort === Effort.Best;
  const bitsPerLiteral = sampleBitsPerByte(start, size);
  const recordSize = findRecordSize(start, size);
  // Among numbers, a match must pay against the differences that records would code. Few do, so the search is quick.
  const bitsToBeat = recordSize === 0 ? bitsPerLiteral : min(bitsPerLiteral, bitsPerDelta + DELTA_OVERHEAD_BITS);
  findMatches(start, size, bitsToBeat, BITS_PER_MATCH);
  const asMatches = estimateMatched(size, bitsPerLiteral);

  // The estimates know nothing of sorting, which can do much for a plane.
  const leeway: u32 = mayUseBwt ? 2 : 1;
  const deltasSize = <u32>((bitsPerDelta / 8) * <f32>size);
  const mayBeRecords = recordSize > 0 && deltasSize < asMatches * leeway;
  const asRecords = mayBeRecords ? chooseLayout(start, size, recordSize) : size;
  const matchedSize = mayBeat(asMatches, asRecords, size) ? encodeMatched(start, size) : size;
  offer(BlockKind.Matched, MATCHED_PAYLOAD, matchedSize, out);
  // Both estimates leave out tables and framing, so it is fairer to hold one against the other.
  if (mayBeat(asRecords, min(asMatches, chosenSize) * leeway, size)) {
    offer(BlockKind.Records, CANDIDATE, encodeRecords(start, size, mayUseBwt), out);
  }
  return matchedSize;
}

/** Whether the columns are so far below what a probe expects of matches that nothing else need be tried. */
function areColumnsSure(start: usize, size: u32): bool {
  if (chosenSize === size || size < MIN_SIZE_TO_PROBE) return false;
  const expected = probeMatches(start, size, sampleBitsPerByte(start, size), BITS_PER_MATCH);
  return <f32>chosenSize + TEXT_PENALTY * <f32>codedTextSize < MAX_COLUMNS_OVER_PROBE * <f32>expected;
}

/** It takes five times as long as sorting. What has no zero byte counts as text. */
function mayOptimalParsingWin(start: usize, size: u32, matchedSize: u32): bool {
  if (matchedSize === size || chosenSize < size / MAX_RATIO_TO_PARSE) return false;
  const isText = findByte(start, start + size, splat(0)) === start + size;
  return <f32>matchedSize * (isText ? MIN_OPTIMAL_RATIO_OF_TEXT : MIN_OPTIMAL_RATIO) <= <f32>chosenSize;
}

/** Leaves the smallest payload at `out`. If `chosenSize` is still `size`, there is none. */
export function chooseKind(start: usize, size: u32, effort: Effort, out: usize): void {
  const isBest = effort === Effort.Best;
  chosenSize = size;
  if (size === 0) return;
  if (effort >= Effort.Compact) offer(BlockKind.Columns, CANDIDATE, encodeColumns(start, size, isBest), out);
  if (effort === Effort.Compact && areColumnsSure(start, size)) return;
  const matchedSize = offerMatchesAndRecords(start, size, effort, out);
  if (!isBest) return;
  offer(BlockKind.Sorted, SORTED_PAYLOAD, encodeSorted(start, size), out);
  if (!mayOptimalParsingWin(start, size, matchedSize)) return;
  parseOptimally(Target.Huff, start, size);
  splitFinely(true);
  offer(BlockKind.Parsed, MATCHED_PAYLOAD, encodeMatched(start, size, SHORTEST), out);
  splitFinely(false);
}
