// What a tokenizer finds: values in the order of the text, each with a label. Values with one label make a column.
// Each takes the `base` that offsets count from, and the stretch of text to look at.
//
// A tokenizer only guesses at a grammar, and a wrong guess can cost nothing but size.

import { MAX_BLOCK_SIZE } from '../../constants';
import { VECTOR } from '../../memory';
import { findByte } from '../bitmasks';
import { FIELD_LABELS, FIELDS, LABEL_BITS, VALUE_CAPACITY } from '../regions';
import { Table } from '../table';
import { draftValue, firstBytes, lengthOf, MAX_LENGTH, offsetOf, splat, VALUE_SIZE } from '../values';

export enum Character {
  Tab = 0x09,
  LineFeed = 0x0a,
  Return = 0x0d,
  Escape = 0x1b,
  Space = 0x20,
  Quote = 0x22,
  Apostrophe = 0x27,
  Comma = 0x2c,
  Hyphen = 0x2d,
  Point = 0x2e,
  Zero = 0x30,
  One = 0x31,
  Colon = 0x3a,
  Semicolon = 0x3b,
  Equals = 0x3d,
  Backslash = 0x5c,
  OpenBrace = 0x7b,
  Bar = 0x7c,
  CloseBrace = 0x7d,
}

/** Spreads the bits of what it multiplies over the product's top. */
export const MIXER: u64 = 0x9e3779b185ebca87;

export function fieldAt(index: u32): u32 {
  return load<u32>(index * VALUE_SIZE, FIELDS);
}

export function labelAt(index: u32): u32 {
  return load<u16>(index * sizeof<u16>(), FIELD_LABELS);
}

/** Returns the new count of fields. One that is too long for a value stays in the template. */
export function addField(count: u32, offset: usize, length: usize, label: u32): u32 {
  assert(count < VALUE_CAPACITY && offset <= <usize>MAX_BLOCK_SIZE && <isize>length >= 0 && label < 1 << LABEL_BITS);
  store<u32>(count * VALUE_SIZE, draftValue(offset, length), FIELDS);
  store<u16>(count * sizeof<u16>(), <u16>label, FIELD_LABELS);
  return count + <u32>(length <= MAX_LENGTH);
}

export function fold(bytes: v128): u64 {
  return <u64>i64x2.extract_lane(bytes, 0) + rotl<u64>(i64x2.extract_lane(bytes, 1), 29);
}

export function hashOf(bytes: v128): u64 {
  return fold(bytes) * MIXER;
}

/** The length is at most a value's. */
export function hashOfText(start: usize, length: usize): u64 {
  let hash = hashOf(v128.and(v128.load(start), firstBytes(length)));
  for (let at = VECTOR; at < length; at += VECTOR) {
    hash = rotl<u64>(hash, 23) + hashOf(v128.and(v128.load(start + at), firstBytes(length - at)));
  }
  return hash;
}

/** The label for whatever a tokenizer knows a field by. Fields whose labels collide share a column. */
export function labelOf(key: u64): u32 {
  return <u32>((key * MIXER) >> (64 - LABEL_BITS));
}

/** The text from `start` up to `end`, or its last 16 bytes, with zeros before it. */
export function lastBytes(start: usize, end: usize): v128 {
  return v128.andnot(v128.load(end - VECTOR), firstBytes(VECTOR - min(end - start, VECTOR)));
}

/** The index of the field that is this value, by binary search. */
export function findField(value: u32, count: u32): u32 {
  let first: u32 = 0;
  for (let size = count; size > 1; size -= size / 2)
    first += select<u32>(size / 2, 0, fieldAt(first + size / 2) <= value);
  return first;
}

/** Returns the count of fields, once those that hold this byte are left to the template. */
export function dropFieldsWith(table: Table, byte: u32): u32 {
  const base = table.start;
  const end = base + table.size;
  const count = table.fields;
  let at = findByte(base, end, splat(byte));
  if (at === end) return count;
  let kept: u32 = 0;
  for (let index: u32 = 0; index < count; index++) {
    const offset = offsetOf(fieldAt(index));
    const length = lengthOf(fieldAt(index));
    if (at < base + offset) at = findByte(base + offset, end, splat(byte));
    if (at >= base + offset + length) kept = addField(kept, offset, length, labelAt(index));
  }
  return kept;
}
