// FASTQ: whole lines, labelled by their place in a group of four.

import { findByte } from '../bitmasks';
import { MAX_VALUES } from '../regions';
import { splat } from '../values';
import { addField, Character } from './fields';

const GROUP: u32 = 4;
const AT_SIGN: u32 = 0x40;
const PLUS: u32 = 0x2b;
const LINES_TO_CHECK: u32 = 3 * GROUP;

/** Whether, from some line on, every group starts with `@` and has a `+` two lines below. */
export function isFastq(start: usize, end: usize): bool {
  let atSigns: u32 = 0;
  let pluses: u32 = 0;
  for (let line: u32 = 0, at = start; line < LINES_TO_CHECK && at < end; line++) {
    atSigns |= (<u32>(load<u8>(at) === AT_SIGN)) << line;
    pluses |= (<u32>(load<u8>(at) === PLUS)) << line;
    at = findByte(at, end, splat(Character.LineFeed)) + 1;
  }
  const groups = atSigns & (pluses >> 2);
  return (groups & (groups >> GROUP)) !== 0;
}

/** Returns the count of fields. */
export function tokenizeFastq(base: usize, start: usize, end: usize): u32 {
  let count: u32 = 0;
  for (let line: u32 = 0, at = start; at < end && count < MAX_VALUES; line++) {
    const lineEnd = findByte(at, end, splat(Character.LineFeed));
    const length = lineEnd - at - <usize>(lineEnd > at && load<u8>(lineEnd - 1) === Character.Return);
    if (length > 1) count = addField(count, at - base, length, line % GROUP);
    at = lineEnd + 1;
  }
  return count;
}
