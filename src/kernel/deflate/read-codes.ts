// Reads a DEFLATE block's code lengths, and builds its decode tables. It takes and refuses what zlib does.
//
// An entry has, from the low end: a byte with the bits of its code and extra bits together, six bits with those of its
// code, two flags, and a value.

import { bitsAt, position, readBits, skipBits } from '../bits/reader';
import { assignCodes, CODE_SHIFT, codeEntryOf, MAX_CANONICAL_LENGTH, symbolInOrder } from '../huffman/codes';
import { lengthOf } from '../huffman/lengths';
import { LENGTHS } from '../huffman/regions';
import { VECTOR } from '../memory';
import {
  DISTANCE_TABLE,
  DISTANCE_TABLE_BITS,
  FIXED_DISTANCE_TABLE,
  FIXED_SYMBOL_TABLE,
  SYMBOL_TABLE,
  SYMBOL_TABLE_BITS,
} from './regions';
import { FIRST_DISTANCE } from './split';
import {
  DISTANCES,
  END_OF_BLOCK,
  EXTRA_BITS_OF_REPEATS,
  LONGEST,
  MANY_ZEROS,
  MAX_TOKEN_CODE_LENGTH,
  REPEAT_PREVIOUS,
  SHORTEST,
  SYMBOLS,
  TOKEN_KINDS,
  TOKEN_ORDER,
} from './symbols';

export const VALUE_SHIFT: u32 = 16;
export const IS_LITERAL: u32 = 1 << 31;
/** Marks an entry whose value is the index of a subtable. */
export const HAS_SUBTABLE: u32 = 1 << 14;
/** Marks an entry whose value is 0 for the block's end, or 1 for bits that are no code. */
export const STOPS: u32 = 1 << 15;
const NOTHING: u32 = STOPS | (1 << VALUE_SHIFT);

/** A block's lengths: those of the symbols, and from `FIRST_DISTANCE` on those of the distances. */
export const LENGTHS_SIZE: u32 = FIRST_DISTANCE + 32;

enum Alphabet {
  Tokens = 0,
  Symbols = 1,
  Distances = 2,
}

/** Whether `SYMBOL_TABLE` and `DISTANCE_TABLE` hold the fixed codes. */
let areTablesFixed: bool = false;

/** A symbol's table entry without its code length: its base value, and its number of extra bits. */
function meaningOf(alphabet: Alphabet, symbol: u32): u32 {
  if (alphabet === Alphabet.Distances) {
    if (symbol >= DISTANCES) return NOTHING;
    const extra = max(symbol / 2, 1) - 1;
    return ((((symbol - extra * 2) << extra) + 1) << VALUE_SHIFT) | extra;
  }
  if (symbol < END_OF_BLOCK) return (symbol << VALUE_SHIFT) | (alphabet === Alphabet.Symbols ? IS_LITERAL : 0);
  if (symbol === END_OF_BLOCK) return STOPS;
  if (symbol >= SYMBOLS - 1) return symbol === SYMBOLS - 1 ? LONGEST << VALUE_SHIFT : NOTHING;
  const number = symbol - END_OF_BLOCK - 1;
  const extra = max(number / 4, 1) - 1;
  return ((((number - extra * 4) << extra) + SHORTEST) << VALUE_SHIFT) | extra;
}

/** A code must be complete, or else be empty or a single bit. That of the tokens may not be a single bit. */
function isAllowed(alphabet: Alphabet, count: u32): bool {
  let space: u32 = 0;
  let longest: u32 = 0;
  for (let symbol: u32 = 0; symbol < count; symbol++) {
    space += ((1 << MAX_CANONICAL_LENGTH) >> lengthOf(symbol)) & ((1 << MAX_CANONICAL_LENGTH) - 1);
    longest = max(longest, lengthOf(symbol));
  }
  const isSingle = longest === 1 && space < 1 << MAX_CANONICAL_LENGTH && alphabet !== Alphabet.Tokens;
  return space === 1 << MAX_CANONICAL_LENGTH || longest === 0 || isSingle;
}

function doubleUpTo(table: usize, entries: usize, wanted: usize): usize {
  let size = entries * sizeof<u32>();
  for (; size < wanted * sizeof<u32>(); size *= 2) {
    for (let at = table; at < table + size; at += VECTOR) v128.store(at + size, v128.load(at));
  }
  return size / sizeof<u32>();
}

/** From the `count` lengths in `LENGTHS`. */
function buildTable(alphabet: Alphabet, count: u32, table: usize, bits: u32): bool {
  if (!isAllowed(alphabet, count)) return false;
  areTablesFixed = false;
  const used = assignCodes(count);
  // To zlib, an empty code of tokens gives a length of 0 for each bit.
  store<u64>(table, (alphabet === Alphabet.Tokens ? 1 : <u64>(NOTHING | 1)) * 0x100000001);
  const subtableSize: u32 = 1 << (MAX_CANONICAL_LENGTH - bits);
  let entries: usize = 2;
  let subtable: u32 = (1 << bits) - subtableSize;
  let lastStart: u32 = u32.MAX_VALUE;
  for (let index: u32 = 0; index < used; index++) {
    const symbol = symbolInOrder(index);
    const length = lengthOf(symbol);
    const code = codeEntryOf(symbol) >> CODE_SHIFT;
    const entry = meaningOf(alphabet, symbol) + length + (length << 8);
    entries = doubleUpTo(table, entries, 1 << min(length, bits));
    if (length <= bits) {
      store<u32>(table + code * sizeof<u32>(), entry);
      continue;
    }
    // Codes with the same start follow each other.
    const start = code & ((1 << bits) - 1);
    if (start !== lastStart) subtable += subtableSize;
    lastStart = start;
    store<u32>(table + start * sizeof<u32>(), (subtable << VALUE_SHIFT) | HAS_SUBTABLE);
    for (let rest = code >> bits; rest < subtableSize; rest += 1 << (length - bits)) {
      store<u32>(table + (subtable + rest) * sizeof<u32>(), entry);
    }
  }
  doubleUpTo(table, entries, 1 << bits);
  return true;
}

export function buildTables(lengths: usize): bool {
  memory.copy(LENGTHS, lengths, FIRST_DISTANCE);
  if (!buildTable(Alphabet.Symbols, FIRST_DISTANCE, SYMBOL_TABLE, SYMBOL_TABLE_BITS)) return false;
  memory.copy(LENGTHS, lengths + FIRST_DISTANCE, LENGTHS_SIZE - FIRST_DISTANCE);
  return buildTable(Alphabet.Distances, LENGTHS_SIZE - FIRST_DISTANCE, DISTANCE_TABLE, DISTANCE_TABLE_BITS);
}

/** Makes the tables those of the fixed codes. A log that is flushed after every line has such a block for each. */
export function loadFixedTables(): void {
  if (areTablesFixed) return;
  memory.copy(SYMBOL_TABLE, FIXED_SYMBOL_TABLE, sizeof<u32>() << SYMBOL_TABLE_BITS);
  memory.copy(DISTANCE_TABLE, FIXED_DISTANCE_TABLE, sizeof<u32>() << DISTANCE_TABLE_BITS);
  areTablesFixed = true;
}

// The fixed codes of RFC 1951, section 3.2.6.
memory.fill(LENGTHS, 8, FIRST_DISTANCE);
memory.fill(LENGTHS + 144, 9, END_OF_BLOCK - 144);
memory.fill(LENGTHS + END_OF_BLOCK, 7, 24);
buildTable(Alphabet.Symbols, FIRST_DISTANCE, FIXED_SYMBOL_TABLE, SYMBOL_TABLE_BITS);
memory.fill(LENGTHS, 5, LENGTHS_SIZE - FIRST_DISTANCE);
buildTable(Alphabet.Distances, LENGTHS_SIZE - FIRST_DISTANCE, FIXED_DISTANCE_TABLE, DISTANCE_TABLE_BITS);

/** Reads from the bit reader, maybe past the input's end. Returns false at the first bits that are wrong. */
export function readLengths(lengths: usize): bool {
  const symbols = readBits(5) + END_OF_BLOCK + 1;
  const distances = readBits(5) + 1;
  const kindsSent = readBits(4) + 4;
  if (symbols > SYMBOLS || distances > DISTANCES) return false;
  memory.fill(LENGTHS, 0, TOKEN_KINDS);
  for (let index: u32 = 0; index < kindsSent; index++)
    store<u8>(load<u8>(TOKEN_ORDER + index), <u8>readBits(3), LENGTHS);
  if (!buildTable(Alphabet.Tokens, TOKEN_KINDS, DISTANCE_TABLE, MAX_TOKEN_CODE_LENGTH)) return false;

  const end = lengths + symbols + distances;
  for (let at = lengths; at < end; ) {
    const entry = load<u32>((<u32>bitsAt(position) % (1 << MAX_TOKEN_CODE_LENGTH)) * sizeof<u32>(), DISTANCE_TABLE);
    const token = entry >> VALUE_SHIFT;
    skipBits(entry & 0xff);
    if (token < REPEAT_PREVIOUS) {
      store<u8>(at++, <u8>token);
      continue;
    }
    const run = readBits(load<u8>(EXTRA_BITS_OF_REPEATS + token - REPEAT_PREVIOUS)) + (token === MANY_ZEROS ? 11 : 3);
    if (at + run > end || (token === REPEAT_PREVIOUS && at === lengths)) return false;
    const length: u8 = token === REPEAT_PREVIOUS ? load<u8>(at - 1) : 0;
    for (const runEnd = at + run; at < runEnd; at++) store<u8>(at, length);
  }
  memory.copy(lengths + FIRST_DISTANCE, lengths + symbols, distances);
  memory.fill(lengths + symbols, 0, FIRST_DISTANCE - symbols);
  memory.fill(lengths + FIRST_DISTANCE + distances, 0, LENGTHS_SIZE - FIRST_DISTANCE - distances);
  return load<u8>(lengths + END_OF_BLOCK) !== 0;
}
