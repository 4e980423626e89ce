// A column that is predicted names a source, which is a column that was coded before it. A step for each of its values
// says how many rows the source has moved on. In a table every step is 1, which costs two bytes in all. So columns need
// no equal lengths, and the decoder needs no grammar to know which values belong together.

import { Predictor } from '../../constants';
import { VECTOR } from '../../memory';
import { isDigit, MAX_DIGITS, TAIL_SIZE } from '../codings/format-masks';
import { Column, ColumnState, columnAt, valueAt } from '../column';
import { failUnless, readCount, readPart, writeCount, writePart } from '../parts';
import { SOURCE_KEYS, STEPS } from '../regions';
import { Character } from '../tokenizers/fields';
import { firstBytes, lengthOf, offsetOf, splat, sumOfLanes, VALUE_SIZE, valueBase } from '../values';

const CHECKS: u32 = 8;

/** A source's number, above a bit that says whether its value comes behind the one that it predicts. 0 is no link. */
export type Link = u32;

export function makeLink(source: u32, isAhead: bool): Link {
  return (source << 1) | <u32>isAhead;
}

export function sourceOf(link: Link): Column {
  return columnAt(link >> 1);
}

/** The number that a value's digits make, as a format mask would take them. */
export function numberIn(value: u32): u64 {
  const end = valueBase + offsetOf(value) + lengthOf(value);
  const start = end - min(lengthOf(value), TAIL_SIZE);
  let number: u64 = 0;
  let weight: u64 = 1;
  for (let at = end, digits: u32 = 0; at > start && digits < MAX_DIGITS; at--) {
    const byte: u32 = load<u8>(at - 1);
    if (!isDigit(byte)) continue;
    number += weight * (byte - Character.Zero);
    weight *= 10;
    digits++;
  }
  return number;
}

/** Whether a value lies where it would if each had one of the source's, from the source's row `first` on. */
function isInStep(list: usize, index: u32, link: Link, first: u32): bool {
  const source = sourceOf(link);
  const passed = first + index - (link & 1);
  const value = valueAt(list, index);
  return (
    passed - 1 < source.count - 1 && valueAt(source.list, passed - 1) < value && value < valueAt(source.list, passed)
  );
}

/** Fills `STEPS` for a list of values, by their order in the text. Any steps are valid, so a few checks may stand for all. */
export function align(list: usize, count: u32, link: Link): void {
  const sourceList = sourceOf(link).list;
  const sourceCount = sourceOf(link).count;
  const first = <u32>(valueAt(sourceList, 0) < valueAt(list, 0)) + (link & 1);
  let isRegular = count > 2 * CHECKS && first + count - 1 <= sourceCount;
  for (let check: u32 = 1; check <= CHECKS && isRegular; check++)
    isRegular = isInStep(list, (check * (count - 3)) / CHECKS, link, first);
  if (isRegular) {
    memory.fill(STEPS, 1, count);
    store<u8>(STEPS, <u8>first);
    return;
  }
  let passed: u32 = 0;
  let row: u32 = 0;
  for (let index: u32 = 0; index < count; index++) {
    const value = valueAt(list, index);
    while (passed < sourceCount && valueAt(sourceList, passed) < value) passed++;
    const step = min<u32>(min(passed + (link & 1), sourceCount) - row, u8.MAX_VALUE);
    store<u8>(index, <u8>step, STEPS);
    row += step;
  }
}

/** Sends the steps that `align` found. */
export function writeSource(link: Link, count: u32): void {
  writeCount(link >> 1);
  writePart(STEPS, count, false);
}

function sumOfSteps(count: u32): u32 {
  let sums = i32x4.splat(0);
  for (let at: usize = 0; at < count; at += VECTOR) {
    const steps = v128.and(v128.load(at, STEPS), firstBytes(min(count - at, VECTOR)));
    sums = i32x4.add(sums, i32x4.extadd_pairwise_i16x8_u(i16x8.extadd_pairwise_i8x16_u(steps)));
  }
  return sumOfLanes(sums);
}

let columnCount: u32 = 0;

export function startSources(columns: u32): void {
  columnCount = columns;
}

/** Fills `STEPS`, which the source is long enough for unless the block has failed. */
export function readSource(column: Column, predictor: Predictor, count: u32): Column {
  const source = columnAt(readCount(columnCount));
  readPart(STEPS, count);
  const rows = sumOfSteps(count);
  failUnless(source.state === ColumnState.Done && rows <= source.count);
  if (column.source === 0) {
    column.predictor = predictor;
    column.source = source.number;
  }
  return source;
}

/** Lists the source's value for each step. Before its first row, that is empty. */
export function gatherValues(source: Column, count: u32, out: usize): void {
  const list = source.list;
  for (let index: u32 = 0, row: u32 = 0; index < count; index++) {
    row += load<u8>(index, STEPS);
    store<u32>(out + index * VALUE_SIZE, select<u32>(valueAt(list, row - 1), 0, row > 0));
  }
}

/** Fills `SOURCE_KEYS` with the source's key for each step. Without a dictionary, a key is the low bits of a number. */
export function gatherKeys(source: Column, count: u32): void {
  const keys = source.keys - sizeof<u16>();
  for (let row: u32 = 0; row < source.count && !source.hasKeys; row++) {
    store<u16>(source.keys + row * sizeof<u16>(), <u16>numberIn(valueAt(source.list, row)));
  }
  source.hasKeys = true;
  // Most steps are 1, and up to eight of those are taken at once.
  for (let index: u32 = 0, key = keys; index < count; ) {
    const regular = min<u32>(ctz(~i8x16.bitmask(i8x16.eq(v128.load(index, STEPS), splat(1))) | 0x100), count - index);
    v128.store(index * sizeof<u16>(), v128.load(key + sizeof<u16>()), SOURCE_KEYS);
    index += regular;
    key += regular * sizeof<u16>();
    if (regular === 8 || index === count) continue;
    key += <u32>load<u8>(index, STEPS) * sizeof<u16>();
    store<u16>(index++ * sizeof<u16>(), load<u16>(key), SOURCE_KEYS);
  }
}
