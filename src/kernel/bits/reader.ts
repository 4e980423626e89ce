// Reads bits, low bit first. A position is an address times eight plus a bit, so it is a stream's
// whole state.
//
// Reads are not checked one by one. Every loop over untrusted bits is bounded by what it has to
// produce, and afterwards `endsAt` proves that it used its own bytes and no others.

/** What `bitsAt` always delivers: a word, less the bits of its first byte that are spent. */
export const MIN_BITS_AFTER_REFILL: u32 = 64 - 7;

export let position: u32 = 0;

export function bitsAt(at: u32): u64 {
  return load<u64>(at >> 3) >> <u64>(at & 7);
}

export function startReading(at: usize): void {
  position = <u32>at * 8;
}

export function seek(to: u32): void {
  position = to;
}

export function skipBits(count: u32): void {
  position += count;
}

export function readBits(count: u32): u32 {
  const value = <u32>bitsAt(position) & ((1 << count) - 1);
  position += count;
  return value;
}

/** Gives up at 30 zeros, which is more than any caller accepts. */
export function readUnary(): u32 {
  const zeros = ctz(<u32>bitsAt(position) | (1 << 30));
  position += zeros + 1;
  return zeros;
}

export function readGamma(): u32 {
  const width = readUnary();
  return (1 << width) | readBits(width);
}

/** Whether only zero filling lies between the position `at` and the address `end`. */
export function endsAt(at: u32, end: usize): bool {
  const filling = <u32>end * 8 - at;
  return filling < 8 && (<u32>bitsAt(at) & ((1 << filling) - 1)) === 0;
}

/** Moves to a byte boundary and returns its address, or 0 if the bits passed were not zeros. */
export function finishReading(): usize {
  const end: usize = (position + 7) >> 3;
  return endsAt(position, end) ? end : 0;
}

export function loadU24(at: usize): u32 {
  return load<u32>(at) & 0xffffff;
}
