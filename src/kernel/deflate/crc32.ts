// gzip's CRC-32. WebAssembly has no carry-less multiplication, so long input is first folded with XOR alone.
//
// x^300 + x^155 + x^117 + x^89 + 1 is a multiple of the CRC's polynomial, and stays one if x stands for a whole vector.
// So a vector may be dropped if it is added to those that lie 145, 183, 211 and 300 behind it. Tables do the last 300.

import { HISTOGRAM_SIZE } from '../huffman/regions';
import { BYTE_VALUES, VECTOR } from '../memory';
import { CRC_RING, CRC_RING_SIZE, CRC_TABLES } from './regions';

const POLYNOMIAL: u32 = 0xedb88320;
const SPAN: usize = 300 * VECTOR;
const RING_BYTES: usize = CRC_RING_SIZE * VECTOR;
/** The ring is kept twice, so that the vectors before any offset lie at constant offsets. */
const SECOND_RING: usize = CRC_RING + RING_BYTES;

// Table n has the CRC of each byte with n zeros behind it.
for (let byte: u32 = 0; byte < BYTE_VALUES; byte++) {
  let crc = byte;
  for (let table: usize = 0; table < 8; table++) {
    for (let bit = 0; bit < 8; bit++) crc = (crc >> 1) ^ (POLYNOMIAL & -(crc & 1));
    store<u32>(table * HISTOGRAM_SIZE + byte * sizeof<u32>(), crc, CRC_TABLES);
  }
}

function lookUp(table: usize, bytes: u32): u32 {
  return load<u32>(table * HISTOGRAM_SIZE + (bytes & 0xff) * sizeof<u32>(), CRC_TABLES);
}

function lookUpFour(table: usize, word: u32): u32 {
  return (
    lookUp(table + 3, word) ^ lookUp(table + 2, word >> 8) ^ lookUp(table + 1, word >> 16) ^ lookUp(table, word >> 24)
  );
}

function addWord(remainder: u32, word: u64): u32 {
  return inline.always(lookUpFour(4, <u32>word ^ remainder)) ^ inline.always(lookUpFour(0, <u32>(word >> 32)));
}

/** The vector at `at`, with all that were dropped before it added. */
function folded(at: usize, offset: usize): v128 {
  const near = v128.xor(v128.load(offset, SECOND_RING - 145 * VECTOR), v128.load(offset, SECOND_RING - 183 * VECTOR));
  const far = v128.xor(v128.load(offset, SECOND_RING - 211 * VECTOR), v128.load(offset, SECOND_RING - SPAN));
  return v128.xor(v128.load(at), v128.xor(near, far));
}

function keep(offset: usize, vector: v128): void {
  v128.store(offset, vector, CRC_RING);
  v128.store(offset, vector, SECOND_RING);
}

/** `size` is whole vectors, and more than the span. */
function addVectors(remainder: u32, start: usize, size: usize): u32 {
  memory.fill(SECOND_RING - SPAN, 0, SPAN);
  keep(0, v128.xor(v128.load(start), i32x4.replace_lane(i32x4.splat(0), 0, remainder)));
  let at = VECTOR;
  for (; at < size - SPAN; at += VECTOR) inline.always(keep(at % RING_BYTES, folded(start + at, at % RING_BYTES)));

  let rest: u32 = 0;
  for (; at < size; at += VECTOR) {
    const vector = inline.always(folded(start + at, at % RING_BYTES));
    inline.always(keep(at % RING_BYTES, i32x4.splat(0)));
    rest = inline.always(addWord(addWord(rest, i64x2.extract_lane(vector, 0)), i64x2.extract_lane(vector, 1)));
  }
  return rest;
}

/** Goes on from `crc`, which is 0 at first. */
export function crc32(crc: u32, start: usize, size: usize): u32 {
  const end = start + size;
  let at = size > SPAN + SPAN / 2 ? end - (size % VECTOR) : start;
  let remainder = at > start ? addVectors(~crc, start, at - start) : ~crc;
  for (; at + sizeof<u64>() <= end; at += sizeof<u64>()) remainder = inline.always(addWord(remainder, load<u64>(at)));
  for (; at < end; at++) remainder = (remainder >> 8) ^ lookUp(0, remainder ^ load<u8>(at));
  return ~remainder;
}
