// Move-to-front and zero runs. Each byte of the sorted column becomes its rank in a list of recent
// bytes, so clusters become small numbers and mostly zeros.
//
// A run of zeros is written in bijective base 2, low digit first: symbol 0 is the digit one and
// symbol 1 the digit two. A rank r above zero is the symbol r + 1.

import { VECTOR } from '../memory';
import { LAST_COLUMN, RANK_SYMBOLS, RECENT_BYTES } from './regions';

export const RUN_DIGITS: u32 = 2;

export function recentByte(rank: u32): u8 {
  return load<u8>(rank, RECENT_BYTES);
}

export function rankSymbolAt(index: u32): u32 {
  return load<u16>(index * sizeof<u16>(), RANK_SYMBOLS);
}

/** The byte must be in the list. */
function rankOf(byte: u8): u32 {
  const wanted = i8x16.splat(byte);
  let at: u32 = 0;
  let matches = i8x16.bitmask(i8x16.eq(v128.load(RECENT_BYTES), wanted));
  while (matches === 0) {
    at += <u32>VECTOR;
    matches = i8x16.bitmask(i8x16.eq(v128.load(at, RECENT_BYTES), wanted));
  }
  return at + ctz(matches);
}

function shiftIn(before: v128, bytes: v128): v128 {
  return i8x16.shuffle(before, bytes, 15, 16, 17, 18, 19, 20, 21, 22, 23, 24, 25, 26, 27, 28, 29, 30);
}

export function moveToFront(rank: u32, byte: u8): void {
  let before = i8x16.splat(byte);
  let at: usize = 0;
  for (; at + VECTOR <= rank; at += VECTOR) {
    const bytes = v128.load(at, RECENT_BYTES);
    v128.store(at, shiftIn(before, bytes), RECENT_BYTES);
    before = bytes;
  }
  const bytes = v128.load(at, RECENT_BYTES);
  const stays = i8x16.gt_s(i8x16(0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15), i8x16.splat(<i8>(rank - at)));
  v128.store(at, v128.bitselect(bytes, shiftIn(before, bytes), stays), RECENT_BYTES);
}

/** How many bytes from `start` equal `byte`. The caller cuts it off at the column's end. */
function runLength(start: usize, end: usize, byte: u8): usize {
  const wanted = i8x16.splat(byte);
  for (let at = start; at < end; at += VECTOR) {
    const others = i8x16.bitmask(i8x16.ne(v128.load(at), wanted));
    if (others !== 0) return min(at + ctz(others), end) - start;
  }
  return end - start;
}

/** Turns `LAST_COLUMN` into `RANK_SYMBOLS`, starting from `RECENT_BYTES`. Returns their number. */
export function rankColumn(size: u32): u32 {
  const end = LAST_COLUMN + size;
  let out = RANK_SYMBOLS;
  let at = LAST_COLUMN;
  let front = recentByte(0);
  while (true) {
    let run = runLength(at, end, front);
    at += run;
    for (; run > 0; run = (run - 1) >> 1) {
      store<u16>(out, <u16>((run - 1) & 1));
      out += sizeof<u16>();
    }
    if (at === end) return <u32>((out - RANK_SYMBOLS) / sizeof<u16>());

    front = load<u8>(at++);
    const rank = rankOf(front);
    inline.always(moveToFront(rank, front));
    store<u16>(out, <u16>(rank + 1));
    out += sizeof<u16>();
  }
}
