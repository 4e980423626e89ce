// Canonical Huffman decoding, one symbol at a time, with any of a BWT block's tables. Nearly every code is found in one
// look-up; the rare long ones are walked a bit at a time through the canonical order.

import { bitsAt, position, readBits, skipBits } from '../bits/reader';
import { assignCodes, CODE_SHIFT, codeEntryOf, symbolInOrder } from '../huffman/codes';
import { countOf } from '../huffman/histogram';
import { lengthOf } from '../huffman/lengths';
import { CANONICAL_ORDER, LENGTH_COUNTS, MAX_SYMBOLS } from '../huffman/regions';
import { GROUP_DECODER_SIZE, GROUP_DECODERS, SORTED_LOOKUP_BITS } from './regions';

const LOOKUP_ENTRIES: u32 = 1 << SORTED_LOOKUP_BITS;
/** An entry is a symbol above its length, or zero for a long code. */
const LENGTH_BITS: u32 = 4;

// A decoder is the look-up table, then copies of `CANONICAL_ORDER` and `LENGTH_COUNTS`.
const ORDER_OFFSET: usize = LOOKUP_ENTRIES * sizeof<u16>();
const LENGTH_COUNTS_OFFSET: usize = ORDER_OFFSET + MAX_SYMBOLS * sizeof<u16>();

export function decoderOf(table: u32): usize {
  return GROUP_DECODERS + table * GROUP_DECODER_SIZE;
}

/** Builds it from the complete code in `LENGTHS`. */
export function buildGroupDecoder(decoder: usize, alphabet: u32): void {
  const used = assignCodes(alphabet);
  memory.fill(decoder, 0, ORDER_OFFSET);
  memory.copy(decoder + ORDER_OFFSET, CANONICAL_ORDER, used * sizeof<u16>());
  memory.copy(decoder + LENGTH_COUNTS_OFFSET, LENGTH_COUNTS, GROUP_DECODER_SIZE - LENGTH_COUNTS_OFFSET);

  for (let index: u32 = 0; index < used; index++) {
    const symbol = symbolInOrder(index);
    const length = lengthOf(symbol);
    if (length > SORTED_LOOKUP_BITS) break;
    for (let bits = codeEntryOf(symbol) >> CODE_SHIFT; bits < LOOKUP_ENTRIES; bits += 1 << length) {
      store<u16>(decoder + bits * sizeof<u16>(), <u16>((symbol << LENGTH_BITS) | length));
    }
  }
}

function readLongCode(decoder: usize): u32 {
  let shorterCodes: u32 = 0;
  let rankInLength = readBits(1);
  for (let length: u32 = 1; rankInLength >= countOf(decoder + LENGTH_COUNTS_OFFSET, length); length++) {
    const count = countOf(decoder + LENGTH_COUNTS_OFFSET, length);
    shorterCodes += count;
    rankInLength = 2 * (rankInLength - count) + readBits(1);
  }
  return load<u16>(decoder + (shorterCodes + rankInLength) * sizeof<u16>(), ORDER_OFFSET);
}

export function readSymbol(decoder: usize): u32 {
  const entry: u32 = load<u16>(decoder + (<u32>bitsAt(position) % LOOKUP_ENTRIES) * sizeof<u16>());
  if (entry === 0) return readLongCode(decoder);
  skipBits(entry % (1 << LENGTH_BITS));
  return entry >> LENGTH_BITS;
}
