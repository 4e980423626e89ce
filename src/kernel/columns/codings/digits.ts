// A column as pictures and whole numbers. That is exact for integers, decimals, signs, leading zeros, dates and
// addresses, and never meets a float.

import { VECTOR } from '../../memory';
import { countOfByte } from '../masks';
import { failUnless, hasFailed, putPart, takePart } from '../parts';
import { MAX_PICTURES, PICTURE_NUMBERS, WORDS } from '../regions';
import { firstBytes, splat, VALUE_SIZE } from '../values';
import { putNumbers, takeNumbers } from './numbers';
import { numberCount, picturesEnd, readNumbers } from './pictures';
import { prepareForm, printValues, takesNumber } from './print';
import { putTerminated, takeText } from './text';

/** Returns false, and sends nothing, if the values are not of a few shapes with digits. */
export function putDigits(list: usize, count: u32): bool {
  if (!readNumbers(list, count, MAX_PICTURES) || numberCount === 0) return false;
  putTerminated(picturesEnd);
  putPart(PICTURE_NUMBERS, count, false);
  putNumbers(numberCount);
  return true;
}

function largestPicture(count: u32): u32 {
  let largest = i8x16.splat(0);
  for (let at: usize = 0; at < count; at += VECTOR) {
    largest = i8x16.max_u(largest, v128.and(v128.load(at, PICTURE_NUMBERS), firstBytes(min(count - at, VECTOR))));
  }
  let picture: u32 = 0;
  while (v128.any_true(i8x16.sub_sat_u(largest, splat(picture)))) picture++;
  return picture;
}

/** How many of the values take a number. */
function countNumbers(count: u32, pictures: u32): u32 {
  let numbers = count;
  for (let picture: u32 = 0; picture < pictures; picture++) {
    if (!takesNumber(picture)) numbers -= countOfByte(PICTURE_NUMBERS, PICTURE_NUMBERS + count, splat(picture));
  }
  return numbers;
}

export function takeDigits(list: usize, count: u32): void {
  const pictures = takeText(WORDS, min(count, MAX_PICTURES));
  for (let index: u32 = 0; index < pictures; index++) prepareForm(index, load<u32>(index * VALUE_SIZE, WORDS));
  takePart(PICTURE_NUMBERS, count);
  if (!failUnless(largestPicture(count) < pictures)) return;
  takeNumbers(countNumbers(count, pictures));
  if (!hasFailed) printValues(list, count);
}
