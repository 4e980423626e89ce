// A column that is predicted names a source, which is a column that was coded before it. An advance for each of its values
// says how many rows the source has moved on. In a table every advance is 1, which costs two bytes in all. So columns need
// no equal lengths, and the decoder needs no grammar to know which values belong together.

import { Predictor } from '../../constants';
import { VECTOR } from '../../memory';
import { isDigit, MAX_DIGITS, TAIL_SIZE } from '../codings/format-masks';
import { Column, ColumnState, columnAt } from '../column';
import { failUnless, Payload, readCount, readPart, writeCount, writePart } from '../parts';
import { ADVANCES, MAX_COLUMNS, SOURCE_KEYS } from '../regions';
import { noteSource } from '../report';
import { Character } from '../tokenizers/fields';
import { firstBytes, lengthOf, offsetOf, splat, sumOfLanes, VALUE_SIZE, valueAt } from '../values';

const LINK_BITS: u32 = 16;
const CHECKS: u32 = 8;

/** A source's number, above a bit that says whether its value comes after the one that it predicts. 0 is no link. */
export type Link = u32;

export function makeLink(source: u32, isAhead: bool): Link {
  assert(source <= MAX_COLUMNS);
  return (source << 1) | <u32>isAhead;
}

export function sourceOf(link: Link): Column {
  return columnAt(link >> 1);
}

/** A link that is on offer, below its score, so that a better one is a larger number. 0 is none. */
export type Candidate = u32;

export function makeCandidate(link: Link, score: u32): Candidate {
  assert(link < 1 << LINK_BITS && score < 1 << (32 - LINK_BITS));
  return (score << LINK_BITS) | link;
}

export function scoreOf(candidate: Candidate): u32 {
  return candidate >> LINK_BITS;
}

export function linkOf(candidate: Candidate): Link {
  return candidate & ((1 << LINK_BITS) - 1);
}

/** The number that a value's digits make, as a format mask would take them. */
export function numberIn(base: usize, value: u32): u64 {
  const end = base + offsetOf(value) + lengthOf(value);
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
function isAligned(list: usize, index: u32, link: Link, first: u32): bool {
  const source = sourceOf(link);
  const passed = first + index - (link & 1);
  const value = valueAt(list, index);
  return (
    passed - 1 < source.count - 1 && valueAt(source.list, passed - 1) < value && value < valueAt(source.list, passed)
  );
}

/** Fills `ADVANCES` for a list of values, by their order in the text. Any advances are valid, so a few checks may stand for all. */
export function align(list: usize, count: u32, link: Link): void {
  const sourceList = sourceOf(link).list;
  const sourceCount = sourceOf(link).count;
  const first = <u32>(valueAt(sourceList, 0) < valueAt(list, 0)) + (link & 1);
  let isRegular = count > 2 * CHECKS && first + count - 1 <= sourceCount;
  for (let check: u32 = 1; check <= CHECKS && isRegular; check++)
    isRegular = isAligned(list, (check * (count - 3)) / CHECKS, link, first);
  if (isRegular) {
    memory.fill(ADVANCES, 1, count);
    store<u8>(ADVANCES, <u8>first);
    return;
  }
  let passed: u32 = 0;
  let row: u32 = 0;
  for (let index: u32 = 0; index < count; index++) {
    const value = valueAt(list, index);
    while (passed < sourceCount && valueAt(sourceList, passed) < value) passed++;
    const advance = min<u32>(min(passed + (link & 1), sourceCount) - row, u8.MAX_VALUE);
    store<u8>(index, <u8>advance, ADVANCES);
    row += advance;
  }
}

/** Sends the advances that `align` found. */
export function writeSource(payload: Payload, link: Link, count: u32): void {
  writeCount(payload, link >> 1);
  writePart(payload, ADVANCES, count, false);
}

function sumOfAdvances(count: u32): u32 {
  let sums = i32x4.splat(0);
  for (let at: usize = 0; at < count; at += VECTOR) {
    const advances = v128.and(v128.load(at, ADVANCES), firstBytes(min(count - at, VECTOR)));
    sums = i32x4.add(sums, i32x4.extadd_pairwise_i16x8_u(i16x8.extadd_pairwise_i8x16_u(advances)));
  }
  return sumOfLanes(sums);
}

/** Fills `ADVANCES`, which the source is long enough for unless the block has failed. */
export function readSource(payload: Payload, column: Column, predictor: Predictor, count: u32): Column {
  const source = columnAt(readCount(payload, payload.columns));
  readPart(payload, ADVANCES, count);
  const rows = sumOfAdvances(count);
  failUnless(payload, source.state === ColumnState.Done && rows <= source.count);
  noteSource(column, predictor, source);
  return source;
}

/** Lists the source's value for each advance. Before its first row, that is empty. */
export function gatherValues(source: Column, count: u32, out: usize): void {
  const list = source.list;
  for (let index: u32 = 0, row: u32 = 0; index < count; index++) {
    row += load<u8>(index, ADVANCES);
    store<u32>(out + index * VALUE_SIZE, select<u32>(valueAt(list, row - 1), 0, row > 0));
  }
}

/** Fills `SOURCE_KEYS` with the source's key for each advance. Without a dictionary, a key is the low bits of a number. */
export function gatherKeys(source: Column, count: u32): void {
  const keys = source.keys - sizeof<u16>();
  for (let row: u32 = 0; row < source.count && !source.hasKeys; row++) {
    store<u16>(source.keys + row * sizeof<u16>(), <u16>numberIn(source.base, valueAt(source.list, row)));
  }
  source.hasKeys = true;
  // Most advances are 1, and up to eight of those are taken at once.
  for (let index: u32 = 0, key = keys; index < count; ) {
    const regular = min<u32>(
      ctz(~i8x16.bitmask(i8x16.eq(v128.load(index, ADVANCES), splat(1))) | 0x100),
      count - index,
    );
    v128.store(index * sizeof<u16>(), v128.load(key + sizeof<u16>()), SOURCE_KEYS);
    index += regular;
    key += regular * sizeof<u16>();
    if (regular === 8 || index === count) continue;
    key += <u32>load<u8>(index, ADVANCES) * sizeof<u16>();
    store<u16>(index++ * sizeof<u16>(), load<u16>(key), SOURCE_KEYS);
  }
}
