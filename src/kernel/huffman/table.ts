// Code lengths as they travel in a `.huff` file: runs of used symbols, each length as a Rice-coded
// delta from the one before. The table ends when the code is complete, so a reader that reaches
// the end holds a valid code. See "Code table" in docs/format.md.

import { readBits, readGamma, readUnary } from '../bits/reader';
import { writeBits, writeGamma } from '../bits/writer';
import { codedSymbol, listCoded } from './codes';
import { lengthOf } from './lengths';
import { LENGTHS, MAX_SYMBOLS } from './regions';

const STARTING_LENGTH: u32 = 6;

/** Steps of 0, -1, 1, -2, 2 become 0, 1, 2, 3, 4. */
function zigzag(step: i32): u32 {
  return (step << 1) ^ (step >> 31);
}

function unzigzag(value: u32): i32 {
  return (value >> 1) ^ -(value & 1);
}

/** Whether the steps are large enough, on the whole, that sending their low bit plainly pays. */
function chooseLowBits(used: u32): u32 {
  let saving: i32 = 0;
  let previous = STARTING_LENGTH;
  for (let index: u32 = 0; index < used; index++) {
    const length = lengthOf(codedSymbol(index));
    saving += ((zigzag(length - previous) + 1) >> 1) - 1;
    previous = length;
  }
  return <u32>(saving > 0);
}

export function writeTable(symbolCount: u32): void {
  const used = listCoded(symbolCount);
  const lowBits = chooseLowBits(used);
  writeBits(lowBits, 1);

  let previous = STARTING_LENGTH;
  let runEnd: u32 = 0;
  for (let index: u32 = 0; index < used; index++) {
    const symbol = codedSymbol(index);
    if (symbol >= runEnd) {
      writeGamma(symbol - runEnd + 1);
      runEnd = symbol;
      while (runEnd < symbolCount && lengthOf(runEnd) !== 0) runEnd++;
      writeGamma(runEnd - symbol);
    }
    // The high bits in unary, and behind them the low one.
    const step = zigzag(lengthOf(symbol) - previous);
    inline.always(writeBits((1 | ((step & lowBits) << 1)) << (step >> lowBits), (step >> lowBits) + 1 + lowBits));
    previous = lengthOf(symbol);
  }
}

/** Fills `LENGTHS`. Returns false unless they make a complete code within the limit. */
export function readTable(symbolCount: u32, limit: u32): bool {
  memory.fill(LENGTHS, 0, MAX_SYMBOLS);
  const lowBits = readBits(1);
  let length = STARTING_LENGTH;
  let symbol: u32 = 0;
  let spaceLeft: i32 = 1 << limit;

  while (spaceLeft > 0) {
    const gap = readGamma() - 1;
    const run = readGamma();
    if (gap + run > symbolCount - symbol) return false;
    symbol += gap;
    for (const runEnd = symbol + run; symbol < runEnd; symbol++) {
      const highBits = readUnary() << lowBits;
      length += unzigzag(highBits | readBits(lowBits));
      if (length === 0 || length > limit) return false;
      store<u8>(symbol, <u8>length, LENGTHS);
      spaceLeft -= 1 << (limit - length);
    }
  }
  return spaceLeft === 0;
}
