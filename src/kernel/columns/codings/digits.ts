// A column as masks and whole numbers. That is exact for integers, decimals, signs, leading zeros, dates and
// addresses, and never meets a float.

import { VECTOR } from '../../memory';
import { countOfByte } from '../bitmasks';
import { failUnless, hasFailed, readPart, writePart } from '../parts';
import { ENTRIES, MASK_INDEXES, MAX_MASKS } from '../regions';
import { firstBytes, splat, VALUE_SIZE } from '../values';
import { parseNumbers } from './format-masks';
import { readNumbers, writeNumbers } from './numbers';
import { preparePrinter, printValues, takesNumber } from './print';
import { readText, writeTerminated } from './text';

/** Returns false, and sends nothing, if the values are not of a few shapes with digits. */
export function writeDigits(list: usize, count: u32): bool {
  const parsed = parseNumbers(list, count, MAX_MASKS);
  if (!parsed || parsed.numberCount === 0) return false;
  writeTerminated(parsed.masksEnd);
  writePart(MASK_INDEXES, count, false);
  writeNumbers(parsed.numberCount);
  return true;
}

function largestMask(count: u32): u32 {
  let largest = i8x16.splat(0);
  for (let at: usize = 0; at < count; at += VECTOR) {
    largest = i8x16.max_u(largest, v128.and(v128.load(at, MASK_INDEXES), firstBytes(min(count - at, VECTOR))));
  }
  let mask: u32 = 0;
  while (v128.any_true(i8x16.sub_sat_u(largest, splat(mask)))) mask++;
  return mask;
}

/** How many of the values take a number. */
function countNumbers(count: u32, masks: u32): u32 {
  let numbers = count;
  for (let mask: u32 = 0; mask < masks; mask++) {
    if (!takesNumber(mask)) numbers -= countOfByte(MASK_INDEXES, MASK_INDEXES + count, splat(mask));
  }
  return numbers;
}

export function readDigits(list: usize, count: u32): void {
  const masks = readText(ENTRIES, min(count, MAX_MASKS));
  for (let index: u32 = 0; index < masks; index++) preparePrinter(index, load<u32>(index * VALUE_SIZE, ENTRIES));
  readPart(MASK_INDEXES, count);
  if (!failUnless(largestMask(count) < masks)) return;
  readNumbers(countNumbers(count, masks));
  if (!hasFailed) printValues(list, count);
}
