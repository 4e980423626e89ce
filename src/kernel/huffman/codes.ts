// Canonical Huffman codes from their lengths: shorter codes first, and in symbol order within a length.
//
// An entry of `CODES` is a code, reversed for a stream that is read low bit first, above a byte
// that holds its length.

import { writeBits } from '../bits/writer';
import { VECTOR } from '../memory';
import { addToCount, countOf } from './histogram';
import { lengthOf } from './lengths';
import { CANONICAL_ORDER, CODED_SYMBOLS, CODES, LENGTH_COUNTS, LENGTH_CURSORS, LENGTHS, MAX_SYMBOLS } from './regions';

export const MAX_CANONICAL_LENGTH: u32 = 15;
export const CODE_SHIFT: u32 = 8;

export function codeEntryOf(symbol: u32): u32 {
  return load<u32>(symbol * sizeof<u32>(), CODES);
}

export function codedSymbol(index: u32): u32 {
  return load<u16>(index * sizeof<u16>(), CODED_SYMBOLS);
}

/** Lists the symbols that have a length, and returns how many. In a small block most have none. */
export function listCoded(symbolCount: u32): u32 {
  let count: u32 = 0;
  for (let first: u32 = 0; first < symbolCount; first += <u32>VECTOR) {
    const within: u32 = (1 << min(symbolCount - first, <u32>VECTOR)) - 1;
    let marks: u32 = i8x16.bitmask(i8x16.gt_s(v128.load(first, LENGTHS), i8x16.splat(0))) & within;
    for (; marks !== 0; marks &= marks - 1)
      store<u16>(count++ * sizeof<u16>(), <u16>(first + ctz(marks)), CODED_SYMBOLS);
  }
  return count;
}

export function symbolInOrder(index: u32): u32 {
  return load<u16>(index * sizeof<u16>(), CANONICAL_ORDER);
}

export function writeCode(entry: u32): void {
  writeBits(entry >> CODE_SHIFT, entry & 0xff);
}

/** Two entries' codes, one after the other. A shift by an entry reads only its length. */
export function join(first: u64, second: u64): u64 {
  return (first >> CODE_SHIFT) | ((second >> CODE_SHIFT) << first);
}

/** Adds one to a reversed code: the carry runs from its top bit downwards. */
function nextReversed(code: u32, length: u32): u32 {
  const highestZero: u32 = 0x80000000 >>> clz(code ^ ((1 << length) - 1));
  return (code & (highestZero - 1)) | highestZero;
}

/** Fills `CODES`, `CANONICAL_ORDER` and `LENGTH_COUNTS`. Returns how many symbols have a code. */
export function assignCodes(symbolCount: u32): u32 {
  const used = listCoded(symbolCount);
  memory.fill(LENGTH_COUNTS, 0, (MAX_CANONICAL_LENGTH + 1) * sizeof<u32>());
  for (let index: u32 = 0; index < used; index++) addToCount(LENGTH_COUNTS, lengthOf(codedSymbol(index)), 1);

  for (let length: u32 = 1, shorter: u32 = 0; length <= MAX_CANONICAL_LENGTH; length++) {
    store<u32>(length * sizeof<u32>(), shorter, LENGTH_CURSORS);
    shorter += countOf(LENGTH_COUNTS, length);
  }
  for (let index: u32 = 0; index < used; index++) {
    const symbol = codedSymbol(index);
    store<u16>(countOf(LENGTH_CURSORS, lengthOf(symbol)) * sizeof<u16>(), <u16>symbol, CANONICAL_ORDER);
    addToCount(LENGTH_CURSORS, lengthOf(symbol), 1);
  }

  // A longer code appends zeros, which changes nothing in its reversed form.
  memory.fill(CODES, 0, MAX_SYMBOLS * sizeof<u32>());
  let code: u32 = 0;
  for (let index: u32 = 0; index < used; index++) {
    const symbol = symbolInOrder(index);
    store<u32>(symbol * sizeof<u32>(), (code << CODE_SHIFT) | lengthOf(symbol), CODES);
    code = nextReversed(code, lengthOf(symbol));
  }
  return used;
}
