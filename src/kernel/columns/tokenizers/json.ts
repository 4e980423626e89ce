// The values of JSON, labelled by their name and the names of the two containers around them.

import { VECTOR } from '../../memory';
import { before, findByte, maskOf, maskOfByte, STRETCH } from '../bitmasks';
import { MAX_VALUES, OPEN_BRACKETS } from '../regions';
import { splat } from '../values';
import { addField, Character, labelOf, MIXER } from './fields';

/** The later items of an array share a column. */
const MAX_ARRAY_INDEX: u32 = 3;
/** Deeper nesting wraps around. */
const MAX_DEPTH: usize = 64;

/** A bracket is a brace without this bit. */
const CASE_BIT: u32 = 0x20;

function isControl(bytes: v128): v128 {
  return i8x16.eq(i8x16.min_u(bytes, splat(Character.Space - 1)), bytes);
}

function isMark(bytes: v128): v128 {
  const folded = v128.or(bytes, splat(CASE_BIT));
  const isBracket = v128.or(
    i8x16.eq(folded, splat(Character.OpenBrace)),
    i8x16.eq(folded, splat(Character.CloseBrace)),
  );
  return v128.or(isBracket, v128.or(i8x16.eq(bytes, splat(Character.Comma)), i8x16.eq(bytes, splat(Character.Colon))));
}

/** The bits from each opening quote up to its closing one. No string holds a control, so a stray quote spoils one line. */
function stringsBetween(quotes: u64, controls: u64, startsInside: u64): u64 {
  let inside = quotes ^ (quotes << 1);
  inside ^= inside << 2;
  inside ^= inside << 4;
  inside ^= inside << 8;
  inside ^= inside << 16;
  inside ^= (inside << 32) ^ startsInside;
  while ((inside & controls) !== 0) inside ^= u64.MAX_VALUE << ctz(inside & controls);
  return inside;
}

/** By its length and both of its ends, with any indentation. */
function hashOfName(start: usize, end: usize): u32 {
  const unused = <u64>(64 - 8 * min<usize>(end - start, 8));
  const ends = (load<u64>(start) << unused) * MIXER + (load<u64>(end - 8) >> unused);
  return end === start ? 0 : <u32>(((ends + (end - start)) * MIXER) >> 32);
}

/** After the next `":`, which ends a name and so lies outside any string. */
export function afterName(start: usize, end: usize): usize {
  let at = start;
  do at = findByte(at + 1, end, splat(Character.Colon));
  while (
    at < end &&
    load<u8>(at - 1 - <usize>(at - start > 1 && load<u8>(at - 1) === Character.Space)) !== Character.Quote
  );
  return min(at + 1, end);
}

/** `start` lies outside any string. Returns the count of fields. */
export function tokenizeJson(base: usize, start: usize, end: usize): u32 {
  let count: u32 = 0;
  let field = start;
  let name: u32 = 0;
  /** The containers' names, the innermost in the low half. */
  let path: u64 = 0;
  let arrayIndex: u32 = 0;
  let depth: usize = 0;
  let startsInside: u64 = 0;
  let startsEscaped: u64 = 0;

  for (let stretch = start; stretch < end && count < MAX_VALUES; stretch += STRETCH) {
    const a = v128.load(stretch);
    const b = v128.load(stretch, VECTOR);
    const c = v128.load(stretch, 2 * VECTOR);
    const d = v128.load(stretch, 3 * VECTOR);
    let escaped = startsEscaped;
    startsEscaped = 0;
    for (let left = inline.always(maskOfByte(stretch, splat(Character.Backslash))) & ~escaped; left !== 0; ) {
      const backslash = left & -left;
      escaped |= backslash << 1;
      startsEscaped = backslash >> 63;
      left &= ~(backslash * 3);
    }
    const quotes = inline.always(maskOfByte(stretch, splat(Character.Quote))) & ~escaped;
    const controls = inline.always(maskOf(isControl(a), isControl(b), isControl(c), isControl(d)));
    const strings = inline.always(stringsBetween(quotes, controls, startsInside));
    startsInside = <u64>(<i64>strings >> 63);

    const signs = inline.always(maskOf(isMark(a), isMark(b), isMark(c), isMark(d)));
    for (let marks = ((signs & ~strings) | controls) & before(end, stretch); marks !== 0; marks &= marks - 1) {
      const at = stretch + <usize>ctz(marks);
      const mark: u32 = load<u8>(at);
      if (mark === Character.Colon) {
        name = inline.always(hashOfName(field, at));
        arrayIndex = 0;
        field = at + 1;
        continue;
      }
      while (load<u8>(field) === Character.Space) field++;
      if (at > field) {
        count = addField(count, field - base, at - field, labelOf(path * 3 + name + arrayIndex));
        arrayIndex = min(arrayIndex + 1, MAX_ARRAY_INDEX);
      }
      field = at + 1;
      if ((mark | CASE_BIT) === Character.OpenBrace) {
        store<u64>((depth++ % MAX_DEPTH) * sizeof<u64>(), path, OPEN_BRACKETS);
        path = (path << 32) | name;
        arrayIndex = 0;
      } else if ((mark | CASE_BIT) === Character.CloseBrace) {
        name = <u32>path;
        path = depth > 0 ? load<u64>((--depth % MAX_DEPTH) * sizeof<u64>(), OPEN_BRACKETS) : 0;
      }
    }
  }
  return count;
}
