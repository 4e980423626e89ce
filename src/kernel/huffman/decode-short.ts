// Huffman decoding of a short stream, one symbol a look-up. The multi-symbol table would take longer to build than it saves.

import { bitsAt, endsAt, MIN_BITS_AFTER_REFILL } from '../bits/reader';
import { VECTOR } from '../memory';
import { CODE_SHIFT, codeEntryOf, symbolInOrder } from './codes';
import { lengthOf } from './lengths';
import { DECODE_TABLES, MAX_CODE_LENGTH } from './regions';

const CODES_PER_REFILL: usize = MIN_BITS_AFTER_REFILL / MAX_CODE_LENGTH;

/** An entry is a symbol above its code's length. The table doubles with each length. Returns its index's mask. */
function buildTable(usedSymbols: u32): u32 {
  let size: usize = 1;
  for (let index: u32 = 0; index < usedSymbols; index++) {
    const symbol = symbolInOrder(index);
    for (; size < <usize>(1 << lengthOf(symbol)); size *= 2) {
      const bytes = size * sizeof<u16>();
      for (let at: usize = 0; at < bytes; at += VECTOR)
        v128.store(bytes + at, v128.load(at, DECODE_TABLES), DECODE_TABLES);
    }
    store<u16>(
      (codeEntryOf(symbol) >> CODE_SHIFT) * sizeof<u16>(),
      <u16>((symbol << 8) | lengthOf(symbol)),
      DECODE_TABLES,
    );
  }
  return <u32>size - 1;
}

/** For the complete code that `assignCodes` has laid out. Returns whether the bits end at `end`. */
export function decodeShortStream(usedSymbols: u32, start: usize, end: usize, out: usize, size: u32): bool {
  const mask = buildTable(usedSymbols);
  let position = <u32>start * 8;
  for (let at = out; at < out + size; ) {
    let bits = bitsAt(position);
    for (const refill = min(at + CODES_PER_REFILL, out + size); at < refill; at++) {
      const entry: u32 = load<u16>((<u32>bits & mask) * sizeof<u16>(), DECODE_TABLES);
      store<u8>(at, <u8>(entry >> 8));
      bits >>= entry;
      position += entry & 0xff;
    }
  }
  return endsAt(position, end);
}
