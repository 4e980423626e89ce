// The tokenizer for logs, and for whatever no other knows. A field is any word with a digit, labelled by the text before
// it.

import { VECTOR } from '../../memory';
import { before, maskOf, STRETCH } from '../bitmasks';
import { MAX_VALUES } from '../regions';
import { splat } from '../values';
import { addField, Character, hashOf, labelOf, lastBytes } from './fields';

/** A word's label is a hash of up to this many bytes of the text before it. */
const CONTEXT_SIZE: usize = 12;
/**
 * A context of fewer bytes than this says too little, so the contexts of the last few words are mixed into the label too.
 */
const MIN_CONTEXT_SIZE: usize = 6;
const BITS_PER_SHORT_CONTEXT: u64 = 11;

function isBetween(bytes: v128, first: u32, last: u32): v128 {
  const shifted = i8x16.sub(bytes, splat(first));
  return i8x16.eq(i8x16.min_u(shifted, splat(last - first)), shifted);
}

function isDigit(bytes: v128): v128 {
  return inline.always(isBetween(bytes, Character.Zero, Character.Zero + 9));
}

/** Letters, `_`, and the run of ASCII that is `-./`, the digits and `:`. */
function isInWord(bytes: v128): v128 {
  const isLetter = inline.always(isBetween(v128.or(bytes, splat(0x20)), 0x61, 0x7a));
  return v128.or(
    v128.or(isLetter, i8x16.eq(bytes, splat(0x5f))),
    inline.always(isBetween(bytes, 0x2d, Character.Colon)),
  );
}

/** Adds to the fields that there are `already`, and returns their count. The `seed` goes into each label. */
export function tokenizeFreeText(
  base: usize,
  start: usize,
  end: usize,
  lineEnd: u32,
  already: u32 = 0,
  seed: u32 = 0,
): u32 {
  let count = already;
  let lastEnd = start;
  let context: u64 = 0;
  /** The start of the word that the last stretch ended in, and whether that has had a digit. */
  let openWord = start;
  let carry: u64 = 0;

  for (let stretch = start; stretch < end && count < MAX_VALUES; stretch += STRETCH) {
    const a = v128.load(stretch);
    const b = v128.load(stretch, VECTOR);
    const c = v128.load(stretch, 2 * VECTOR);
    const d = v128.load(stretch, 3 * VECTOR);
    const words = inline.always(maskOf(isInWord(a), isInWord(b), isInWord(c), isInWord(d)));
    const digits = inline.always(maskOf(isDigit(a), isDigit(b), isDigit(c), isDigit(d)));
    // Adding a digit's bit to its word's carries to the first byte after that word.
    const sum = words + digits + carry;
    carry = (digits | (words & ~sum)) >> 63;

    for (let ends = sum & ~words & before(end, stretch); ends !== 0; ends &= ends - 1) {
      const othersBefore = ~words & ~ends & (ends - 1);
      const word = select<usize>(stretch + STRETCH - <usize>clz(othersBefore), openWord, othersBefore !== 0);
      const text = v128.load(word - VECTOR);
      const inLine = <usize>clz(i8x16.bitmask(i8x16.eq(text, splat(lineEnd))) << 16) + 1;
      const size = min(min(word - lastEnd, inLine), CONTEXT_SIZE);
      const hash = hashOf(lastBytes(word - size, word));
      const isWeak = <i32>(size < MIN_CONTEXT_SIZE) & <i32>(size < inLine);
      context = select<u64>(
        (context << BITS_PER_SHORT_CONTEXT) ^ (hash >> (64 - BITS_PER_SHORT_CONTEXT)),
        hash,
        isWeak,
      );
      lastEnd = stretch + <usize>ctz(ends);
      count = addField(count, word - base, lastEnd - word, labelOf(context + seed));
    }
    if (~words !== 0) openWord = stretch + STRETCH - <usize>clz(~words);
  }
  return count;
}
