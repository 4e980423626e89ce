// A Huffman code takes at least a bit, however common its byte is. So bytes that are mostly one value travel as flags,
// eight to a byte, and the exceptions. A code for eight flags at once comes close to their entropy.

import { before, countOfByte, maskOfByte, STRETCH } from './bitmasks';
import { EXCEPTIONS, SPARSE_FLAGS } from './regions';
import { splat } from './values';

const MIN_SIZE: u32 = 64;
const MIN_COMMON_SHARE: f32 = 0.75;
const VOTES: u32 = 16;

export function flagsSize(count: u32): u32 {
  return (count + 7) / 8;
}

/** The flags from `index` on, which is a multiple of 64. Those past `count` are dropped. */
export function flagsAt(flags: usize, index: u32, count: u32): u64 {
  return load<u64>(flags + index / 8) & before(count, index);
}

export function countFlags(flags: usize, count: u32): u32 {
  let set: u32 = 0;
  for (let index: u32 = 0; index < count; index += <u32>STRETCH) set += <u32>popcnt(flagsAt(flags, index, count));
  return set;
}

/** The byte that most of these are, by a Boyer–Moore majority vote on a sample, or -1. */
export function commonByteOf(start: usize, size: u32): i32 {
  if (size < MIN_SIZE) return -1;
  let candidate: u32 = 0;
  let lead: u32 = 0;
  for (let vote: u32 = 0; vote < VOTES; vote++) {
    const byte: u32 = load<u8>(start + (vote * size) / VOTES + (vote & 3));
    if (lead === 0) candidate = byte;
    lead += byte === candidate ? 1 : -1;
  }
  return <f32>countOfByte(start, start + size, splat(candidate)) >= MIN_COMMON_SHARE * <f32>size ? candidate : -1;
}

/** Fills `SPARSE_FLAGS` and `EXCEPTIONS`, and returns the count of those. */
export function splitExceptions(start: usize, size: u32, common: u32): u32 {
  const commons = splat(common);
  let count: u32 = 0;
  for (let at: usize = 0; at < size; at += STRETCH) {
    let flags = ~inline.always(maskOfByte(start + at, commons)) & before(size, at);
    store<u64>(at / 8, flags, SPARSE_FLAGS);
    for (; flags !== 0; flags &= flags - 1) store<u8>(count++, load<u8>(start + at + <usize>ctz(flags)), EXCEPTIONS);
  }
  return count;
}

export function mergeExceptions(out: usize, size: u32, common: u32): void {
  memory.fill(out, <u8>common, size);
  let count: u32 = 0;
  for (let at: u32 = 0; at < size; at += <u32>STRETCH) {
    for (let flags = flagsAt(SPARSE_FLAGS, at, size); flags !== 0; flags &= flags - 1) {
      store<u8>(out + at + <usize>ctz(flags), load<u8>(count++, EXCEPTIONS));
    }
  }
}
