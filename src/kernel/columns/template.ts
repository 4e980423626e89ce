// Template extraction. The template is the block's text with a placeholder for each value; the text between two
// placeholders is a literal. Each column predicts the literal and the column that followed its previous value.
// Placeholders that are predicted are run-length coded, and the others are spelled out.

import { loadVarint, storeVarint, varintSize } from '../bits/varint';
import { copyLiterals } from '../lz77/sequences';
import { Column, columnAt, columnOfLabel } from './column';
import { isLinked } from './parts';
import { TEMPLATE, VALUES } from './regions';
import { fieldAt, labelAt } from './tokenizers/fields';
import { areEqual, lengthOf, MAX_LENGTH, offsetOf, VALUE_SIZE, valueBase } from './values';

/** Two sizes and a column. */
export const MAX_STEP_HEADER: usize = 8;

export function writeStep(out: usize, predicted: u32, column: u32, literal: usize, literalSize: usize): usize {
  const text = storeVarint(storeVarint(storeVarint(out, predicted), column), <u32>literalSize);
  copyLiterals(text, literal, literalSize);
  return text + literalSize;
}

/** Deals the fields to their columns and fills `TEMPLATE`. Returns its size, or 0 if that would pass the block's. */
export function extractTemplate(fields: u32, size: u32): u32 {
  const base = valueBase;
  const limit = TEMPLATE + size - MAX_STEP_HEADER;
  let out = TEMPLATE;
  let literal = base;
  let last = columnAt(0);
  let predicted: u32 = 0;
  for (let index: u32 = 0; index < fields; index++) {
    const number = columnOfLabel(labelAt(index));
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

/** Most of a step's varints are one byte. */
function loadSmall(at: usize): u32 {
  return load<u8>(at) < 0x80 ? load<u8>(at) : loadVarint(at);
}

function columnOfStep(at: usize): u32 {
  return isLinked ? inline.always(loadSmall(at)) : load<u8>(at);
}

function sizeOfColumn(number: u32): usize {
  return isLinked ? varintSize(number) : 1;
}

/** Checks the steps of the line at `start`, and returns its end, or 0. */
export function endOfLine(start: usize, end: usize, columns: u32): usize {
  for (let at = start; at < end; ) {
    const predicted = loadVarint(at);
    at += varintSize(predicted);
    const number = columnOfStep(at);
    at += sizeOfColumn(number);
    const literalSize = loadVarint(at);
    at += varintSize(literalSize) + literalSize;
    if (at > end || number > columns) break;
    if (number === 0) return at;
  }
  return 0;
}

/** The values that no placeholder has taken yet. */
let placeholdersLeft: u32 = 0;

export function startFilling(values: u32): void {
  placeholdersLeft = values;
}

/**
 * Fills the placeholders of a line that has been checked, and returns the end of its text, or 0 if that passes `outEnd`.
 * A column that runs out is read on into other values, but the check at the block's end then refuses it, and no byte of
 * a refused block leaves the kernel.
 */
export function fillLine(start: usize, out: usize, outEnd: usize): usize {
  let to = out;
  let last = columnAt(0);
  // A step's own placeholder is filled with those that the next step counts.
  let at = start;
  let ownPlaceholders: u32 = 0;
  while (true) {
    const predicted = inline.always(loadSmall(at));
    if (predicted + ownPlaceholders > placeholdersLeft) return 0;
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
      if (to > outEnd) return 0;
    }

    at += varintSize(predicted);
    const number = inline.always(columnOfStep(at));
    at += sizeOfColumn(number);
    const literalSize = inline.always(loadSmall(at));
    const literal = at + varintSize(literalSize);
    at = literal + literalSize;
    if (number === 0) {
      inline.always(copyLiterals(to, literal, literalSize));
      return to + literalSize > outEnd ? 0 : to + literalSize;
    }
    const column = columnAt(number);
    if (column.cursor === column.list) column.firstValue = to + literalSize;
    last.literal = literal;
    last.literalSize = literalSize;
    last.next = changetype<usize>(column);
    ownPlaceholders = 1;
  }
}
