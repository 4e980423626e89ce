// Chooses a block's kind at the levels above `fast`. Cheap estimates come first, and each spares the costlier work of a
// kind that cannot win.

import { encodeMatched } from '../blocks/matched';
import { encodeRecords } from '../blocks/records';
import { CANDIDATE, MATCHED_PAYLOAD } from '../blocks/regions';
import { encodeSorted } from '../blocks/sorted';
import { splitFinely } from '../blocks/split';
import { SORTED_PAYLOAD } from '../bwt/regions';
import { findByte } from '../columns/bitmasks';
import { encodeColumns } from '../columns/encode';
import { startTable } from '../columns/table';
import { hasKeyedObjects } from '../columns/tokenizers/keyed';
import { tokenizerOf } from '../columns/tokenizers/syntax';
import { chooseSyntax } from '../columns/trial';
import { splat } from '../columns/values';
import { BlockKind, Effort, KIB, Tokenizer, TraceEvent } from '../constants';
import { SHORTEST } from '../deflate/symbols';
import { excerptStart, fastExceeds, sampleBitsPerByte } from '../huffman/sample';
import { findMatches, probeCount, probeMatches } from '../lz77/double-hash';
import { estimateMatched } from '../lz77/sequences';
import { chooseLayout } from '../numbers/choose-layout';
import { findRecordSize } from '../numbers/strides';
import { parseOptimally } from '../optimal/parser';
import { Target } from '../optimal/prices';
import { trace } from '../trace';

/** Beside its magnitude, a delta takes about this many bits, for its sign and its length. */
const DELTA_OVERHEAD_BITS: f32 = 1.5;
/** About the bits that a match's token and its distance code take together. */
const BITS_PER_MATCH: i32 = 6;
/**
 * Probing for LZ77's size misses short matches, and looks at few bytes. Its estimate can be too high by this share over
 * the square root of the count of probes, which is 15% for a whole block.
 */
const PROBE_ERROR: f32 = 1.2;
const MIN_SIZE_TO_PROBE: u32 = 32 * KIB;
/** Optimal parsing seldom comes below this share of the greedy parse's size, or on text below the second share. */
const MIN_OPTIMAL_RATIO: f32 = 0.82;
const MIN_OPTIMAL_RATIO_OF_TEXT: f32 = 0.92;
/** Optimal parsing is skipped once a block has reached this compression ratio: too little is left to gain. */
const MAX_RATIO_TO_PARSE: u32 = 256;

/** It must be expected to leave less than this share of the smallest payload, by a sample of so many excerpts. */
const WORTH_PARSING: f32 = 0.99;
/** A whole block has more matches to choose from than a sample. A small gain, as in a JAR, is mostly finer tables. */
const GAIN_OVER_SAMPLE: f32 = 2;
const MIN_SAMPLE_GAIN: f32 = 0.035;
const EXCERPTS: u32 = 4;
const EXCERPT_SIZE: u32 = 12 * KIB;
const SAMPLE_SIZE: u32 = EXCERPTS * EXCERPT_SIZE;

/** The smallest payload so far. It is copied to `payload`, because the kinds share their regions. */
@unmanaged
export class Choice {
  kind: BlockKind;
  size: u32;
  payload: usize;
}

const CHOICE: Choice = changetype<Choice>(memory.data(offsetof<Choice>(), 8));

/** Returns whether it is the smallest so far. */
function offer(choice: Choice, kind: BlockKind, payload: usize, size: u32): bool {
  trace(TraceEvent.Offer, (size << 8) | kind);
  if (size >= choice.size) return false;
  choice.kind = kind;
  choice.size = size;
  memory.copy(choice.payload, payload, size);
  return true;
}

/** Whether a kind with this estimated size is worth coding. An estimate may be an eighth too high. */
function mayBeat(estimate: u32, rival: u32, size: u32): bool {
  return estimate < size && estimate - estimate / 8 < rival;
}

/** Returns the size with LZ77, or `size` if that was not worth coding. */
function offerMatchesAndRecords(choice: Choice, start: usize, size: u32, mayUseBwt: bool): u32 {
  const bitsPerLiteral = sampleBitsPerByte(start, size);
  const guess = findRecordSize(start, size);
  // Among numbers, a match must be cheaper than the deltas that it replaces. Few are, so the search is quick.
  const bitsToBeat = guess ? min(bitsPerLiteral, guess.bitsPerDelta + DELTA_OVERHEAD_BITS) : bitsPerLiteral;
  const matches = findMatches(start, size, bitsToBeat, BITS_PER_MATCH);
  const asMatches = estimateMatched(matches, size, bitsPerLiteral);

  // The estimates know nothing of the BWT, which can halve a byte plane.
  const leeway: u32 = mayUseBwt ? 2 : 1;
  let asRecords = size;
  if (guess && <u32>((guess.bitsPerDelta / 8) * <f32>size) < asMatches * leeway) {
    asRecords = chooseLayout(start, size, guess);
  }
  let matchedSize = size;
  if (mayBeat(asMatches, asRecords, size)) {
    matchedSize = encodeMatched(matches, start, size);
    offer(choice, BlockKind.Matched, MATCHED_PAYLOAD, matchedSize);
  }
  // Both estimates leave out tables and framing, so it is fairer to hold one against the other.
  if (mayBeat(asRecords, min(asMatches, choice.size) * leeway, size)) {
    offer(choice, BlockKind.Records, CANDIDATE, encodeRecords(start, size, mayUseBwt));
  }
  return matchedSize;
}

function offerColumns(choice: Choice, start: usize, size: u32, isBest: bool): void {
  const table = startTable(start, size);
  if (!table) return;
  let syntax = chooseSyntax(table, isBest);
  trace(TraceEvent.Tokenizer, tokenizerOf(syntax));
  if (syntax === Tokenizer.None) return;
  offer(choice, BlockKind.Linked, CANDIDATE, encodeColumns(table, syntax, false));
  if (!isBest) return;
  // No sample tells whether this pays, since it spreads the values over many more columns.
  const mayBeKeyed = tokenizerOf(syntax) === Tokenizer.Json && hasKeyedObjects(table.start, table.start + table.size);
  if (mayBeKeyed && offer(choice, BlockKind.Linked, CANDIDATE, encodeColumns(table, Tokenizer.KeyedJson, false))) {
    syntax = Tokenizer.KeyedJson;
    trace(TraceEvent.Tokenizer, syntax);
  }
  // Trials weigh each column alone, and can spoil a source. So they compete with the estimates' payload.
  offer(choice, BlockKind.Linked, CANDIDATE, encodeColumns(table, syntax, true));
}

/** Whether the columns are so far below what a probe expects of LZ77 that nothing else need be tried. */
function areColumnsSure(columnsSize: u32, start: usize, size: u32): bool {
  if (columnsSize === size || size < MIN_SIZE_TO_PROBE) return false;
  const expected = probeMatches(start, size, sampleBitsPerByte(start, size), BITS_PER_MATCH);
  const error = PROBE_ERROR / sqrt(<f32>probeCount(size));
  // Where even `fast` may do as well, the rows are of one width, and records are the likely winner.
  return <f32>columnsSize < (1 - error) * <f32>expected && fastExceeds(start, size, columnsSize);
}

/** Returns the size of a parsed payload, which lies in `MATCHED_PAYLOAD`. */
function encodeParsed(start: usize, size: u32): u32 {
  const matches = parseOptimally(Target.Huff, start, size);
  splitFinely(true);
  const payloadSize = encodeMatched(matches, start, size, SHORTEST);
  splitFinely(false);
  return payloadSize;
}

/** The size with optimal parsing over that with greedy parsing, for a few excerpts put together. */
function sampleParsingRatio(start: usize, size: u32): f32 {
  for (let excerpt: u32 = 0; excerpt < EXCERPTS; excerpt++) {
    const from = start + excerptStart(size, excerpt, EXCERPTS, EXCERPT_SIZE);
    memory.copy(CANDIDATE + excerpt * EXCERPT_SIZE, from, EXCERPT_SIZE);
  }
  const matches = findMatches(CANDIDATE, SAMPLE_SIZE, sampleBitsPerByte(CANDIDATE, SAMPLE_SIZE), BITS_PER_MATCH);
  const greedySize = encodeMatched(matches, CANDIDATE, SAMPLE_SIZE);
  return <f32>encodeParsed(CANDIDATE, SAMPLE_SIZE) / <f32>greedySize;
}

/** Optimal parsing takes five times as long as the BWT. A block with no zero byte counts as text. */
function mayOptimalParsingWin(smallest: u32, start: usize, size: u32, matchedSize: u32): bool {
  if (matchedSize === size || smallest < size / MAX_RATIO_TO_PARSE) return false;
  const isText = findByte(start, start + size, splat(0)) === start + size;
  if (<f32>matchedSize * (isText ? MIN_OPTIMAL_RATIO_OF_TEXT : MIN_OPTIMAL_RATIO) > <f32>smallest) return false;
  if (size < 3 * SAMPLE_SIZE) return true;
  const sampleGain = <f32>1 - sampleParsingRatio(start, size);
  const expected = <f32>matchedSize * (<f32>1 - GAIN_OVER_SAMPLE * sampleGain);
  return sampleGain >= MIN_SAMPLE_GAIN && expected < WORTH_PARSING * <f32>smallest;
}

/** Writes the smallest payload to `out`. If the choice's size is still `size`, there is none. */
export function chooseKind(start: usize, size: u32, effort: Effort, out: usize): Choice {
  const isBest = effort === Effort.Best;
  const choice = CHOICE;
  choice.size = size;
  choice.payload = out;
  if (size === 0) return choice;
  if (effort >= Effort.Compact) offerColumns(choice, start, size, isBest);
  if (effort === Effort.Compact && areColumnsSure(choice.size, start, size)) return choice;
  const matchedSize = offerMatchesAndRecords(choice, start, size, isBest);
  if (!isBest) return choice;
  offer(choice, BlockKind.Sorted, SORTED_PAYLOAD, encodeSorted(start, size));
  if (mayOptimalParsingWin(choice.size, start, size, matchedSize)) {
    offer(choice, BlockKind.Parsed, MATCHED_PAYLOAD, encodeParsed(start, size));
  }
  return choice;
}
