// Huffman-only DEFLATE: blocks with literals and no matches, like zlib's `Z_HUFFMAN_ONLY`.

import { cursor, pending, pendingCount, resumeWriting } from '../bits/writer';
import { BLOCK_HISTOGRAMS } from '../blocks/regions';
import { nextBlockEnd, startSplitting } from '../blocks/split';
import { CHUNK_SIZE } from '../constants';
import { assignCodes, codeEntryOf, writeCode } from '../huffman/codes';
import { encodeBytes, prepareEncoding } from '../huffman/encode';
import { mergeSubHistograms } from '../huffman/histogram';
import { buildLengths } from '../huffman/lengths';
import { HISTOGRAM, LENGTHS, MAX_CODE_LENGTH } from '../huffman/regions';
import { writeDynamicHeader, writeStored } from './headers';
import { DEFLATE_LENGTHS } from './regions';
import { END_OF_BLOCK } from './symbols';

const SYMBOLS: u32 = END_OF_BLOCK + 1;
/** None is used, but some readers insist on a complete code, which takes two. */
const DISTANCES: u32 = 2;

/** Codes the block that is counted in `BLOCK_HISTOGRAMS`, or stores it where that is smaller. */
function writeBlock(start: usize, end: usize, isFinal: bool): void {
  const cursorBefore = cursor;
  const pendingBefore = pending;
  const pendingCountBefore = pendingCount;

  mergeSubHistograms(BLOCK_HISTOGRAMS, HISTOGRAM);
  store<u32>(END_OF_BLOCK * sizeof<u32>(), 1, HISTOGRAM);
  const bits = buildLengths(HISTOGRAM, SYMBOLS, MAX_CODE_LENGTH);
  memory.copy(DEFLATE_LENGTHS, LENGTHS, SYMBOLS);
  memory.fill(DEFLATE_LENGTHS + SYMBOLS, 1, DISTANCES);
  writeDynamicHeader(SYMBOLS, DISTANCES, isFinal);

  if (cursor - cursorBefore + bits / 8 >= end - start) {
    resumeWriting(cursorBefore, pendingBefore, pendingCountBefore);
    writeStored(start, end, isFinal);
    return;
  }
  assignCodes(SYMBOLS);
  prepareEncoding(<u32>(end - start), bits);
  encodeBytes(start, end);
  writeCode(codeEntryOf(END_OF_BLOCK));
}

/** Appends at least one block to the bit writer. */
export function writeLiteralBlocks(start: usize, end: usize, isFinal: bool): void {
  let at = start;
  do {
    const chunkEnd = min(at + CHUNK_SIZE, end);
    startSplitting(at, chunkEnd);
    do {
      const blockEnd = nextBlockEnd(at, chunkEnd);
      writeBlock(at, blockEnd, isFinal && blockEnd === end);
      at = blockEnd;
    } while (at < chunkEnd);
  } while (at < end);
}
