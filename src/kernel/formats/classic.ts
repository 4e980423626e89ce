// The bit work of the `classic` format: one code for the whole file, high bit first. The codec keeps
// the code between calls and puts it at the front of `INPUT`, before the data.

import { LEAF_FLAG, NO_BRANCH } from '../constants';
import { lengthOf, lengthsFromLeaves, setLeaf } from '../huffman/lengths';
import { BYTE_VALUES, DECODE_TABLES, INPUT, LENGTHS, MAX_WIDE_CODE_LENGTH, OUTPUT } from '../memory';

const CODE_TABLE_SIZE: usize = BYTE_VALUES * sizeof<u64>();
const LOOKUP_BITS: u32 = 10;
const ROOT: u32 = 0;

/**
 * From 256 counts in `INPUT` (doubles), makes 256 words in `OUTPUT`: a code above a byte with its
 * length. The limit on lengths is first felt by files of more than 500 GB.
 */
export function buildClassicCodes(): void {
  let leafCount: u32 = 0;
  let lastByte: u32 = 0;
  for (let byte: u32 = 0; byte < BYTE_VALUES; byte++) {
    const count = <u64>load<f64>(byte * sizeof<f64>(), INPUT);
    if (count === 0) continue;
    setLeaf(leafCount++, byte, count);
    lastByte = byte;
  }
  if (leafCount >= 2) {
    lengthsFromLeaves(leafCount, MAX_WIDE_CODE_LENGTH);
  } else {
    memory.fill(LENGTHS, 0, BYTE_VALUES);
    store<u8>(lastByte, <u8>leafCount, LENGTHS);
  }

  memory.fill(OUTPUT, 0, CODE_TABLE_SIZE);
  let code: u64 = 0;
  for (let length: u32 = 1; length <= MAX_WIDE_CODE_LENGTH; length++, code <<= 1) {
    for (let byte: u32 = 0; byte < BYTE_VALUES; byte++) {
      if (lengthOf(byte) === length) store<u64>(byte * sizeof<u64>(), (code++ << 8) | length, OUTPUT);
    }
  }
}

/** Packs `size` bytes after the top `carryBits` bits of the byte `carry`. Returns the total bits. */
export function packClassic(size: u32, carry: u32, carryBits: u32): u32 {
  let out = OUTPUT;
  let bits: u64 = carry >> (8 - carryBits);
  let count: u64 = carryBits;
  store<u8>(out, <u8>carry);
  for (let at = CODE_TABLE_SIZE; at < CODE_TABLE_SIZE + size; at++) {
    const entry = load<u64>(<usize>load<u8>(at, INPUT) * sizeof<u64>(), INPUT);
    bits = (bits << (entry & 0xff)) | (entry >> 8);
    count += entry & 0xff;
    store<u64>(out, bswap<u64>(bits << (64 - count)));
    out += <usize>(count >> 3);
    count &= 7;
  }
  return <u32>(out - OUTPUT) * 8 + <u32>count;
}

function childOf(node: u32, bit: u32): u32 {
  return load<u16>((2 * node + bit) * sizeof<u16>(), INPUT);
}

/** For each value of the next bits: where a walk from the root stops, above the bits it took. */
function buildShortcuts(): void {
  for (let bits: u32 = 0; bits < 1 << LOOKUP_BITS; bits++) {
    let node = ROOT;
    let taken: u32 = 0;
    do {
      node = childOf(node, (bits >> (LOOKUP_BITS - ++taken)) & 1);
    } while (taken < LOOKUP_BITS && node !== NO_BRANCH && node < <u32>LEAF_FLAG);
    store<u32>(bits * sizeof<u32>(), (node << 8) | taken, DECODE_TABLES);
  }
}

let stoppedAt: u32 = ROOT;

/** The node at which `unpackClassic` ran out of bits: the root, unless it was inside a code. */
export function classicNode(): u32 {
  return stoppedAt;
}

/** Walks the tree from `startNode`. Returns the bytes made, or -1 for bits that are no code. */
export function unpackClassic(treeSize: u32, bitCount: u32, startNode: u32): i32 {
  buildShortcuts();
  let out = OUTPUT;
  let node = startNode;
  for (let position: u32 = 0; position < bitCount; ) {
    const bits = bswap<u32>(load<u32>(treeSize + (position >> 3), INPUT)) << (position & 7);
    if (node === ROOT && position + LOOKUP_BITS <= bitCount) {
      const shortcut = load<u32>((bits >> (32 - LOOKUP_BITS)) * sizeof<u32>(), DECODE_TABLES);
      node = shortcut >> 8;
      position += shortcut & 0xff;
    } else {
      node = childOf(node, bits >> 31);
      position++;
    }
    if (node === NO_BRANCH) return -1;
    if (node >= <u32>LEAF_FLAG) {
      store<u8>(out++, <u8>node);
      node = ROOT;
    }
  }
  stoppedAt = node;
  return <i32>(out - OUTPUT);
}
