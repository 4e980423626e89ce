// A stream of bytes within a payload, cut into pieces where its statistics change. A piece is stored,
// repeated or Huffman-coded. See "Streams" in docs/format.md.

import { loadVarint, storeVarint, varintSize } from '../bits/varint';
import { BlockKind, LAST_BLOCK_FLAG } from '../constants';
import { mergeSubHistograms } from '../huffman/histogram';
import { HISTOGRAM } from '../huffman/regions';
import { BLOCK_HISTOGRAMS } from './regions';
import { decodeSimple, encodeUnlessNoise, kindOfSimple } from './simple';
import { nextBlockEnd, startSplitting } from './split';

/** The least size of every piece but the last. It bounds the tables that a payload can make a decoder build. */
const MIN_PIECE_SIZE: u32 = 1024;

/** Codes the piece that is counted in `BLOCK_HISTOGRAMS`. Returns its end. */
function encodePiece(start: usize, size: u32, isLast: bool, out: usize): usize {
  const sizesEnd = storeVarint(out + 1, size);
  const payload = sizesEnd + varintSize(size);
  mergeSubHistograms(BLOCK_HISTOGRAMS, HISTOGRAM);
  const payloadSize = encodeUnlessNoise(start, size, payload);
  const kind = kindOfSimple(payloadSize, size);
  store<u8>(out, <u8>(kind | (isLast ? LAST_BLOCK_FLAG : 0)));

  const headerEnd = kind === BlockKind.Huffman ? storeVarint(sizesEnd, payloadSize) : sizesEnd;
  if (headerEnd !== payload) memory.copy(headerEnd, payload, payloadSize);
  return headerEnd + payloadSize;
}

/** Returns the end of the coded stream. */
export function encodeStream(start: usize, end: usize, out: usize): usize {
  startSplitting(start, end);
  let outEnd = out;
  let at = start;
  do {
    const pieceEnd = nextBlockEnd(at, end);
    outEnd = encodePiece(at, <u32>(pieceEnd - at), pieceEnd === end, outEnd);
    at = pieceEnd;
  } while (at < end);
  return outEnd;
}

/** The part of a payload that has not been read yet. */
@unmanaged
export class Input {
  at: usize;
  end: usize;
}

const INPUT: Input = changetype<Input>(memory.data(offsetof<Input>(), 8));

/** It is valid until the next call. */
export function openInput(start: usize, end: usize): Input {
  INPUT.at = start;
  INPUT.end = end;
  return INPUT;
}

/** Decodes the input's next stream. Returns its size, or -1 if it is malformed, passes the end, or exceeds `room`. */
export function decodeStream(input: Input, out: usize, room: u32): i32 {
  const end = input.end;
  let at = input.at;
  let total: u32 = 0;
  let isLast = false;
  while (!isLast) {
    isLast = (load<u8>(at) & LAST_BLOCK_FLAG) !== 0;
    const kind: BlockKind = load<u8>(at) & ~LAST_BLOCK_FLAG;
    const size = loadVarint(at + 1);
    at += 1 + varintSize(size);
    let payloadSize = kind === BlockKind.Stored ? size : 1;
    if (kind === BlockKind.Huffman) {
      payloadSize = loadVarint(at);
      at += varintSize(payloadSize);
    }

    const isTooSmall = !isLast && size < MIN_PIECE_SIZE;
    if (isTooSmall || size > room - total || payloadSize > size || at + payloadSize > end) return -1;
    if (!decodeSimple(kind, at, at + payloadSize, out + total, size)) return -1;
    at += payloadSize;
    total += size;
  }
  input.at = at;
  return total;
}
