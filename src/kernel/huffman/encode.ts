// Huffman encoding. Why it is fast:
//
// - Given enough input, one look-up codes two bytes, from a table of all pairs.
// - Eight codes are joined in a register and leave in one unaligned store.
// - Whole entries are added to the bit count. Only its low byte means anything, and a shift reads
//   no more than that.

import { cursor, pending, pendingCount, resumeWriting } from '../bits/writer';
import { BYTE_VALUES, VECTOR } from '../memory';
import { CODE_SHIFT, codedSymbol, codeEntryOf, join, listCoded, writeCode } from './codes';
import { lengthOf } from './lengths';
import { CODE_SCALES, CODES, HISTOGRAM_SIZE, PAIR_CODES } from './regions';

const BYTES_PER_ROUND: usize = 16;
// Masks on a bit count.
const WHOLE_BYTES: u64 = 0x38;
const PAST_A_WORD: u64 = 0xc0;
const ANY_BITS: u64 = 0xff;
/** Above this mean code length, eight codes overflow a u64 too often for the branch to be predicted. */
const MAX_BITS_PER_SHORT_CODE: u32 = 6;

let hasPairs: bool = false;
let hasLongCodes: bool = false;

/** Gets ready to encode `size` bytes, which take `bits` in the code that is in `CODES`. */
export function prepareEncoding(size: u32, bits: u32): void {
  hasLongCodes = bits > size * MAX_BITS_PER_SHORT_CODE;
  const used = listCoded(BYTE_VALUES);
  const first = codedSymbol(0);
  const last = codedSymbol(used - 1);
  // Making an entry costs about what coding a byte in pairs saves.
  hasPairs = used * (last - first) < size;
  if (hasPairs) buildPairs(first, last);
}

/** Vectors cannot shift each lane by its own amount, so the second code is multiplied into place. */
function buildPairs(first: u32, last: u32): void {
  for (let byte = first; byte <= last; byte++) {
    store<u32>(byte * sizeof<u32>(), 1 << (lengthOf(byte) + CODE_SHIFT), CODE_SCALES);
  }
  for (let second = first; second <= last; second++) {
    if (lengthOf(second) === 0) continue;
    const code = i32x4.splat(codeEntryOf(second) >> CODE_SHIFT);
    const length = i32x4.splat(lengthOf(second));
    const row = PAIR_CODES + second * HISTOGRAM_SIZE;
    for (let at = (first * sizeof<u32>()) & ~(VECTOR - 1); at <= last * sizeof<u32>(); at += VECTOR) {
      const shifted = i32x4.mul(code, v128.load(at, CODE_SCALES));
      v128.store(row + at, i32x4.add(i32x4.add(v128.load(at, CODES), length), shifted));
    }
  }
}

/** The entry for two bytes, looked up or put together. */
function entryOf(pair: u32, isInTable: bool): u64 {
  if (isInTable) return load<u32>(pair * sizeof<u32>() + PAIR_CODES);
  const first: u64 = codeEntryOf(pair & 0xff);
  const second: u64 = codeEntryOf(pair >> 8);
  return first + (second & 0xff) + ((second & ~0xff) << first);
}

/**
 * A round is the same step twice: four codes, a store if four more might not fit, four codes, a store.
 * It is written out because one step a round is a tenth slower, and a function could not hand back
 * the three values that a step changes. Four 11-bit codes always fit beside seven pending bits.
 */
function encodeRounds(start: usize, end: usize, usesTable: bool, storesEarlyAt: u64): void {
  let out = cursor;
  let bits = pending;
  let count = pendingCount;
  for (let at = start; at < end; at += BYTES_PER_ROUND) {
    let first = inline.always(entryOf(load<u16>(at, 0), usesTable));
    let second = inline.always(entryOf(load<u16>(at, 2), usesTable));
    bits |= join(first, second) << count;
    count += first + second;
    let third = inline.always(entryOf(load<u16>(at, 4), usesTable));
    let fourth = inline.always(entryOf(load<u16>(at, 6), usesTable));
    if ((count + third + fourth) & storesEarlyAt) {
      store<u64>(out, bits);
      out += <usize>((count & WHOLE_BYTES) >> 3);
      bits >>= count & WHOLE_BYTES;
      count &= 7;
    }
    bits |= join(third, fourth) << count;
    count += third + fourth;
    store<u64>(out, bits);
    out += <usize>((count & WHOLE_BYTES) >> 3);
    bits >>= count & WHOLE_BYTES;
    count &= 7;

    first = inline.always(entryOf(load<u16>(at, 8), usesTable));
    second = inline.always(entryOf(load<u16>(at, 10), usesTable));
    bits |= join(first, second) << count;
    count += first + second;
    third = inline.always(entryOf(load<u16>(at, 12), usesTable));
    fourth = inline.always(entryOf(load<u16>(at, 14), usesTable));
    if ((count + third + fourth) & storesEarlyAt) {
      store<u64>(out, bits);
      out += <usize>((count & WHOLE_BYTES) >> 3);
      bits >>= count & WHOLE_BYTES;
      count &= 7;
    }
    bits |= join(third, fourth) << count;
    count += third + fourth;
    store<u64>(out, bits);
    out += <usize>((count & WHOLE_BYTES) >> 3);
    bits >>= count & WHOLE_BYTES;
    count &= 7;
  }
  resumeWriting(out, bits, count);
}

// Each of these is a copy of the loop in which the last two arguments are constants.

function encodeShortPairs(start: usize, end: usize): void {
  inline.always(encodeRounds(start, end, true, PAST_A_WORD));
}

function encodeLongPairs(start: usize, end: usize): void {
  inline.always(encodeRounds(start, end, true, ANY_BITS));
}

function encodeWithoutPairs(start: usize, end: usize): void {
  inline.always(encodeRounds(start, end, false, ANY_BITS));
}

/** Appends the codes of these bytes to the bit writer. */
export function encodeBytes(start: usize, end: usize): void {
  const roundsEnd = end - ((end - start) % BYTES_PER_ROUND);
  if (!hasPairs) encodeWithoutPairs(start, roundsEnd);
  else if (hasLongCodes) encodeLongPairs(start, roundsEnd);
  else encodeShortPairs(start, roundsEnd);
  for (let at = roundsEnd; at < end; at++) writeCode(codeEntryOf(load<u8>(at)));
}
