// Length-limited Huffman code lengths. Huffman's own algorithm is tried first, and if its tree is too deep,
// package-merge (Larmore and Hirschberg) takes over.
//
// That has a level for each bit of the limit. A level merges the sorted leaves with the packages
// of the level below, and pairs the result off into new packages. The top level's first n - 1
// packages are the cheapest choice, and a symbol's length is how often its leaf occurs in them.
//
// A leaf is a count with its symbol in the low bits, so sorting carries the symbol along.

import { addToCount, countOf } from './histogram';
import {
  DIGIT_STARTS,
  LEAVES,
  LEAVES_TAKEN,
  LENGTHS,
  MAX_SYMBOLS,
  PACKAGES,
  SPARE_LEAVES,
  SPARE_PACKAGES,
} from './regions';

const SYMBOL_BITS: u64 = 9;
const SYMBOL_MASK: u64 = (1 << SYMBOL_BITS) - 1;
const DIGIT_BITS: u64 = 6;
const DIGITS: u32 = 1 << (<u32>DIGIT_BITS);
const ITEM: usize = sizeof<u64>();
const ROW_SIZE: usize = MAX_SYMBOLS * sizeof<u16>();
/** A sentinel weight that ends a list. */
const ENDLESS: u64 = u64.MAX_VALUE;

export function lengthOf(symbol: u32): u32 {
  return load<u8>(symbol, LENGTHS);
}

export function setLeaf(index: u32, symbol: u32, count: u64): void {
  store<u64>(index * ITEM, (count << SYMBOL_BITS) | symbol, LEAVES);
}

function digitOf(leaf: u64, shift: u64): u32 {
  return <u32>(leaf >> shift) & (DIGITS - 1);
}

/** A stable radix sort by count, so that ties stay in the order of their symbols. */
function sortLeaves(leafCount: u32): void {
  const size = leafCount * ITEM;
  let allBits: u64 = 0;
  for (let at: usize = 0; at < size; at += ITEM) allBits |= load<u64>(at, LEAVES);

  for (let shift = SYMBOL_BITS; shift < 64 - clz(allBits); shift += DIGIT_BITS) {
    memory.copy(SPARE_LEAVES, LEAVES, size);
    memory.fill(DIGIT_STARTS, 0, (DIGITS + 1) * sizeof<u32>());
    for (let at: usize = 0; at < size; at += ITEM) {
      addToCount(DIGIT_STARTS, digitOf(load<u64>(at, SPARE_LEAVES), shift) + 1, 1);
    }
    for (let digit: u32 = 1; digit < DIGITS; digit++) {
      addToCount(DIGIT_STARTS, digit, countOf(DIGIT_STARTS, digit - 1));
    }
    for (let at: usize = 0; at < size; at += ITEM) {
      const leaf = load<u64>(at, SPARE_LEAVES);
      const digit = digitOf(leaf, shift);
      store<u64>(countOf(DIGIT_STARTS, digit) * ITEM, leaf, LEAVES);
      addToCount(DIGIT_STARTS, digit, 1);
    }
  }
}

/** How many leaves went into the first `packages` packages of a level. */
function leavesTaken(level: u32, packages: u32): u32 {
  return load<u16>(level * ROW_SIZE + packages * sizeof<u16>(), LEAVES_TAKEN);
}

/** Makes a level's packages from number `first` up to `count`, out of those at `below`. */
function packageLevel(level: u32, below: usize, packages: usize, first: u32, count: u32): void {
  let leaves = leavesTaken(level, first);
  let weight: u64 = 0;
  for (let item = first * 2; item < count * 2; item++) {
    const leaf = load<u64>(leaves * ITEM, SPARE_LEAVES);
    const bundle = load<u64>(below + (item - leaves) * ITEM);
    leaves += <u32>(leaf <= bundle);
    weight += min(leaf, bundle);
    if (item & 1) {
      store<u64>(packages + (item >> 1) * ITEM, weight);
      store<u16>(level * ROW_SIZE + item + 1, <u16>leaves, LEAVES_TAKEN);
      weight = 0;
    }
  }
  store<u64>(packages + count * ITEM, ENDLESS);
}

function packageAllLevels(leafCount: u32, limit: u32): void {
  let below = PACKAGES;
  let packages = SPARE_PACKAGES;
  let count: u32 = 0;
  let settled: u32 = 0;
  store<u64>(below, ENDLESS);
  store<u16>(LEAVES_TAKEN, 0);

  for (let level: u32 = 0; level < limit; level++) {
    // Levels agree on more and more of their lightest packages. Whatever the last level made from
    // settled packages alone, this one would make again, so it is copied.
    let repeated = settled;
    while (repeated > 0 && repeated * 2 - leavesTaken(level - 1, repeated) >= settled) repeated--;
    if (level > 0) {
      const row = LEAVES_TAKEN + level * ROW_SIZE;
      memory.copy(row, row - ROW_SIZE, (repeated + 1) * sizeof<u16>());
    }

    const countBelow = count;
    count = (leafCount + countBelow) >> 1;
    packageLevel(level, below, packages, repeated, count);

    settled = repeated;
    while (settled < countBelow && load<u64>(packages + settled * ITEM) === load<u64>(below + settled * ITEM)) {
      settled++;
    }
    const spare = below;
    below = packages;
    packages = spare;
  }
}

/** Huffman's merging is a level whose packages come from itself. It takes the first row of `LEAVES_TAKEN`. */
function mergeFreely(leafCount: u32): void {
  let leaves: u32 = 0;
  for (let merged: u32 = 0; merged < leafCount - 1; merged++) {
    store<u64>(merged * ITEM, ENDLESS, PACKAGES);
    let weight: u64 = 0;
    for (let item = 2 * merged; item < 2 * merged + 2; item++) {
      const leaf = load<u64>(leaves * ITEM, SPARE_LEAVES);
      const bundle = load<u64>((item - leaves) * ITEM, PACKAGES);
      leaves += <u32>(leaf <= bundle);
      weight += min(leaf, bundle);
    }
    store<u64>(merged * ITEM, weight, PACKAGES);
    store<u16>((merged + 1) * sizeof<u16>(), <u16>leaves, LEAVES_TAKEN);
  }
}

/**
 * Reads the code lengths off the levels, from the top down. Each takes fewer of the lightest leaves, and those that it
 * drops get their length. Returns whether all did.
 */
function readLengths(leafCount: u32, limit: u32, hasLevels: bool): bool {
  let packages = leafCount - 1;
  let remaining = leafCount;
  for (let length: u32 = 0; length <= limit && remaining > 0; length++) {
    const taken: u32 = packages === 0 ? 0 : leavesTaken(hasLevels ? limit - 1 - length : 0, packages);
    for (; remaining > taken; remaining--) {
      const symbol = <usize>(load<u64>((remaining - 1) * ITEM, LEAVES) & SYMBOL_MASK);
      store<u8>(symbol, <u8>length, LENGTHS);
    }
    packages = 2 * packages - taken;
  }
  return remaining === 0;
}

/** Fills `LENGTHS` from two or more leaves that `setLeaf` has placed. */
export function lengthsFromLeaves(leafCount: u32, limit: u32): void {
  assert(leafCount >= 2 && leafCount < MAX_SYMBOLS);
  sortLeaves(leafCount);
  for (let at: usize = 0; at < leafCount * ITEM; at += ITEM) {
    store<u64>(at, load<u64>(at, LEAVES) >> SYMBOL_BITS, SPARE_LEAVES);
  }
  store<u64>(leafCount * ITEM, ENDLESS, SPARE_LEAVES);
  memory.fill(LENGTHS, 0, MAX_SYMBOLS);

  mergeFreely(leafCount);
  if (readLengths(leafCount, limit, false)) return;
  packageAllLevels(leafCount, limit);
  readLengths(leafCount, limit, true);
}

/** Fills `LENGTHS` with a complete code for this histogram. Returns the bits that they take in it. */
export function buildLengths(histogram: usize, symbolCount: u32, limit: u32): u32 {
  let leafCount: u32 = 0;
  for (let symbol: u32 = 0; symbol < symbolCount; symbol++) {
    const count = countOf(histogram, symbol);
    setLeaf(leafCount, symbol, count);
    leafCount += <u32>(count !== 0);
  }
  // A complete code has at least two symbols, even if they never occur.
  for (let symbol: u32 = 0; leafCount < 2; symbol++) {
    if (countOf(histogram, symbol) === 0) setLeaf(leafCount++, symbol, 0);
  }
  lengthsFromLeaves(leafCount, limit);

  let bits: u32 = 0;
  for (let at: usize = 0; at < leafCount * ITEM; at += ITEM) {
    const leaf = load<u64>(at, LEAVES);
    bits += <u32>(leaf >> SYMBOL_BITS) * lengthOf(<u32>(leaf & SYMBOL_MASK));
  }
  return bits;
}
