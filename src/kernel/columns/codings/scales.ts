// Decimals that were printed without their trailing zeros have numbers of different scales: 39.6881 is 396881, and
// 39.68919 is 3968919. Multiplied up to one scale, they are near each other again. A mask's scale is that power of ten.

import { MASK_INDEXES, SCALES, TEXT } from '../regions';
import { Character } from '../tokenizers/fields';
import { isDigit, MAX_DIGITS, ParsedNumbers, takesNumber } from './format-masks';
import { numberAt, setNumber } from './number-list';

const MAX_NUMBER: u64 = 9_999_999_999_999_999;
const SAMPLES: u32 = 32;
const POWERS_OF_TEN: usize = memory.data(MAX_DIGITS * sizeof<u64>(), 8);
const VOTES: usize = memory.data(MAX_DIGITS);

for (let exponent: u32 = 0, power: u64 = 1; exponent < MAX_DIGITS; exponent++, power *= 10) {
  store<u64>(exponent * sizeof<u64>(), power, POWERS_OF_TEN);
}

function factorOf(mask: u32): u64 {
  return load<u64>(<u32>load<u8>(mask, SCALES) * sizeof<u64>(), POWERS_OF_TEN);
}

/** Fills `SCALES` with the digits after each mask's last point. */
function countDecimals(parsed: ParsedNumbers): void {
  let decimals: i32 = -1;
  for (let at = TEXT, mask: u32 = 0; at < parsed.masksEnd; at++) {
    const byte: u32 = load<u8>(at);
    if (byte === Character.Point) decimals = 0;
    else if (isDigit(byte) && decimals >= 0) decimals++;
    if (byte !== parsed.terminator) continue;
    store<u8>(mask++, <u8>min<i32>(max(decimals, 0), MAX_DIGITS - 1), SCALES);
    decimals = -1;
  }
}

/** Fills `SCALES` so that numbers come to the commonest count of decimals. Returns whether any mask has fewer. */
export function chooseScales(parsed: ParsedNumbers, count: u32): bool {
  countDecimals(parsed);
  memory.fill(VOTES, 0, MAX_DIGITS);
  let usual: u32 = 0;
  for (let sample: u32 = 0; sample < SAMPLES; sample++) {
    const decimals: u32 = load<u8>(load<u8>((sample * count) / SAMPLES, MASK_INDEXES), SCALES);
    store<u8>(decimals, load<u8>(decimals, VOTES) + 1, VOTES);
    if (decimals > 0 && (usual === 0 || load<u8>(decimals, VOTES) > load<u8>(usual, VOTES))) usual = decimals;
  }
  let isAnyScaled = false;
  for (let mask: u32 = 0; mask < parsed.maskCount; mask++) {
    const scale = takesNumber(mask) ? usual - min<u32>(load<u8>(mask, SCALES), usual) : 0;
    assert(scale < MAX_DIGITS);
    store<u8>(mask, <u8>scale, SCALES);
    isAnyScaled = isAnyScaled || scale > 0;
  }
  return isAnyScaled;
}

/** Returns false, with the numbers spoilt, if one would pass 16 digits. */
export function scaleUp(count: u32): bool {
  for (let row: u32 = 0, index: u32 = 0; row < count; row++) {
    const mask: u32 = load<u8>(row, MASK_INDEXES);
    const factor = factorOf(mask);
    if (factor > 1) {
      if (numberAt(index) > MAX_NUMBER / factor) return false;
      setNumber(index, numberAt(index) * factor);
    }
    index += <u32>takesNumber(mask);
  }
  return true;
}

export function scaleDown(count: u32): void {
  for (let row: u32 = 0, index: u32 = 0; row < count; row++) {
    const mask: u32 = load<u8>(row, MASK_INDEXES);
    if (!takesNumber(mask)) continue;
    if (factorOf(mask) > 1) setNumber(index, numberAt(index) / factorOf(mask));
    index++;
  }
}
