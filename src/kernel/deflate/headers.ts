// The start of a DEFLATE block (RFC 1951): stored, or with its own two codes.

import { finishWriting, startWriting, writeBits } from '../bits/writer';
import { assignCodes, codeEntryOf, writeCode } from '../huffman/codes';
import { addToCount } from '../huffman/histogram';
import { buildLengths, lengthOf } from '../huffman/lengths';
import { HISTOGRAM, LENGTHS } from '../huffman/regions';
import { DEFLATE_LENGTHS, DEFLATE_TOKENS } from './regions';
import {
  BlockType,
  EXTRA_BITS_OF_REPEATS,
  FEW_ZEROS,
  MANY_ZEROS,
  MAX_TOKEN_CODE_LENGTH,
  REPEAT_PREVIOUS,
  TOKEN_KINDS,
  TOKEN_ORDER,
} from './symbols';

const MAX_STORED_SIZE: usize = 0xffff;

function writeBlockHeader(type: BlockType, isFinal: bool): void {
  writeBits(<u32>isFinal | (type << 1), 3);
}

export function writeStored(start: usize, end: usize, isFinal: bool): void {
  let at = start;
  do {
    const size = min(end - at, MAX_STORED_SIZE);
    writeBlockHeader(BlockType.Stored, isFinal && at + size === end);
    const out = finishWriting();
    store<u32>(out, <u32>(size | (~size << 16)));
    memory.copy(out + sizeof<u32>(), at, size);
    startWriting(out + sizeof<u32>() + size);
    at += size;
  } while (at < end);
}

/** Fills `DEFLATE_TOKENS` (a token, then its extra bits) and `HISTOGRAM`. Returns the tokens' end. */
function tokenizeLengths(end: usize): usize {
  memory.fill(HISTOGRAM, 0, TOKEN_KINDS * sizeof<u32>());
  let out = DEFLATE_TOKENS;
  for (let at = DEFLATE_LENGTHS; at < end; out += 2) {
    const length = load<u8>(at);
    let run: usize = 1;
    while (at + run < end && load<u8>(at + run) === length) run++;

    let token: u32 = length;
    let shortest: usize = 1;
    let longest: usize = 1;
    if (length === 0 && run >= 3) {
      token = run >= 11 ? MANY_ZEROS : FEW_ZEROS;
      shortest = run >= 11 ? 11 : 3;
      longest = 138;
    } else if (run >= 3 && at > DEFLATE_LENGTHS && load<u8>(at - 1) === length) {
      token = REPEAT_PREVIOUS;
      shortest = 3;
      longest = 6;
    }
    const covered = min(run, longest);
    store<u8>(out, <u8>token);
    store<u8>(out, <u8>(covered - shortest), 1);
    addToCount(HISTOGRAM, token, 1);
    at += covered;
  }
  return out;
}

/**
 * Sends the lengths in `DEFLATE_LENGTHS`: those of the symbols, and then those of the distances. The symbols' are
 * in `LENGTHS` afterwards.
 */
export function writeDynamicHeader(symbols: u32, distances: u32, isFinal: bool): void {
  writeBlockHeader(BlockType.Dynamic, isFinal);
  const tokensEnd = tokenizeLengths(DEFLATE_LENGTHS + symbols + distances);
  buildLengths(HISTOGRAM, TOKEN_KINDS, MAX_TOKEN_CODE_LENGTH);
  assignCodes(TOKEN_KINDS);

  let kindsSent = TOKEN_KINDS;
  while (lengthOf(load<u8>(TOKEN_ORDER + kindsSent - 1)) === 0) kindsSent--;
  writeBits(symbols - 257, 5);
  writeBits(distances - 1, 5);
  writeBits(kindsSent - 4, 4);
  for (let index: u32 = 0; index < kindsSent; index++) writeBits(lengthOf(load<u8>(TOKEN_ORDER + index)), 3);

  for (let at = DEFLATE_TOKENS; at < tokensEnd; at += 2) {
    const token: u32 = load<u8>(at);
    writeCode(codeEntryOf(token));
    if (token >= REPEAT_PREVIOUS) {
      writeBits(load<u8>(at, 1), load<u8>(EXTRA_BITS_OF_REPEATS + token - REPEAT_PREVIOUS));
    }
  }
  memory.copy(LENGTHS, DEFLATE_LENGTHS, symbols);
}
