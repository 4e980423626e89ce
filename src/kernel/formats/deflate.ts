// DEFLATE (RFC 1951). A chunk ends on a byte boundary and refers to no other, so chunks that were coded on
// different threads can simply be joined.

import { finishWriting, pendingCount, startWriting } from '../bits/writer';
import { CANDIDATE } from '../blocks/regions';
import { Effort } from '../constants';
import { writeStored } from '../deflate/headers';
import { writeLiteralBlocks } from '../deflate/literals';
import { writeMatchBlocks } from '../deflate/matches';
import { fastExceeds, sampleBitsPerByte } from '../huffman/sample';
import { findGreedyMatches } from '../lz77/greedy-chain';
import { findLazyMatches } from '../lz77/lazy-chain';
import { SEQUENCES } from '../lz77/regions';
import { estimateMatched, Matches } from '../lz77/sequences';
import { parseOptimally } from '../optimal/parser';
import { Target } from '../optimal/prices';

/** With no matches, the chunk is written as literals. */
function writeChunk(matches: Matches | null, start: usize, end: usize, out: usize, isLast: bool, effort: Effort): u32 {
  startWriting(out);
  if (matches) writeMatchBlocks(matches, start, end, isLast, effort > Effort.Balanced);
  else writeLiteralBlocks(start, end, isLast);
  // An empty stored block is the only way to a byte boundary in mid-stream.
  if (!isLast && pendingCount !== 0) writeStored(end, end, false);
  return <u32>(finishWriting() - out);
}

/** Returns null if the matches are not worth writing. */
function findMatchesFor(effort: Effort, start: usize, size: u32): Matches | null {
  const bitsPerLiteral = sampleBitsPerByte(start, size);
  if (effort === Effort.Balanced) {
    const matches = findGreedyMatches(start, size, bitsPerLiteral);
    return estimateMatched(matches, size, bitsPerLiteral) < size ? matches : null;
  }
  const isLazy = effort === Effort.Compact;
  const matches = isLazy ? findLazyMatches(start, size, bitsPerLiteral) : parseOptimally(Target.Deflate, start, size);
  return matches.end > SEQUENCES ? matches : null;
}

/** Codes one chunk, and returns the size of the result. */
export function encodeDeflate(start: usize, size: u32, out: usize, isLast: bool, effort: Effort): u32 {
  const matches = effort > Effort.Fast && size > 0 ? findMatchesFor(effort, start, size) : null;
  const written = writeChunk(matches, start, start + size, out, isLast, effort);
  if (!matches || fastExceeds(start, size, written)) return written;

  const fastSize = writeChunk(null, start, start + size, CANDIDATE, isLast, effort);
  if (fastSize < written) memory.copy(out, CANDIDATE, fastSize);
  return min(fastSize, written);
}
