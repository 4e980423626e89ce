// A column as its values' own bytes, each with the terminator after it.

import { copyLiterals } from '../../lz77/sequences';
import { before, maskOfByte, STRETCH } from '../bitmasks';
import { failUnless, Payload, readCount, readPart, writeCount, writePart } from '../parts';
import { TEXT, VALUES } from '../regions';
import { draftValue, lengthOf, MAX_LENGTH, offsetOf, splat, sumOfLanes, VALUE_SIZE, Values } from '../values';

/** What is left for a block's texts and printed values together, in bytes. It bounds a decoder's work. */
export function valuesRoom(payload: Payload): usize {
  return 2 * payload.size - payload.valuesSize;
}

/** Notes bytes that were added to `VALUES`. */
export function addValues(payload: Payload, size: usize): void {
  if (failUnless(payload, size <= valuesRoom(payload))) payload.valuesSize += size;
}

/** Sends the text that lies in `TEXT`. */
export function writeTerminated(payload: Payload, end: usize): void {
  failUnless(payload, end - TEXT <= payload.size);
  addValues(payload, end - TEXT);
  writeCount(payload, <u32>(end - TEXT));
  writePart(payload, TEXT, <u32>(end - TEXT), true);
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

export function writeText(payload: Payload, values: Values): void {
  const listEnd = values.list + values.count * VALUE_SIZE;
  const base = values.base;
  const terminator = values.terminator;
  let out = TEXT;
  for (let at = values.list; at < listEnd; at += VALUE_SIZE) {
    const value = load<u32>(at);
    inline.always(copyLiterals(out, base + offsetOf(value), lengthOf(value)));
    out += lengthOf(value);
    store<u8>(out++, <u8>terminator);
  }
  writeTerminated(payload, out);
}

/** Reads text to `VALUES`, and lists its values, of which there may be `most`. Returns their count. */
export function readText(payload: Payload, list: usize, most: u32, terminator: u32): u32 {
  const start = VALUES + payload.valuesSize;
  const end = start + readCount(payload, min<usize>(valuesRoom(payload), payload.size));
  readPart(payload, start, <u32>(end - start));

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
  addValues(payload, end - start);
  return failUnless(payload, value === end && count <= most && longest <= MAX_LENGTH) ? count : 0;
}
