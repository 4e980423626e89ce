// The payload of a Huffman block or plane: a code table, then one bit stream or four.

import { finishReading, loadU24, startReading } from '../bits/reader';
import { finishWriting, startWriting, storeU24 } from '../bits/writer';
import { assignCodes } from '../huffman/codes';
import { decodeFourStreams } from '../huffman/decode';
import { decodeShortStream } from '../huffman/decode-short';
import { buildDecodeTable } from '../huffman/decode-table';
import { encodeBytes, prepareEncoding } from '../huffman/encode';
import { buildLengths } from '../huffman/lengths';
import { HISTOGRAM, MAX_CODE_LENGTH } from '../huffman/regions';
import { readTable, writeTable } from '../huffman/table';
import { BYTE_VALUES } from '../memory';

const STREAMS: u32 = 4;
/** Below this, the sizes of four streams would cost more bytes than their speed is worth. */
const MIN_SIZE_FOR_STREAMS: u32 = 2048;
const SIZE_FIELD: usize = 3;
const SIZE_FIELDS: usize = (STREAMS - 1) * SIZE_FIELD;

function shareOf(size: u32): u32 {
  return (size + STREAMS - 1) / STREAMS;
}

function encodeBitStream(start: usize, end: usize, out: usize): usize {
  startWriting(out);
  encodeBytes(start, end);
  return finishWriting();
}

/** Codes bytes whose histogram is in `HISTOGRAM`. Returns the payload's size, or 0 past `budget`. */
export function encodeHuffman(start: usize, size: u32, out: usize, budget: u32): u32 {
  const bits = buildLengths(HISTOGRAM, BYTE_VALUES, MAX_CODE_LENGTH);
  startWriting(out);
  writeTable(BYTE_VALUES);
  const tableEnd = finishWriting();
  const hasStreams = size >= MIN_SIZE_FOR_STREAMS;
  const framing = hasStreams ? SIZE_FIELDS + STREAMS - 1 : 0;
  if (tableEnd - out + framing + (bits + 7) / 8 > budget) return 0;

  assignCodes(BYTE_VALUES);
  prepareEncoding(size, bits);
  if (!hasStreams) return <u32>(encodeBitStream(start, start + size, tableEnd) - out);

  let at = tableEnd + SIZE_FIELDS;
  for (let stream: u32 = 0; stream < STREAMS; stream++) {
    const from = start + stream * shareOf(size);
    const end = encodeBitStream(from, min(from + shareOf(size), start + size), at);
    if (stream < STREAMS - 1) storeU24(tableEnd + stream * SIZE_FIELD, <u32>(end - at));
    at = end;
  }
  return <u32>(at - out);
}

export function decodeHuffman(start: usize, end: usize, out: usize, size: u32): bool {
  startReading(start);
  if (!readTable(BYTE_VALUES, MAX_CODE_LENGTH)) return false;
  const tableEnd = finishReading();
  if (tableEnd === 0 || tableEnd > end) return false;
  const usedSymbols = assignCodes(BYTE_VALUES);
  if (size < MIN_SIZE_FOR_STREAMS) return decodeShortStream(usedSymbols, tableEnd, end, out, size);

  buildDecodeTable(usedSymbols);
  const start0 = tableEnd + SIZE_FIELDS;
  const start1 = start0 + loadU24(tableEnd);
  const start2 = start1 + loadU24(tableEnd + SIZE_FIELD);
  const start3 = start2 + loadU24(tableEnd + 2 * SIZE_FIELD);
  if (start3 > end) return false;
  return decodeFourStreams(start0, start1, start2, start3, end, out, shareOf(size), size);
}
