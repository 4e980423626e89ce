// Prints integers through their format masks. A mask is first compiled into a printer, which lays out a number's digits
// with one SIMD shuffle.

import { copyLiterals } from '../../lz77/sequences';
import { VECTOR } from '../../memory';
import { Payload } from '../parts';
import { FOUR_DIGITS, HAVE_DIGITS, MASK_INDEXES, NUMBERS, PRINTERS, SHAPE_SIZE, VALUES } from '../regions';
import { Character } from '../tokenizers/fields';
import { draftValue, lengthOf, offsetOf, splat, VALUE_SIZE } from '../values';
import { isDigit, MAX_DIGITS, NOTHING, TAIL_SIZE } from './format-masks';
import { addValues, valuesRoom } from './text';

// A printer has a prefix, which is the text before the first digit, and a body. A first digit of `1` becomes all the digits
// that are left of 16, and printing skips those that would start with zeros.
const ROW_SIZE: usize = 4 * VECTOR;
/** For each byte of the body: which digit it is, and what to add to that. */
const SCATTER: usize = 0;
const CHARACTERS: usize = SCATTER + ROW_SIZE;
const PREFIX: usize = CHARACTERS + ROW_SIZE;
const PREFIX_SIZE: usize = PREFIX + sizeof<u32>();
const BODY_SIZE: usize = PREFIX_SIZE + sizeof<u32>();
/** A bit at the first digit that is never skipped. */
const SKIP_STOP: usize = BODY_SIZE + sizeof<u32>();
/** What it takes of `NUMBERS`. */
const NUMBER_SIZE: usize = SKIP_STOP + sizeof<u32>();

for (let number: u32 = 0; number < 10_000; number++) {
  const digits = (number / 1000) | (((number / 100) % 10) << 8) | (((number / 10) % 10) << 16) | ((number % 10) << 24);
  store<u32>(number * sizeof<u32>(), digits, FOUR_DIGITS);
}

function printerAt(index: u32): usize {
  return PRINTERS + index * SHAPE_SIZE;
}

export function preparePrinter(index: u32, mask: u32): void {
  const printer = printerAt(index);
  const start = VALUES + offsetOf(mask);
  const end = start + lengthOf(mask);
  let digitCount: u32 = 0;
  let body = end;
  for (let at = end - 1; at >= max(start, end - TAIL_SIZE) && digitCount < MAX_DIGITS; at--) {
    if (!isDigit(load<u8>(at))) continue;
    body = at;
    digitCount++;
  }
  const spare = digitCount > 0 && load<u8>(body) === Character.One ? MAX_DIGITS - digitCount : 0;

  let digit = MAX_DIGITS - digitCount - spare;
  const size = spare + end - body;
  for (let at: usize = 0; at < size; at++) {
    const byte = load<u8>(body + max<isize>(0, at - spare));
    store<u8>(printer + at, isDigit(byte) ? <u8>digit : NOTHING, SCATTER);
    digit += <u32>isDigit(byte);
    store<u8>(printer + at, isDigit(byte) ? <u8>Character.Zero : byte, CHARACTERS);
  }
  store<usize>(printer, start, PREFIX);
  store<usize>(printer, body - start, PREFIX_SIZE);
  store<usize>(printer, size, BODY_SIZE);
  store<u32>(printer, 1 << spare, SKIP_STOP);
  store<u32>(printer, digitCount > 0 ? sizeof<u64>() : 0, NUMBER_SIZE);
  store<bool>(index, digitCount > 0, HAVE_DIGITS);
}

function eightDigits(number: u32): u64 {
  // A division by 10,000. V8's own ties up two fixed registers.
  const high = <u32>((<u64>number * 0xd1b71759) >> 45);
  const low = number - high * 10_000;
  return <u64>load<u32>(high * sizeof<u32>(), FOUR_DIGITS) | ((<u64>load<u32>(low * sizeof<u32>(), FOUR_DIGITS)) << 32);
}

function printBody(out: usize, digits: v128, row: usize): void {
  v128.store(out, v128.or(i8x16.swizzle(digits, v128.load(row, SCATTER)), v128.load(row, CHARACTERS)));
}

/** Prints to `VALUES`, and lists what it printed. */
export function printValues(payload: Payload, list: usize, count: u32): void {
  const limit = payload.valuesSize + valuesRoom(payload);
  const zeros = splat(0);
  let size = payload.valuesSize;
  let from: usize = 0;
  for (let row: u32 = 0; row < count; row++) {
    const printer = printerAt(load<u8>(row, MASK_INDEXES));
    const number = load<u64>(from, NUMBERS);
    from += load<u32>(printer, NUMBER_SIZE);

    let digits: v128;
    if (number < 100_000_000) {
      digits = i64x2.replace_lane(zeros, 1, inline.always(eightDigits(<u32>number)));
    } else {
      const above = number / 100_000_000;
      const high = inline.always(eightDigits(<u32>(above < 100_000_000 ? above : above % 100_000_000)));
      digits = i64x2.replace_lane(
        i64x2.splat(high),
        1,
        inline.always(eightDigits(<u32>(number - above * 100_000_000))),
      );
    }
    const skipped = ctz(~i8x16.bitmask(i8x16.eq(digits, zeros)) | load<u32>(printer, SKIP_STOP));

    const prefixSize = load<usize>(printer, PREFIX_SIZE);
    const bodySize = load<usize>(printer, BODY_SIZE) - skipped;
    store<u32>(list + row * VALUE_SIZE, draftValue(size, prefixSize + bodySize));
    if (prefixSize > 0) inline.always(copyLiterals(VALUES + size, load<usize>(printer, PREFIX), prefixSize));
    const out = VALUES + size + prefixSize;
    const body = printer + skipped;
    inline.always(printBody(out, digits, body));
    if (bodySize > VECTOR) {
      inline.always(printBody(out + VECTOR, digits, body + VECTOR));
      inline.always(printBody(out + 2 * VECTOR, digits, body + 2 * VECTOR));
    }
    size += prefixSize + bodySize;
    if (size > limit) break;
  }
  addValues(payload, size - payload.valuesSize);
}
