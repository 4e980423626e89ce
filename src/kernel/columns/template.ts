// Template extraction. The template is the block's text with a placeholder for each value; the text between two
// placeholders is a literal. Each column predicts the literal and the column that followed its previous value.
// Placeholders that are predicted are run-length coded, and the others are spelled out.

import { loadVarint, storeVarint, varintSize } from '../bits/varint';
import { copyLiterals } from '../lz77/sequences';
import { Column, columnAt, columnOfKey } from './column';
import { TEMPLATE, VALUES } from './regions';
import { fieldAt, keyAt } from './tokenizers/fields';
import { areEqual, blockStart, lengthOf, MAX_LENGTH, offsetOf, VALUE_SIZE } from './values';

/** Two sizes and a column. */
const MAX_STEP_HEADER: usize = 7;

function writeStep(out: usize, predicted: u32, column: u32, literal: usize, literalSize: usize): usize {
  const columnByte = storeVarint(out, predicted);
  store<u8>(columnByte, <u8>column);
  const text = storeVarint(columnByte + 1, <u32>literalSize);
  copyLiterals(text, literal, literalSize);
  return text + literalSize;
}

/** Deals the fields to their columns and fills `TEMPLATE`. Returns its size, or 0 if that would pass the block's. */
export function extractTemplate(fields: u32, size: u32): u32 {
  const base = blockStart;
  const limit = TEMPLATE + size - MAX_STEP_HEADER;
  let out = TEMPLATE;
  let literal = base;
  let last = columnAt(0);
  let predicted: u32 = 0;
  for (let index: u32 = 0; index < fields; index++) {
    const number = columnOfKey(keyAt(index));
    if (number === 0) continue;
    const column = columnAt(number);
    const value = fieldAt(index);
    store<u32>(column.cursor, value);
    column.cursor += VALUE_SIZE;

    const literalSize = base + offsetOf(value) - literal;
    const isAlike =
      last.next === changetype<usize>(column) && last.literalSize === literalSize && literalSize <= MAX_LENGTH;
    const lastLiteral = last.literal;
    if (isAlike && inline.always(areEqual(literal, lastLiteral, literalSize))) {
      predicted++;
    } else {
      if (out + literalSize > limit) return 0;
      out = inline.always(writeStep(out, predicted, number, literal, literalSize));
      predicted = 0;
      last.literal = literal;
      last.literalSize = literalSize;
      last.next = changetype<usize>(column);
    }
    last = column;
    literal += literalSize + lengthOf(value);
  }
  const rest = base + size - literal;
  return out + rest > limit ? 0 : <u32>(writeStep(out, predicted, 0, literal, rest) - TEMPLATE);
}

/**
 * Fills the placeholders of the template that ends at `end`. A column that runs out is read on into other values, but the
 * check at the end then refuses the block, and no byte of a refused block leaves the kernel.
 */
export function fillTemplate(end: usize, columns: u32, out: usize, size: u32): bool {
  const outEnd = out + size;
  let placeholdersLeft = (columnAt(columns).listEnd - columnAt(0).list) / VALUE_SIZE;
  let to = out;
  let last = columnAt(0);
  // A step's own placeholder is filled with those that the next step counts.
  for (let at = TEMPLATE, ownPlaceholders: u32 = 0; at < end; ownPlaceholders = 1) {
    const predicted = loadVarint(at);
    if (predicted + ownPlaceholders > placeholdersLeft) return false;
    placeholdersLeft -= predicted + ownPlaceholders;
    for (let placeholders = predicted + ownPlaceholders; placeholders > 0; placeholders--) {
      const literalSize = last.literalSize;
      const literal = last.literal;
      inline.always(copyLiterals(to, literal, literalSize));
      to += literalSize;
      last = changetype<Column>(last.next);
      const value = load<u32>(last.cursor);
      last.cursor += VALUE_SIZE;
      inline.always(copyLiterals(to, VALUES + offsetOf(value), lengthOf(value)));
      to += lengthOf(value);
      if (to > outEnd) return false;
    }

    at += varintSize(predicted);
    const number: u32 = load<u8>(at);
    const literalSize = loadVarint(at + 1);
    const literal = at + 1 + varintSize(literalSize);
    at = literal + literalSize;
    if (at > end || number > columns) return false;
    if (number === 0) {
      if (at !== end || to + literalSize !== outEnd) return false;
      memory.copy(to, literal, literalSize);
      return areUsedUp(columns);
    }
    last.literal = literal;
    last.literalSize = literalSize;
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
