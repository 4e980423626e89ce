// DEFLATE blocks with literals only.

import { cursor, pending, pendingCount, resumeWriting } from '../bits/writer';
import { BLOCK_LANES } from '../blocks/regions';
import { nextBlockEnd, startSplitting } from '../blocks/split';
import { WINDOW_SIZE } from '../constants';
import { assignCodes, codeEntryOf, writeCode } from '../huffman/codes';
import { sumLanes } from '../huffman/counts';
import { buildLengths } from '../huffman/lengths';
import { packBytes, preparePacking } from '../huffman/pack';
import { COUNTS, LENGTHS, MAX_CODE_LENGTH } from '../huffman/regions';
import { writeDynamicHeader, writeStored } from './headers';
import { DEFLATE_LENGTHS } from './regions';
import { END_OF_BLOCK } from './symbols';

const SYMBOLS: u32 = END_OF_BLOCK + 1;
/** None is used, but some readers insist on a complete code, which takes two. */
const DISTANCES: u32 = 2;

/** Codes the block that is counted in `BLOCK_LANES`, or stores it where that is smaller. */
function writeBlock(start: usize, end: usize, isFinal: bool): void {
  const cursorBefore = cursor;
  const pendingBefore = pending;
  const pendingCountBefore = pendingCount;

  sumLanes(BLOCK_LANES, COUNTS);
  store<u32>(END_OF_BLOCK * sizeof<u32>(), 1, COUNTS);
  const bits = buildLengths(COUNTS, SYMBOLS, MAX_CODE_LENGTH);
  memory.copy(DEFLATE_LENGTHS, LENGTHS, SYMBOLS);
  memory.fill(DEFLATE_LENGTHS + SYMBOLS, 1, DISTANCES);
  writeDynamicHeader(SYMBOLS, DISTANCES, isFinal);

  if (cursor - cursorBefore + bits / 8 >= end - start) {
    resumeWriting(cursorBefore, pendingBefore, pendingCountBefore);
    writeStored(start, end, isFinal);
    return;
  }
  assignCodes(SYMBOLS);
  preparePacking(<u32>(end - start), bits);
  packBytes(start, end);
  writeCode(codeEntryOf(END_OF_BLOCK));
}

/** Appends at least one block to the bit writer. */
export function writeLiteralBlocks(start: usize, end: usize, isFinal: bool): void {
  let at = start;
  do {
    const windowEnd = min(at + WINDOW_SIZE, end);
    startSplitting(at, windowEnd);
    do {
      const blockEnd = nextBlockEnd(at, windowEnd);
      writeBlock(at, blockEnd, isFinal && blockEnd === end);
      at = blockEnd;
    } while (at < windowEnd);
  } while (at < end);
}
