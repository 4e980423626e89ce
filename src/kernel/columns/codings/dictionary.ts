// A column as its different values, the words, and an index for each value. Index 0 is the next word that has not been
// used yet, so a column of mostly new values costs little more than its text.

import { unzip } from '../../blocks/interleave';
import { VECTOR } from '../../memory';
import { failUnless } from '../parts';
import { putPlanes, takePlanes, widthFor } from '../planes';
import { MAX_WORDS, NUMBER_PLANES, PACKED, WORD_SLOTS, WORDS } from '../regions';
import { hashOf } from '../splitters/fields';
import { areEqual, blockStart, firstBytes, lengthOf, offsetOf, VALUE_SIZE } from '../values';
import { putText, takeText } from './text';

/** A word that is not found by then is listed again, so that no input makes the search slow. */
const MAX_PROBES: u32 = 8;
/** After this many words, a column whose values are nearly all new is given up. */
const WORDS_ON_TRIAL: u32 = 512;

/** Words are numbered from 1. */
function wordAt(index: u32): u32 {
  return load<u32>(index * VALUE_SIZE, WORDS);
}

function hashOfValue(start: usize, length: usize): u64 {
  let hash = hashOf(v128.and(v128.load(start), firstBytes(length)));
  for (let at = VECTOR; at < length; at += VECTOR) {
    hash = rotl<u64>(hash, 23) + hashOf(v128.and(v128.load(start + at), firstBytes(length - at)));
  }
  return hash;
}

/** Fills `WORDS`, and `PACKED` with a u16 for each value. Returns the count of words, or 0 if there are too many. */
export function findWords(list: usize, count: u32): u32 {
  const base = blockStart;
  const slotBits = 33 - clz(min(count, MAX_WORDS));
  const slotMask: u32 = (1 << slotBits) - 1;
  memory.fill(WORD_SLOTS, 0, sizeof<u16>() << slotBits);
  let words: u32 = 0;
  for (let place: u32 = 0; place < count; place++) {
    const value = load<u32>(list + place * VALUE_SIZE);
    const start = base + offsetOf(value);
    const length = lengthOf(value);
    let slot = <u32>(inline.always(hashOfValue(start, length)) >> 47) & slotMask;
    let index: u32 = load<u16>(slot * sizeof<u16>(), WORD_SLOTS);
    for (let probes: u32 = 1; index !== 0; probes++) {
      const word = wordAt(index);
      if (lengthOf(word) === length && inline.always(areEqual(start, base + offsetOf(word), length))) break;
      slot = (slot + 1) & slotMask;
      index = probes < MAX_PROBES ? load<u16>(slot * sizeof<u16>(), WORD_SLOTS) : 0;
    }
    if (index === 0) {
      const isHopeless = words >= max(WORDS_ON_TRIAL, count / 8) && words > place - place / 16;
      if (isHopeless || words === MAX_WORDS) return 0;
      store<u32>(++words * VALUE_SIZE, value, WORDS);
      store<u16>(slot * sizeof<u16>(), <u16>words, WORD_SLOTS);
    }
    store<u16>(place * sizeof<u16>(), <u16>index, PACKED);
  }
  return words;
}

/** Returns false, and sends nothing, if the values are too many or too different. */
export function putDictionary(list: usize, count: u32): bool {
  const words = findWords(list, count);
  if (words === 0) return false;
  putText(WORDS + VALUE_SIZE, WORDS + (1 + words) * VALUE_SIZE);
  const width = words === 1 ? 0 : widthFor(words);
  if (width === 1) unzip(PACKED, PACKED, NUMBER_PLANES, count);
  putPlanes(count, width);
  return true;
}

function lookUp<Index>(list: usize, count: u32, words: u32): void {
  let used: u32 = 0;
  let largest: u32 = 0;
  for (let place: u32 = 0; place < count; place++) {
    const index = <u32>load<Index>(place * sizeof<Index>(), PACKED);
    used += <u32>(index === 0);
    largest = max(largest, index);
    store<u32>(list + place * VALUE_SIZE, wordAt(select<u32>(index, used, index)));
  }
  failUnless(largest <= words && used === words);
}

export function takeDictionary(list: usize, count: u32): void {
  const words = takeText(WORDS + VALUE_SIZE, min(count, MAX_WORDS));
  const width = takePlanes(count, sizeof<u16>());
  if (width === 2) {
    lookUp<u16>(list, count, words);
  } else if (width === 1) {
    lookUp<u8>(list, count, words);
  } else if (failUnless(words === 1)) {
    const word = i32x4.splat(wordAt(1));
    for (let at: usize = 0; at < count * VALUE_SIZE; at += VECTOR) v128.store(list + at, word);
  }
}
