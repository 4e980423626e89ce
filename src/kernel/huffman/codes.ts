// Canonical codes from their lengths: shorter codes first, and in symbol order within a length.
//
// An entry of `CODES` is a code, reversed for a stream that is read low bit first, above a byte
// that holds its length.

import { writeBits } from '../bits/writer';
import { addToCount, countOf } from './counts';
import { lengthOf } from './lengths';
import { CANONICAL_ORDER, CODES, LENGTH_COUNTS, LENGTH_CURSORS, SYMBOL_SLOTS } from './regions';

export const MAX_CANONICAL_LENGTH: u32 = 15;
export const CODE_SHIFT: u32 = 8;

export function codeEntryOf(symbol: u32): u32 {
  return load<u32>(symbol * sizeof<u32>(), CODES);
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
  memory.fill(LENGTH_COUNTS, 0, (MAX_CANONICAL_LENGTH + 1) * sizeof<u32>());
  for (let symbol: u32 = 0; symbol < symbolCount; symbol++) {
    if (lengthOf(symbol) !== 0) addToCount(LENGTH_COUNTS, lengthOf(symbol), 1);
  }

  let used: u32 = 0;
  for (let length: u32 = 1; length <= MAX_CANONICAL_LENGTH; length++) {
    store<u32>(length * sizeof<u32>(), used, LENGTH_CURSORS);
    used += countOf(LENGTH_COUNTS, length);
  }
  for (let symbol: u32 = 0; symbol < symbolCount; symbol++) {
    const length = lengthOf(symbol);
    if (length === 0) continue;
    store<u16>(countOf(LENGTH_CURSORS, length) * sizeof<u16>(), <u16>symbol, CANONICAL_ORDER);
    addToCount(LENGTH_CURSORS, length, 1);
  }

  // A longer code appends zeros, which changes nothing in its reversed form.
  memory.fill(CODES, 0, SYMBOL_SLOTS * sizeof<u32>());
  let code: u32 = 0;
  for (let index: u32 = 0; index < used; index++) {
    const symbol = symbolInOrder(index);
    store<u32>(symbol * sizeof<u32>(), (code << CODE_SHIFT) | lengthOf(symbol), CODES);
    code = nextReversed(code, lengthOf(symbol));
  }
  return used;
}
