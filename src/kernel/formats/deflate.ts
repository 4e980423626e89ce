// DEFLATE (RFC 1951). A window ends on a byte boundary and refers to no other, so windows that were coded on
// different threads can simply be joined.

import { finishWriting, pendingCount, startWriting } from '../bits/writer';
import { CANDIDATE } from '../blocks/regions';
import { Effort } from '../constants';
import { writeStored } from '../deflate/headers';
import { writeLiteralBlocks } from '../deflate/literals';
import { writeMatchBlocks } from '../deflate/matches';
import { fastExceeds, sampleBitsPerByte } from '../huffman/sample';
import { findNearMatches } from '../matching/find-near';
import { estimateMatched } from '../matching/sequences';

function writeWindow(start: usize, end: usize, out: usize, isLast: bool, hasMatches: bool): u32 {
  startWriting(out);
  if (hasMatches) writeMatchBlocks(start, end, isLast);
  else writeLiteralBlocks(start, end, isLast);
  // An empty stored block is the only way to a byte boundary in mid-stream.
  if (!isLast && pendingCount !== 0) writeStored(end, end, false);
  return <u32>(finishWriting() - out);
}

function matchesPay(start: usize, size: u32): bool {
  const bitsPerLiteral = sampleBitsPerByte(start, size);
  findNearMatches(start, size, bitsPerLiteral);
  return estimateMatched(size, bitsPerLiteral) < size;
}

/** Codes one window, and returns the size of the result. */
export function encodeDeflate(start: usize, size: u32, out: usize, isLast: bool, effort: Effort): u32 {
  const hasMatches = effort === Effort.Balanced && size > 0 && matchesPay(start, size);
  const written = writeWindow(start, start + size, out, isLast, hasMatches);
  if (!hasMatches || fastExceeds(start, size, written)) return written;

  const fastSize = writeWindow(start, start + size, CANDIDATE, isLast, false);
  if (fastSize < written) memory.copy(out, CANDIDATE, fastSize);
  return min(fastSize, written);
}
