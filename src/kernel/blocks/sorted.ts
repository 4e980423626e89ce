// The bzip2 pipeline: the Burrows–Wheeler transform (BWT), move-to-front and run-length coding of zeros, then Huffman
// codes from one of several tables for each group of symbols. See "Sorted" in docs/format.md.

import { endsAt, position, readBits, readUnary, startReading } from '../bits/reader';
import { finishWriting, startWriting, writeBits, writeUnary } from '../bits/writer';
import { chooseTables, histogramOfTable, selectorOf } from '../bwt/choose-tables';
import { buildGroupDecoder, decoderOf, readSymbol } from '../bwt/group-decoder';
import { moveToFront, RUN_DIGITS, rankColumn, rankSymbolAt, recentByte } from '../bwt/move-to-front';
import { GROUP_SIZE, LAST_COLUMN, RECENT_BYTES, SORTED_PAYLOAD, TABLE_CODES } from '../bwt/regions';
import { chainCount, chainRow, setChainRow, transform, untransform } from '../bwt/transform';
import { assignCodes, MAX_CANONICAL_LENGTH, writeCode } from '../huffman/codes';
import { buildHistogram, countOf } from '../huffman/histogram';
import { buildLengths } from '../huffman/lengths';
import { CODES, HISTOGRAM, MAX_SYMBOLS } from '../huffman/regions';
import { readTable, writeTable } from '../huffman/table';
import { BYTE_VALUES, VECTOR } from '../memory';

const ROW_BITS: u32 = 21;
const TABLE_COUNT_BITS: u32 = 3;
/** The set of bytes in use is sent in ranges of this many, and an empty range costs one bit. */
const RANGE_SIZE: u32 = 16;
const CODES_SIZE: usize = MAX_SYMBOLS * sizeof<u32>();

/** The tables from the most recently used on, a hexadecimal digit each from the low end. */
const STARTING_TABLE_ORDER: u32 = 0x76543210;

function tableAt(order: u32, rank: u32): u32 {
  return (order >> (4 * rank)) & 0xf;
}

function withTableInFront(order: u32, rank: u32): u32 {
  const moving: u32 = u32.MAX_VALUE >> (28 - 4 * rank);
  return (order & ~moving) | ((order << 4) & moving) | tableAt(order, rank);
}

/** Sends which bytes occur in `HISTOGRAM` and lists them in `RECENT_BYTES`. Returns their number. */
function writeByteSet(): u32 {
  let used: u32 = 0;
  for (let first: u32 = 0; first < BYTE_VALUES; first += RANGE_SIZE) {
    let members: u32 = 0;
    for (let offset: u32 = 0; offset < RANGE_SIZE; offset++) {
      if (countOf(HISTOGRAM, first + offset) === 0) continue;
      members |= 1 << offset;
      store<u8>(used++, <u8>(first + offset), RECENT_BYTES);
    }
    writeBits(<u32>(members !== 0), 1);
    if (members !== 0) writeBits(members, RANGE_SIZE);
  }
  return used;
}

function readByteSet(): u32 {
  let used: u32 = 0;
  for (let first: u32 = 0; first < BYTE_VALUES; first += RANGE_SIZE) {
    if (readBits(1) === 0) continue;
    for (let members = readBits(RANGE_SIZE); members !== 0; members &= members - 1) {
      store<u8>(used++, <u8>(first + ctz(members)), RECENT_BYTES);
    }
  }
  return used;
}

function writeGroups(symbols: u32): void {
  let order = STARTING_TABLE_ORDER;
  for (let start: u32 = 0; start < symbols; start += GROUP_SIZE) {
    const table = selectorOf(start / GROUP_SIZE);
    let rank: u32 = 0;
    while (tableAt(order, rank) !== table) rank++;
    writeUnary(rank);
    order = withTableInFront(order, rank);

    const codes = TABLE_CODES + table * CODES_SIZE;
    for (let index = start; index < min(start + GROUP_SIZE, symbols); index++) {
      writeCode(load<u32>(codes + rankSymbolAt(index) * sizeof<u32>()));
    }
  }
}

/** Most runs are short, and one vector covers them. It may overshoot. */
function fillRun(at: usize, byte: u8, size: usize): void {
  if (size <= VECTOR) v128.store(at, i8x16.splat(byte));
  else memory.fill(at, byte, size);
}

/** Fills `LAST_COLUMN`. Every symbol yields at least a byte, which bounds the loop. */
function readGroups(size: u32, tables: u32): bool {
  const end = LAST_COLUMN + size;
  let out = LAST_COLUMN;
  let order = STARTING_TABLE_ORDER;
  let digitPosition: u32 = 0;

  while (out < end) {
    const tableRank = readUnary();
    if (tableRank >= tables) return false;
    order = withTableInFront(order, tableRank);
    const decoder = decoderOf(tableAt(order, 0));

    for (let left = GROUP_SIZE; left > 0 && out < end; left--) {
      const symbol = inline.always(readSymbol(decoder));
      // A digit is taken for rank 0, so that both sorts of symbol share one path with no branch.
      const isDigit = symbol < RUN_DIGITS;
      const rank = select<u32>(0, symbol - 1, isDigit);
      const run: usize = select<u32>((symbol + 1) << digitPosition, 1, isDigit);
      digitPosition = select<u32>(digitPosition + 1, 0, isDigit);
      if (run > end - out) return false;

      const byte = recentByte(rank);
      inline.always(moveToFront(rank, byte));
      fillRun(out, byte, run);
      out += run;
    }
  }
  return true;
}

/** Writes the payload to `SORTED_PAYLOAD` and returns its size, which may exceed `size`. */
export function encodeSorted(start: usize, size: u32): u32 {
  transform(start, size);
  startWriting(SORTED_PAYLOAD);
  for (let chain: u32 = 0; chain < chainCount(size); chain++) writeBits(chainRow(chain), ROW_BITS);

  buildHistogram(LAST_COLUMN, size);
  const alphabet = writeByteSet() + 1;
  const symbols = rankColumn(size);
  const tables = chooseTables(symbols, alphabet);
  writeBits(tables - 1, TABLE_COUNT_BITS);
  for (let table: u32 = 0; table < tables; table++) {
    buildLengths(histogramOfTable(table), alphabet, MAX_CANONICAL_LENGTH);
    writeTable(alphabet);
    assignCodes(alphabet);
    memory.copy(TABLE_CODES + table * CODES_SIZE, CODES, CODES_SIZE);
  }
  writeGroups(symbols);
  return <u32>(finishWriting() - SORTED_PAYLOAD);
}

export function decodeSorted(start: usize, end: usize, out: usize, size: u32): bool {
  startReading(start);
  for (let chain: u32 = 0; chain < chainCount(size); chain++) {
    const row = readBits(ROW_BITS);
    if (row === 0 || row > size) return false;
    setChainRow(chain, row);
  }

  const alphabet = readByteSet() + 1;
  const tables = readBits(TABLE_COUNT_BITS) + 1;
  for (let table: u32 = 0; table < tables; table++) {
    if (!readTable(alphabet, MAX_CANONICAL_LENGTH)) return false;
    buildGroupDecoder(decoderOf(table), alphabet);
  }
  if (!readGroups(size, tables) || !endsAt(position, end)) return false;
  untransform(out, size);
  return true;
}
