// The Burrows–Wheeler transform: the byte before each suffix, in the suffixes' sorted order. Bytes
// that precede similar text end up together.
//
// Row 0 is the empty suffix, which the block's last byte precedes. Nothing precedes the whole block,
// so its row is left out of the column. Undoing the transform is a walk from row to row, one cache
// miss a byte. The row at every 64 KiB is recorded, so that up to 16 walks overlap their misses.

import { KIB } from '../constants';
import { addToCount, buildHistogram, countOf } from '../huffman/histogram';
import { HISTOGRAM } from '../huffman/regions';
import { BYTE_VALUES } from '../memory';
import { CHAIN_ROWS, LAST_COLUMN, SUFFIXES } from './regions';
import { entryAt, sortSuffixes } from './sa-is';

const CHAIN_SIZE: u32 = 64 * KIB;

export function chainCount(size: u32): u32 {
  return (size + CHAIN_SIZE - 1) / CHAIN_SIZE;
}

export function chainRow(chain: u32): u32 {
  return load<u32>(chain * sizeof<u32>(), CHAIN_ROWS);
}

export function setChainRow(chain: u32, row: u32): void {
  store<u32>(chain * sizeof<u32>(), row, CHAIN_ROWS);
}

/** Fills `LAST_COLUMN` and `CHAIN_ROWS`. */
export function transform(start: usize, size: u32): void {
  sortSuffixes<u8>(start, size, BYTE_VALUES);
  let out = LAST_COLUMN;
  store<u8>(out++, load<u8>(start + size - 1));
  for (let row: u32 = 1; row <= size; row++) {
    const suffix: u32 = entryAt(row - 1);
    if (suffix % CHAIN_SIZE === 0) {
      setChainRow(suffix / CHAIN_SIZE, row);
      if (suffix === 0) continue;
    }
    store<u8>(out++, load<u8>(start + suffix - 1));
  }
}

/** Gives each row a link: the row of the suffix one byte shorter, above that byte. */
function linkRows(size: u32): void {
  buildHistogram(LAST_COLUMN, size);
  for (let byte: u32 = 0, firstRow: u32 = 1; byte < BYTE_VALUES; byte++) {
    const count = countOf(HISTOGRAM, byte);
    store<u32>(byte * sizeof<u32>(), firstRow, HISTOGRAM);
    firstRow += count;
  }

  // Only a damaged block walks on from the empty suffix. It must not find an earlier block there.
  store<u32>(SUFFIXES, 0);
  const omittedRow = chainRow(0);
  for (let index: u32 = 0; index < size; index++) {
    const byte: u32 = load<u8>(index, LAST_COLUMN);
    const row = index + <u32>(index >= omittedRow);
    store<u32>(countOf(HISTOGRAM, byte) * sizeof<u32>(), (row << 8) | byte, SUFFIXES);
    addToCount(HISTOGRAM, byte, 1);
  }
}

function linkOf(row: u32): u32 {
  return load<u32>(row * sizeof<u32>(), SUFFIXES);
}

/**
 * Restores the block from `LAST_COLUMN` and `CHAIN_ROWS`, whose rows must not exceed `size`.
 * It may write three bytes past the end.
 */
export function untransform(out: usize, size: u32): void {
  linkRows(size);
  for (let offset: u32 = 0; offset < min(size, CHAIN_SIZE); offset += sizeof<u32>()) {
    for (let chain: u32 = 0, at = offset; at < size; chain++, at += CHAIN_SIZE) {
      const first = linkOf(chainRow(chain));
      const second = linkOf(first >> 8);
      const third = linkOf(second >> 8);
      const fourth = linkOf(third >> 8);
      setChainRow(chain, fourth >> 8);
      store<u32>(out + at, (first & 0xff) | ((second & 0xff) << 8) | ((third & 0xff) << 16) | (fourth << 24));
    }
  }
}
