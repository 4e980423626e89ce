// The bit work of the `classic` format: one code for the whole file, high bit first. The codec keeps
// the code between calls, and hands it in with each slice of the data.

import { LEAF_FLAG, NO_BRANCH } from '../constants';
import { buildHistogram, countOf } from '../huffman/histogram';
import { lengthOf, lengthsFromLeaves, setLeaf } from '../huffman/lengths';
import { DECODE_TABLES, HISTOGRAM, LENGTHS, MAX_WIDE_CODE_LENGTH } from '../huffman/regions';
import { BYTE_VALUES } from '../memory';

const CODE_TABLE_SIZE: usize = BYTE_VALUES * sizeof<u64>();
const ROOT: u32 = 0;

const LOOKUP_BITS: u32 = 12;
/** A shortcut is a word: up to this many bytes, then the bits that they took, then how many they are. */
const BYTES_PER_SHORTCUT: u64 = 6;
const TAKEN_SHIFT: u64 = 8 * BYTES_PER_SHORTCUT;
const COUNT_SHIFT: u64 = TAKEN_SHIFT + 8;
const SHORTCUTS_PER_REFILL: u32 = MAX_WIDE_CODE_LENGTH / LOOKUP_BITS;
/** Making the shortcuts takes as long as walking the tree for about this many bits. */
const MIN_BITS_FOR_SHORTCUTS: u32 = 4 << LOOKUP_BITS;

/** Adds the bytes' counts to 256 doubles at `totals`. */
export function addToHistogram(totals: usize, start: usize, size: u32): void {
  buildHistogram(start, size);
  for (let byte: u32 = 0; byte < BYTE_VALUES; byte++) {
    const total = totals + byte * sizeof<f64>();
    store<f64>(total, load<f64>(total) + <f64>countOf(HISTOGRAM, byte));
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

function entryAt(codes: usize, at: usize): u64 {
  return load<u64>(codes + <usize>load<u8>(at) * sizeof<u64>());
}

/** A shift takes only the low six bits of an entry, which are its length. */
function append(bits: u64, entry: u64): u64 {
  return (bits << entry) | (entry >> 8);
}

/** Packs `size` bytes after the top `carryBits` bits of the byte `carry`. Returns the total bits. */
export function encodeClassic(codes: usize, start: usize, size: u32, out: usize, carry: u32, carryBits: u32): u32 {
  const end = start + size;
  let cursor = out;
  let bits: u64 = carry >> (8 - carryBits);
  let count: u64 = carryBits;
  store<u8>(cursor, <u8>carry);
  for (let at = start; at < end; ) {
    // Four codes share a store wherever they fit in one, and that is nearly everywhere.
    const first = entryAt(codes, at);
    const second = entryAt(codes, at + 1);
    const third = entryAt(codes, at + 2);
    const fourth = entryAt(codes, at + 3);
    const length = (first + second + third + fourth) & 0xff;
    bits = append(bits, first);
    if (length <= MAX_WIDE_CODE_LENGTH && at + 4 <= end) {
      bits = append(append(append(bits, second), third), fourth);
      count += length;
      at += 4;
    } else {
      count += first & 0xff;
      at++;
    }
    store<u64>(cursor, bswap<u64>(bits << (64 - count)));
    cursor += <usize>(count >> 3);
    count &= 7;
  }
  return <u32>(cursor - out) * 8 + <u32>count;
}

function childOf(tree: usize, node: u32, bit: u32): u32 {
  return load<u16>(tree + (2 * node + bit) * sizeof<u16>());
}

function withByte(shortcut: u64, byte: u32, taken: u32): u64 {
  const count = shortcut >> COUNT_SHIFT;
  const bytes = (shortcut & (((<u64>1) << TAKEN_SHIFT) - 1)) | ((<u64>byte) << (8 * count));
  return bytes | ((<u64>taken) << TAKEN_SHIFT) | ((count + 1) << COUNT_SHIFT);
}

/** Gives the shortcut to all values of the next bits that start with the `depth` bits of `prefix`. */
function fillShortcuts(prefix: u32, depth: u32, shortcut: u64): void {
  const count: u32 = 1 << (LOOKUP_BITS - depth);
  for (let value = prefix * count; value < (prefix + 1) * count; value++) {
    store<u64>(value * sizeof<u64>(), shortcut, DECODE_TABLES);
  }
}

/**
 * Gives each value of the next bits the whole codes that it holds. With none, a shortcut is zero. A call sees to the
 * values that start with `prefix`, whose bits make `shortcut` and then lead to `node`.
 */
function buildShortcuts(tree: usize, prefix: u32, depth: u32, shortcut: u64, node: u32): void {
  if (depth === LOOKUP_BITS || shortcut >> COUNT_SHIFT === BYTES_PER_SHORTCUT) {
    fillShortcuts(prefix, depth, shortcut);
    return;
  }
  for (let bit: u32 = 0; bit < 2; bit++) {
    const child = childOf(tree, node, bit);
    const longer = 2 * prefix + bit;
    if (child === NO_BRANCH) fillShortcuts(longer, depth + 1, shortcut);
    else if (child < <u32>LEAF_FLAG) buildShortcuts(tree, longer, depth + 1, shortcut, child);
    else buildShortcuts(tree, longer, depth + 1, withByte(shortcut, child & 0xff, depth + 1), ROOT);
  }
}

function highBitsAt(start: usize, position: u32): u64 {
  return bswap<u64>(load<u64>(start + (position >> 3))) << (position & 7);
}

let stoppedAt: u32 = ROOT;

/** The node at which `decodeClassic` ran out of bits: the root, unless it was inside a code. */
export function classicNode(): u32 {
  return stoppedAt;
}

/** Walks the tree from `startNode`. Returns the bytes made, or -1 for bits that are no code. */
export function decodeClassic(tree: usize, start: usize, bitCount: u32, out: usize, startNode: u32): i32 {
  const shortcutsEnd: u32 = bitCount < MIN_BITS_FOR_SHORTCUTS ? 0 : bitCount - SHORTCUTS_PER_REFILL * LOOKUP_BITS;
  if (shortcutsEnd > 0) buildShortcuts(tree, 0, 0, 0, ROOT);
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
