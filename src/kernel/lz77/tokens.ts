// LZ77 tokens, as in LZ4: one byte holds a count of literals and a match length. At its field's largest value, a count
// continues in a byte of `LONG_COUNTS`, and at that byte's largest value in three more.

export const LITERAL_BITS: u32 = 3;
export const MANY_LITERALS: u32 = (1 << LITERAL_BITS) - 1;
export const LONG_MATCH: u32 = 0xff >> LITERAL_BITS;
export const HUGE_COUNT: u32 = 0xff;
export const HUGE_COUNT_SIZE: usize = 3;

/** `length` is counted from the shortest. */
export function tokenFor(literals: u32, length: u32): u32 {
  return min(literals, MANY_LITERALS) | (min(length, LONG_MATCH) << LITERAL_BITS);
}
