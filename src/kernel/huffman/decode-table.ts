// The multi-symbol Huffman decode table, which turns the next 11 bits into every whole code that they hold.
//
// An entry is a word: up to six decoded bytes, then the bits they took, then how many they are.
// The table for n bits is each code that fits, followed by the table for the bits left over, so
// the narrow tables are built first. The one for n bits starts at entry 2^n.

import { CODE_SHIFT, codeEntryOf, symbolInOrder } from './codes';
import { lengthOf } from './lengths';
import { DECODE_TABLES, MAX_CODE_LENGTH } from './regions';

export const ENTRY_SHIFT: u32 = 3;
export const MAX_BYTES_PER_ENTRY: u32 = 6;
const ENTRY_SIZE: usize = 1 << ENTRY_SHIFT;

export const ENTRY_BYTES: usize = DECODE_TABLES + (ENTRY_SIZE << MAX_CODE_LENGTH);
export const ENTRY_COUNTS: usize = ENTRY_BYTES + MAX_BYTES_PER_ENTRY;

const BIT_COUNT_SHIFT: u64 = 8 * MAX_BYTES_PER_ENTRY;
const BYTE_COUNT_SHIFT: u64 = BIT_COUNT_SHIFT + 8;
const BYTES_MASK: u64 = (1 << BIT_COUNT_SHIFT) - 1;

function tableFor(width: u32): usize {
  return DECODE_TABLES + (ENTRY_SIZE << width);
}

function countsFor(symbol: u32): u64 {
  return ((<u64>lengthOf(symbol)) << BIT_COUNT_SHIFT) | (1 << BYTE_COUNT_SHIFT);
}

/** Moves a narrow table's bytes up by one, so that adding a first code is a single addition. */
function makeRoomInFront(width: u32): void {
  for (let at = tableFor(width); at < tableFor(width + 1); at += ENTRY_SIZE) {
    let entry = load<u64>(at);
    if (entry >> BYTE_COUNT_SHIFT === MAX_BYTES_PER_ENTRY) {
      entry -= countsFor(load<u8>(at, MAX_BYTES_PER_ENTRY - 1));
    }
    store<u64>(at, (entry & ~BYTES_MASK) | ((entry << 8) & BYTES_MASK));
  }
}

function fillTable(width: u32, usedSymbols: u32): void {
  for (let index: u32 = 0; index < usedSymbols; index++) {
    const symbol = symbolInOrder(index);
    const length = lengthOf(symbol);
    if (length > width) break;

    const head = countsFor(symbol) | symbol;
    const restEnd = tableFor(width - length + 1);
    let at = tableFor(width) + (codeEntryOf(symbol) >> CODE_SHIFT) * ENTRY_SIZE;
    for (let rest = tableFor(width - length); rest < restEnd; rest += ENTRY_SIZE) {
      store<u64>(at, load<u64>(rest) + head);
      at += ENTRY_SIZE << length;
    }
  }
}

/** Builds it for the complete code that `assignCodes` has laid out. */
export function buildDecodeTable(usedSymbols: u32): void {
  const shortest = lengthOf(symbolInOrder(0));
  const widestRest = MAX_CODE_LENGTH - shortest;
  memory.fill(DECODE_TABLES, 0, tableFor(widestRest + 1) - DECODE_TABLES);
  for (let width = shortest; width <= widestRest; width++) {
    fillTable(width, usedSymbols);
    makeRoomInFront(width);
  }
  fillTable(MAX_CODE_LENGTH, usedSymbols);
}
