// DEFLATE's alphabets (RFC 1951). Lengths and distances are numbered from 0. A symbol stands for a number's top bits,
// and the rest follow it.

export const END_OF_BLOCK: u32 = 256;
export const SYMBOLS: u32 = 286;
export const DISTANCES: u32 = 30;
export const SHORTEST: u32 = 3;
export const LONGEST: u32 = 258;

export enum BlockType {
  Stored = 0,
  Fixed = 1,
  Dynamic = 2,
}

// Code lengths are sent as tokens: a length, or one of three repeats with a count in extra bits.
export const TOKEN_KINDS: u32 = 19;
export const MAX_TOKEN_CODE_LENGTH: u32 = 7;
export const REPEAT_PREVIOUS: u32 = 16;
export const FEW_ZEROS: u32 = 17;
export const MANY_ZEROS: u32 = 18;
export const TOKEN_ORDER: usize = memory.data<u8>([16, 17, 18, 0, 8, 7, 9, 6, 10, 5, 11, 4, 12, 3, 13, 2, 14, 1, 15]);
export const EXTRA_BITS_OF_REPEATS: usize = memory.data<u8>([2, 3, 7]);

export function lengthExtraBits(number: u32): u32 {
  return number === LONGEST - SHORTEST ? 0 : 29 - clz(number | 4);
}

export function lengthSymbol(number: u32): u32 {
  const extra = lengthExtraBits(number);
  return number === LONGEST - SHORTEST ? SYMBOLS - 1 : END_OF_BLOCK + 1 + 4 * extra + (number >> extra);
}

export function distanceExtraBits(number: u32): u32 {
  return 30 - clz(number | 2);
}

export function distanceSymbol(number: u32): u32 {
  return 2 * distanceExtraBits(number) + (number >> distanceExtraBits(number));
}

/** As much of a match's length as one symbol can state, leaving enough for a second match. */
export function firstPart(length: u32): u32 {
  return select<u32>(length, min(LONGEST, length - SHORTEST), length <= LONGEST);
}
