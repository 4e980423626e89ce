// The skeleton is the text with a hole for each value. Most holes have the same gap before them, and the same column,
// as what last followed the column of the hole before. Those are only counted, and the others are spelled out.

import { loadVarint, storeVarint, varintSize } from '../bits/varint';
import { copyLiterals } from '../matching/sequences';
import { Column, columnAt, columnOfKey } from './column';
import { SKELETON, VALUES } from './regions';
import { fieldAt, keyAt } from './splitters/fields';
import { areEqual, blockStart, lengthOf, MAX_LENGTH, offsetOf, VALUE_SIZE } from './values';

/** Two sizes and a column. */
const MAX_STEP_HEADER: usize = 7;

function writeStep(out: usize, predicted: u32, column: u32, gap: usize, gapSize: usize): usize {
  const columnByte = storeVarint(out, predicted);
  store<u8>(columnByte, <u8>column);
  const text = storeVarint(columnByte + 1, <u32>gapSize);
  copyLiterals(text, gap, gapSize);
  return text + gapSize;
}

/** Deals the fields to their columns and fills `SKELETON`. Returns its size, or 0 if that would pass the block's. */
export function takeApart(fields: u32, size: u32): u32 {
  const base = blockStart;
  const limit = SKELETON + size - MAX_STEP_HEADER;
  let out = SKELETON;
  let gap = base;
  let last = columnAt(0);
  let predicted: u32 = 0;
  for (let index: u32 = 0; index < fields; index++) {
    const number = columnOfKey(keyAt(index));
    if (number === 0) continue;
    const column = columnAt(number);
    const value = fieldAt(index);
    store<u32>(column.cursor, value);
    column.cursor += VALUE_SIZE;

    const gapSize = base + offsetOf(value) - gap;
    const isAlike = last.next === changetype<usize>(column) && last.gapSize === gapSize && gapSize <= MAX_LENGTH;
    const lastGap = last.gap;
    if (isAlike && inline.always(areEqual(gap, lastGap, gapSize))) {
      predicted++;
    } else {
      if (out + gapSize > limit) return 0;
      out = inline.always(writeStep(out, predicted, number, gap, gapSize));
      predicted = 0;
      last.gap = gap;
      last.gapSize = gapSize;
      last.next = changetype<usize>(column);
    }
    last = column;
    gap += gapSize + lengthOf(value);
  }
  const rest = base + size - gap;
  return out + rest > limit ? 0 : <u32>(writeStep(out, predicted, 0, gap, rest) - SKELETON);
}

/**
 * Fills the holes of the skeleton that ends at `end`. A column that runs out is read on into other values, but the
 * check at the end then refuses the block, and no byte of a refused block leaves the kernel.
 */
export function putTogether(end: usize, columns: u32, out: usize, size: u32): bool {
  const outEnd = out + size;
  let holesLeft = (columnAt(columns).listEnd - columnAt(0).list) / VALUE_SIZE;
  let to = out;
  let last = columnAt(0);
  // A step's own hole is filled with those that the next step counts.
  for (let at = SKELETON, ownHoles: u32 = 0; at < end; ownHoles = 1) {
    const predicted = loadVarint(at);
    if (predicted + ownHoles > holesLeft) return false;
    holesLeft -= predicted + ownHoles;
    for (let holes = predicted + ownHoles; holes > 0; holes--) {
      const gapSize = last.gapSize;
      const gap = last.gap;
      inline.always(copyLiterals(to, gap, gapSize));
      to += gapSize;
      last = changetype<Column>(last.next);
      const value = load<u32>(last.cursor);
      last.cursor += VALUE_SIZE;
      inline.always(copyLiterals(to, VALUES + offsetOf(value), lengthOf(value)));
      to += lengthOf(value);
      if (to > outEnd) return false;
    }

    at += varintSize(predicted);
    const number: u32 = load<u8>(at);
    const gapSize = loadVarint(at + 1);
    const gap = at + 1 + varintSize(gapSize);
    at = gap + gapSize;
    if (at > end || number > columns) return false;
    if (number === 0) {
      if (at !== end || to + gapSize !== outEnd) return false;
      memory.copy(to, gap, gapSize);
      return areUsedUp(columns);
    }
    last.gap = gap;
    last.gapSize = gapSize;
    last.next = changetype<usize>(columnAt(number));
  }
  return false;
}

function areUsedUp(columns: u32): bool {
  for (let number: u32 = 0; number <= columns; number++) {
    if (columnAt(number).cursor !== columnAt(number).listEnd) return false;
  }
  return true;
}
