// Writes bits, low bit first, as DEFLATE does.
//
// Invariant between calls: fewer than 8 bits are pending, and the byte at `cursor` already holds
// them. Every write stores a whole 64-bit word, so it clobbers up to 8 bytes past its end.

export let cursor: usize = 0;
export let pending: u64 = 0;
export let pendingCount: u64 = 0;

/** Takes over from a hot loop that kept the same three values in registers. */
export function resumeWriting(at: usize, bits: u64, count: u64): void {
  cursor = at;
  pending = bits;
  pendingCount = count;
}

export function startWriting(at: usize): void {
  resumeWriting(at, 0, 0);
}

/** `value` must fit in `count` bits. */
export function writeBits(value: u32, count: u32): void {
  const bits = pending | ((<u64>value) << pendingCount);
  const total = pendingCount + count;
  store<u64>(cursor, bits);
  resumeWriting(cursor + <usize>(total >> 3), bits >> (total & ~7), total & 7);
}

/** `value` zeros, then a one. */
export function writeUnary(value: u32): void {
  writeBits(1 << value, value + 1);
}

/** Elias gamma, for `value` of 1 or more: its width in unary, then all but its top bit. */
export function writeGamma(value: u32): void {
  const width = 31 - clz(value);
  writeUnary(width);
  writeBits(value ^ (1 << width), width);
}

/** Fills the last byte with zeros and returns the address after it. */
export function finishWriting(): usize {
  writeBits(0, <u32>(-pendingCount & 7));
  return cursor;
}

export function storeU24(at: usize, value: u32): void {
  store<u16>(at, <u16>value);
  store<u8>(at, <u8>(value >> 16), 2);
}
