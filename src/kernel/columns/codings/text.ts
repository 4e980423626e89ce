// A column as its values' own bytes, each with the terminator behind it.

import { copyLiterals } from '../../lz77/sequences';
import { before, maskOfByte, STRETCH } from '../bitmasks';
import { failUnless, readCount, readPart, writeCount, writePart } from '../parts';
import { TEXT, VALUES } from '../regions';
import {
  draftValue,
  lengthOf,
  MAX_LENGTH,
  offsetOf,
  splat,
  sumOfLanes,
  terminator,
  VALUE_SIZE,
  valueBase,
} from '../values';

/** How many bytes of `VALUES` the decoded columns fill so far. An encoder counts along, to keep within the room. */
let valuesSize: usize = 0;
export let blockSize: u32 = 0;

export function startValues(size: u32, used: usize = 0): void {
  blockSize = size;
  valuesSize = used;
}

/** The offset in `VALUES` at which the next value goes. */
export function valuesEnd(): usize {
  return valuesSize;
}

/** What is left for a block's texts and printed values together, in bytes. It bounds a decoder's work. */
export function valuesRoom(): usize {
  return 2 * blockSize - valuesSize;
}

/** Notes bytes that were added to `VALUES`. */
export function addValues(size: usize): void {
  if (failUnless(size <= valuesRoom())) valuesSize += size;
}

/** Sends the text that lies in `TEXT`. */
export function writeTerminated(end: usize): void {
  failUnless(end - TEXT <= blockSize);
  addValues(end - TEXT);
  writeCount(<u32>(end - TEXT));
  writePart(TEXT, <u32>(end - TEXT), true);
}

export function totalLength(list: usize, count: u32): usize {
  const lengthBits = i32x4.splat(<i32>lengthOf(u32.MAX_VALUE));
  let sums = i32x4.splat(0);
  let row: u32 = 0;
  for (; row + 4 <= count; row += 4) sums = i32x4.add(sums, v128.and(v128.load(list + row * VALUE_SIZE), lengthBits));
  let total: usize = sumOfLanes(sums);
  for (; row < count; row++) total += lengthOf(load<u32>(list + row * VALUE_SIZE));
  return total;
}

export function writeText(list: usize, count: u32): void {
  const listEnd = list + count * VALUE_SIZE;
  const base = valueBase;
  let out = TEXT;
  for (let at = list; at < listEnd; at += VALUE_SIZE) {
    const value = load<u32>(at);
    inline.always(copyLiterals(out, base + offsetOf(value), lengthOf(value)));
    out += lengthOf(value);
    store<u8>(out++, <u8>terminator);
  }
  writeTerminated(out);
}

/** Reads text to `VALUES`, and lists its values, of which there may be `most`. Returns their count. */
export function readText(list: usize, most: u32): u32 {
  const start = VALUES + valuesSize;
  const end = start + readCount(min<usize>(valuesRoom(), blockSize));
  readPart(start, <u32>(end - start));

  const terminators = splat(terminator);
  let count: u32 = 0;
  let value = start;
  let longest: usize = 0;
  for (let stretch = start; stretch < end && count <= most; stretch += STRETCH) {
    for (
      let marks = inline.always(maskOfByte(stretch, terminators)) & before(end, stretch);
      marks !== 0;
      marks &= marks - 1
    ) {
      const at = stretch + <usize>ctz(marks);
      store<u32>(list + count++ * VALUE_SIZE, draftValue(value - VALUES, at - value));
      longest = max(longest, at - value);
      value = at + 1;
    }
  }
  addValues(end - start);
  return failUnless(value === end && count <= most && longest <= MAX_LENGTH) ? count : 0;
}
