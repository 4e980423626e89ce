// JSON often states a value's name as another value:
//
//     {"name": "rows", "value": 7}, {"name": "millis", "value": 9100}
//
// All such values have the same label, though they have nothing in common. So those that follow a `name` or a `key` within
// its object get a label that depends on that key.

import { excerptStart } from '../../huffman/sample';
import { lengthOf, MAX_LENGTH, offsetOf } from '../values';
import { addField, Character, fieldAt, hashOfText, labelAt, labelOf } from './fields';
import { afterName } from './json';

/** As they lie in a u64 that ends with the closing quote, with their first letter in lower case. */
const NAME: u64 = 0x22_65_6d_61_6e_22;
const KEY: u64 = 0x22_79_65_6b_22;
const CASE_OF_FIRST_LETTER: u64 = 0x20_00;
/** Objects with keys are worth a try if at least one name in so many is a key's. */
const NAMES_PER_KEY: u32 = 64;
const SAMPLES: u32 = 256;

/** Whether the name before this colon is that of a key. */
function endsKeysName(colon: usize): bool {
  const end = colon - <usize>(load<u8>(colon - 1) === Character.Space);
  const bytes = load<u64>(end - sizeof<u64>());
  // `"name"` is the last six of the eight bytes, and `"key"` the last five.
  return ((bytes >> 16) | CASE_OF_FIRST_LETTER) === NAME || ((bytes >> 24) | CASE_OF_FIRST_LETTER) === KEY;
}

export function hasKeyedObjects(start: usize, end: usize): bool {
  let keys: u32 = 0;
  for (let sample: u32 = 0; sample < SAMPLES; sample++) {
    const excerpt = start + excerptStart(<u32>(end - start), sample, SAMPLES, 1);
    // A search with no end of its own would cross text with no names once for each sample.
    const value = afterName(excerpt, min(end, excerpt + (end - start) / SAMPLES + MAX_LENGTH));
    keys += <u32>(value > start + sizeof<u64>() && endsKeysName(value - 1));
  }
  return keys * NAMES_PER_KEY >= SAMPLES;
}

/** Takes the fields of JSON, and returns their count. */
export function labelByKeys(base: usize, fields: u32): u32 {
  let key: u64 = 0;
  /** The objects that have opened since the key, and are still open. */
  let depth = 0;
  let at = base;
  for (let index: u32 = 0; index < fields; index++) {
    const start = base + offsetOf(fieldAt(index));
    let colon: usize = 0;
    for (; at < start; at++) {
      const byte: u32 = load<u8>(at);
      if (byte === Character.Colon) colon = at;
      depth += <i32>(byte === Character.OpenBrace) - <i32>(byte === Character.CloseBrace);
      if (depth < 0) key = 0;
    }
    at += lengthOf(fieldAt(index));
    if (colon > base + sizeof<u64>() && endsKeysName(colon)) {
      key = hashOfText(start, at - start);
      depth = 0;
    } else if (key !== 0) {
      // The field is written anew in its own place, with the other label.
      addField(index, start - base, at - start, labelOf(key + labelAt(index)));
    }
  }
  return fields;
}
