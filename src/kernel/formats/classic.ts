// The bit work of the `classic` format: one code for the whole file, high bit first. The codec keeps
// the code between calls, and hands it in with each slice of the data.

import { LEAF_FLAG, NO_BRANCH } from '../constants';
import { countOf, countPlainly } from '../huffman/counts';
import { lengthOf, lengthsFromLeaves, setLeaf } from '../huffman/lengths';
import { BYTE_VALUES, COUNTS, DECODE_TABLES, LENGTHS, MAX_WIDE_CODE_LENGTH } from '../memory';

const CODE_TABLE_SIZE: usize = BYTE_VALUES * sizeof<u64>();
const ROOT: u32 = 0;

const LOOKUP_BITS: u32 = 12;
/** A shortcut is a word: up to this many bytes, then the bits that they took, then how many they are. */
const BYTES_PER_SHORTCUT: u64 = 6;
const SHORTCUTS_PER_REFILL: u32 = MAX_WIDE_CODE_LENGTH / LOOKUP_BITS;
/** Making the shortcuts takes as long as walking the tree for about this many bits. */
const MIN_BITS_FOR_SHORTCUTS: u32 = LOOKUP_BITS << LOOKUP_BITS;

/** Adds the bytes' counts to 256 doubles at `totals`. */
export function addCounts(totals: usize, start: usize, size: u32): void {
  countPlainly(start, size);
  for (let byte: u32 = 0; byte < BYTE_VALUES; byte++) {
    const total = totals + byte * sizeof<f64>();
    store<f64>(total, load<f64>(total) + <f64>countOf(COUNTS, byte));
  }
}

/**
 * From 256 counts (doubles), makes 256 words: a code above a byte with its length. The limit on
 * lengths is first felt by files of more than 500 GB.
 */
export function buildClassicCodes(counts: usize, out: usize): void {
  let leafCount: u32 = 0;
  let lastByte: u32 = 0;
  for (let byte: u32 = 0; byte < BYTE_VALUES; byte++) {
    const count = <u64>load<f64>(counts + byte * sizeof<f64>());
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

  memory.fill(out, 0, CODE_TABLE_SIZE);
  let code: u64 = 0;
  for (let length: u32 = 1; length <= MAX_WIDE_CODE_LENGTH; length++, code <<= 1) {
    for (let byte: u32 = 0; byte < BYTE_VALUES; byte++) {
      if (lengthOf(byte) === length) store<u64>(out + byte * sizeof<u64>(), (code++ << 8) | length);
    }
  }
}

/** Packs `size` bytes after the top `carryBits` bits of the byte `carry`. Returns the total bits. */
export function packClassic(codes: usize, start: usize, size: u32, out: usize, carry: u32, carryBits: u32): u32 {
  let cursor = out;
  let bits: u64 = carry >> (8 - carryBits);
  let count: u64 = carryBits;
  store<u8>(cursor, <u8>carry);
  for (let at = start; at < start + size; at++) {
    const entry = load<u64>(codes + <usize>load<u8>(at) * sizeof<u64>());
    bits = (bits << entry) | (entry >> 8);
    count += entry & 0xff;
    store<u64>(cursor, bswap<u64>(bits << (64 - count)));
    cursor += <usize>(count >> 3);
    count &= 7;
  }
  return <u32>(cursor - out) * 8 + <u32>count;
}

function childOf(tree: usize, node: u32, bit: u32): u32 {
  return load<u16>(tree + (2 * node + bit) * sizeof<u16>());
}

/** For each value of the next bits, the whole codes that they hold. With none, a shortcut is zero. */
function buildShortcuts(tree: usize): void {
  for (let bits: u32 = 0; bits < 1 << LOOKUP_BITS; bits++) {
    let bytes: u64 = 0;
    let count: u64 = 0;
    let taken: u64 = 0;
    let node = ROOT;
    for (let depth: u32 = 1; depth <= LOOKUP_BITS && count < BYTES_PER_SHORTCUT; depth++) {
      node = childOf(tree, node, (bits >> (LOOKUP_BITS - depth)) & 1);
      if (node === NO_BRANCH) break;
      if (node < <u32>LEAF_FLAG) continue;
      bytes |= (<u64>(node & 0xff)) << (8 * count++);
      taken = depth;
      node = ROOT;
    }
    store<u64>(bits * sizeof<u64>(), bytes | ((taken | (count << 8)) << (8 * BYTES_PER_SHORTCUT)), DECODE_TABLES);
  }
}

function highBitsAt(start: usize, position: u32): u64 {
  return bswap<u64>(load<u64>(start + (position >> 3))) << (position & 7);
}

let stoppedAt: u32 = ROOT;

/** The node at which `unpackClassic` ran out of bits: the root, unless it was inside a code. */
export function classicNode(): u32 {
  return stoppedAt;
}

/** Walks the tree from `startNode`. Returns the bytes made, or -1 for bits that are no code. */
export function unpackClassic(tree: usize, start: usize, bitCount: u32, out: usize, startNode: u32): i32 {
  const shortcutsEnd: u32 = bitCount < MIN_BITS_FOR_SHORTCUTS ? 0 : bitCount - SHORTCUTS_PER_REFILL * LOOKUP_BITS;
  if (shortcutsEnd > 0) buildShortcuts(tree);
  let at = out;
  let node = startNode;
  let position: u32 = 0;
  while (position < bitCount) {
    let bits = highBitsAt(start, position);
    if (node === ROOT && position < shortcutsEnd) {
      const before = position;
      for (let step: u32 = 0; step < SHORTCUTS_PER_REFILL; step++) {
        const entry = <usize>(bits >> (64 - LOOKUP_BITS)) * sizeof<u64>();
        const taken: u32 = load<u8>(entry, DECODE_TABLES + <usize>BYTES_PER_SHORTCUT);
        store<u64>(at, load<u64>(entry, DECODE_TABLES));
        at += load<u8>(entry, DECODE_TABLES + <usize>BYTES_PER_SHORTCUT + 1);
        bits <<= taken;
        position += taken;
      }
      if (position > before) continue;
    }

    node = childOf(tree, node, <u32>(bits >> 63));
    position++;
    if (node === NO_BRANCH) return -1;
    if (node >= <u32>LEAF_FLAG) {
      store<u8>(at++, <u8>node);
      node = ROOT;
    }
  }
  stoppedAt = node;
  return <i32>(at - out);
}
