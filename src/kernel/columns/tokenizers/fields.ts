// What a tokenizer finds: values in the order of the text, each with a key. Values with one key make a column.
// A tokenizer only guesses at a grammar, and a wrong guess can cost nothing but size.

import { FIELD_KEYS, FIELDS } from '../regions';
import { MAX_LENGTH, makeValue, VALUE_SIZE } from '../values';

export enum Character {
  Tab = 0x09,
  LineFeed = 0x0a,
  Return = 0x0d,
  Space = 0x20,
  Quote = 0x22,
  Apostrophe = 0x27,
  Comma = 0x2c,
  Zero = 0x30,
  One = 0x31,
  Colon = 0x3a,
  Semicolon = 0x3b,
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

export function keyAt(index: u32): u32 {
  return load<u16>(index * sizeof<u16>(), FIELD_KEYS);
}

/** Returns the new count of fields. One that is too long for a value stays in the template. */
export function addField(count: u32, offset: usize, length: usize, key: u32): u32 {
  store<u32>(count * VALUE_SIZE, makeValue(offset, length), FIELDS);
  store<u16>(count * sizeof<u16>(), <u16>key, FIELD_KEYS);
  return count + <u32>(length <= MAX_LENGTH);
}

export function hashOf(bytes: v128): u64 {
  return (<u64>i64x2.extract_lane(bytes, 0) + rotl<u64>(i64x2.extract_lane(bytes, 1), 29)) * MIXER;
}
