// Writes LZ77 sequences as dynamic DEFLATE blocks. A block takes two passes: one builds its histograms, and one writes.

import { cursor, pending, pendingCount, resumeWriting } from '../bits/writer';
import { assignCodes, CODE_SHIFT, codeEntryOf, join, MAX_CANONICAL_LENGTH, writeCode } from '../huffman/codes';
import { addToCount, buildHistogram, countOf } from '../huffman/histogram';
import { buildLengths } from '../huffman/lengths';
import { CODES, HISTOGRAM, HISTOGRAM_SIZE, LENGTHS } from '../huffman/regions';
import { LITERALS, SEQUENCES } from '../lz77/regions';
import {
  copyLiterals,
  distanceOf,
  lengthOfMatch,
  literalsOf,
  Matches,
  SEQUENCE_SIZE,
  storeSequence,
} from '../lz77/sequences';
import { BYTE_VALUES } from '../memory';
import { writeDynamicHeader } from './headers';
import { writeLiteralBlocks } from './literals';
import { DEFLATE_LENGTHS, DISTANCE_CODE_TABLE, MATCH_LENGTH_CODES } from './regions';
import { blockEndFrom, LONG_RUN } from './split';
import {
  DISTANCES,
  distanceExtraBits,
  distanceSymbol,
  END_OF_BLOCK,
  firstPart,
  LONGEST,
  lengthExtraBits,
  lengthSymbol,
  SHORTEST,
  SYMBOLS,
} from './symbols';

/** Counts the symbols into `HISTOGRAM`, and the distances into `DISTANCE_CODE_TABLE`. Returns the end of the bytes. */
function countBlock(start: usize, first: usize, end: usize): usize {
  memory.fill(MATCH_LENGTH_CODES, 0, HISTOGRAM_SIZE);
  memory.fill(DISTANCE_CODE_TABLE, 0, DISTANCES * sizeof<u32>());
  let at = start;
  let literal = LITERALS;
  for (let sequence = first; sequence < end; sequence += SEQUENCE_SIZE) {
    const literals = literalsOf(sequence);
    inline.always(copyLiterals(literal, at, literals));
    literal += literals;
    at += literals + lengthOfMatch(sequence);
    for (let left = lengthOfMatch(sequence); left > 0; left -= firstPart(left)) {
      addToCount(MATCH_LENGTH_CODES, firstPart(left) - SHORTEST, 1);
      addToCount(DISTANCE_CODE_TABLE, inline.always(distanceSymbol(distanceOf(sequence) - 1)), 1);
    }
  }

  buildHistogram(LITERALS, <u32>(literal - LITERALS));
  memory.fill(HISTOGRAM + HISTOGRAM_SIZE, 0, (SYMBOLS - BYTE_VALUES) * sizeof<u32>());
  addToCount(HISTOGRAM, END_OF_BLOCK, 1);
  for (let number: u32 = 0; number <= LONGEST - SHORTEST; number++) {
    addToCount(HISTOGRAM, lengthSymbol(number), countOf(MATCH_LENGTH_CODES, number));
  }
  return at;
}

/** An entry of `CODES` with the low bits of a number behind it. */
function withExtraBits(entry: u32, number: u32, count: u32): u64 {
  return <u64>entry + count + ((<u64>(number & ((1 << count) - 1))) << (CODE_SHIFT + (entry & 0xff)));
}

/** Writes the block's header, and overwrites the length and distance histograms with their codes. */
function prepareCodes(isFinal: bool): void {
  buildLengths(DISTANCE_CODE_TABLE, DISTANCES, MAX_CANONICAL_LENGTH);
  memory.copy(DEFLATE_LENGTHS + SYMBOLS, LENGTHS, DISTANCES);
  assignCodes(DISTANCES);
  memory.copy(DISTANCE_CODE_TABLE, CODES, DISTANCES * sizeof<u32>());

  // With this limit, four literals fit in a word beside the pending bits.
  buildLengths(HISTOGRAM, SYMBOLS, MAX_CANONICAL_LENGTH - 1);
  memory.copy(DEFLATE_LENGTHS, LENGTHS, SYMBOLS);
  writeDynamicHeader(SYMBOLS, DISTANCES, isFinal);
  assignCodes(SYMBOLS);
  for (let number: u32 = 0; number <= LONGEST - SHORTEST; number++) {
    const entry = withExtraBits(codeEntryOf(lengthSymbol(number)), number, lengthExtraBits(number));
    store<u32>(number * sizeof<u32>(), <u32>entry, MATCH_LENGTH_CODES);
  }
}

/** The entry for a literal, or one of no bits if the run ends before it. */
function literalEntry(literal: usize, index: i32, left: i32): u64 {
  return codeEntryOf(load<u8>(literal + index)) & ((index - left) >> 31);
}

function writeSequences(first: usize, end: usize): void {
  let out = cursor;
  let bits = pending;
  let count = pendingCount;
  let literal = LITERALS;
  for (let sequence = first; sequence < end; sequence += SEQUENCE_SIZE) {
    // Four at a time, whether or not there are so many, because a run's length cannot be predicted.
    let literalsLeft = <i32>literalsOf(sequence);
    do {
      const a = inline.always(literalEntry(literal, 0, literalsLeft));
      const b = inline.always(literalEntry(literal, 1, literalsLeft));
      const c = inline.always(literalEntry(literal, 2, literalsLeft));
      const d = inline.always(literalEntry(literal, 3, literalsLeft));
      bits |= (join(a, b) | (join(c, d) << (a + b))) << count;
      count += (a + b + c + d) & 0xff;
      store<u64>(out, bits);
      out += <usize>(count >> 3);
      bits >>= count & ~7;
      count &= 7;
      literal += min(literalsLeft, 4);
      literalsLeft -= 4;
    } while (literalsLeft > 0);

    for (let left = lengthOfMatch(sequence); left > 0; left -= firstPart(left)) {
      const number = distanceOf(sequence) - 1;
      const length: u64 = countOf(MATCH_LENGTH_CODES, firstPart(left) - SHORTEST);
      const code = countOf(DISTANCE_CODE_TABLE, inline.always(distanceSymbol(number)));
      const distance = inline.always(withExtraBits(code, number, distanceExtraBits(number)));
      bits |= join(length, distance) << count;
      count += (length + distance) & 0xff;
      store<u64>(out, bits);
      out += <usize>(count >> 3);
      bits >>= count & ~7;
      count &= 7;
    }
  }
  resumeWriting(out, bits, count);
}

/** Appends blocks to the bit writer. It uses the sequences up. */
export function writeMatchBlocks(
  matches: Matches,
  start: usize,
  end: usize,
  isFinal: bool,
  splitsWithCare: bool,
): void {
  const sequencesEnd = matches.end;
  let matchesEnd = start;
  for (let sequence = SEQUENCES; sequence < sequencesEnd; sequence += SEQUENCE_SIZE) {
    matchesEnd += literalsOf(sequence) + lengthOfMatch(sequence);
  }
  storeSequence(sequencesEnd, end - matchesEnd, 0, 0);

  let at = start;
  for (let first = SEQUENCES; first <= sequencesEnd; ) {
    if (literalsOf(first) >= LONG_RUN) {
      writeLiteralBlocks(at, at + literalsOf(first), false);
      at += literalsOf(first);
      storeSequence(first, 0, lengthOfMatch(first), distanceOf(first));
    }
    const next = blockEndFrom(at, first, sequencesEnd, splitsWithCare);
    at = countBlock(at, first, next);
    prepareCodes(isFinal && next > sequencesEnd);
    writeSequences(first, next);
    writeCode(codeEntryOf(END_OF_BLOCK));
    first = next;
  }
}
