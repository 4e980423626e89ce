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
import { estimateMatched, sequencesEnd } from '../lz77/sequences';
import { parseOptimally } from '../optimal/parser';
import { Target } from '../optimal/prices';

function writeChunk(start: usize, end: usize, out: usize, isLast: bool, effort: Effort): u32 {
  startWriting(out);
  if (effort > Effort.Fast) writeMatchBlocks(start, end, isLast, effort > Effort.Balanced);
  else writeLiteralBlocks(start, end, isLast);
  // An empty stored block is the only way to a byte boundary in mid-stream.
  if (!isLast && pendingCount !== 0) writeStored(end, end, false);
  return <u32>(finishWriting() - out);
}

/** Returns whether they are worth writing. */
function findMatchesFor(effort: Effort, start: usize, size: u32): bool {
  const bitsPerLiteral = sampleBitsPerByte(start, size);
  if (effort === Effort.Balanced) {
    findGreedyMatches(start, size, bitsPerLiteral);
    return estimateMatched(size, bitsPerLiteral) < size;
  }
  if (effort === Effort.Compact) findLazyMatches(start, size, bitsPerLiteral);
  else parseOptimally(Target.Deflate, start, size);
  return sequencesEnd > SEQUENCES;
}

/** Codes one chunk, and returns the size of the result. */
export function encodeDeflate(start: usize, size: u32, out: usize, isLast: bool, effort: Effort): u32 {
  const hasMatches = effort > Effort.Fast && size > 0 && findMatchesFor(effort, start, size);
  const written = writeChunk(start, start + size, out, isLast, hasMatches ? effort : Effort.Fast);
  if (!hasMatches || fastExceeds(start, size, written)) return written;

  const fastSize = writeChunk(start, start + size, CANDIDATE, isLast, Effort.Fast);
  if (fastSize < written) memory.copy(out, CANDIDATE, fastSize);
  return min(fastSize, written);
}
