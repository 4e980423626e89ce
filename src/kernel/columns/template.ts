// Template extraction. The template is the block's text with a placeholder for each value; the text between two
// placeholders is a literal. Each column predicts the literal and the column that followed its previous value.
// Placeholders that are predicted are run-length coded, and the others are spelled out.

import { storeVarint } from '../bits/varint';
import { copyLiterals } from '../lz77/sequences';
import { Column, columnAt } from './column';
import { columnOfLabel } from './labels';
import { TEMPLATE } from './regions';
import { Table } from './table';
import { fieldAt, labelAt } from './tokenizers/fields';
import { areEqual, lengthOf, MAX_LENGTH, offsetOf, VALUE_SIZE } from './values';

/** Two sizes and a column. */
export const MAX_STEP_HEADER: usize = 8;

export function writeStep(out: usize, predicted: u32, column: u32, literal: usize, literalSize: usize): usize {
  let text = out + 3;
  // Mostly each of the three varints is one byte.
  if ((predicted | column | <u32>literalSize) < 0x80)
    store<u32>(out, predicted | (column << 8) | ((<u32>literalSize) << 16));
  else text = storeVarint(storeVarint(storeVarint(out, predicted), column), <u32>literalSize);
  inline.always(copyLiterals(text, literal, literalSize));
  return text + literalSize;
}

/** How far the extraction has come. It is in memory, so that the loop over predicted fields keeps its registers. */
@unmanaged
class Progress {
  /** Where the next literal starts. */
  literal: usize;
  /** The column of the last placeholder. */
  last: Column;
  /** The placeholders since the last step. */
  predicted: u32;
}

const PROGRESS: Progress = changetype<Progress>(memory.data(offsetof<Progress>(), 8));

function deal(column: Column, value: u32): void {
  const cursor = column.cursor;
  store<u32>(cursor, value);
  column.cursor = cursor + VALUE_SIZE;
}

/** Deals the fields from `from` on as long as they are predicted. Returns the index of the first that is not. */
function dealPredicted(base: usize, from: u32, fields: u32): u32 {
  let literal = PROGRESS.literal;
  let last = PROGRESS.last;
  let predicted: u32 = 0;
  let index = from;
  for (; index < fields; index++) {
    const number = columnOfLabel(labelAt(index));
    if (number === 0) continue;
    const column = columnAt(number);
    if (last.next !== changetype<usize>(column)) break;
    const value = fieldAt(index);
    const literalSize = base + offsetOf(value) - literal;
    if (last.literalSize !== literalSize) break;
    const lastLiteral = last.literal;
    if (literalSize > MAX_LENGTH || !inline.always(areEqual(literal, lastLiteral, literalSize))) break;
    deal(column, value);
    predicted++;
    last = column;
    literal += literalSize + lengthOf(value);
  }
  PROGRESS.literal = literal;
  PROGRESS.last = last;
  PROGRESS.predicted = predicted;
  return index;
}

/** Deals the fields to their columns and fills `TEMPLATE`. Returns its size, or 0 if that would pass the block's. */
export function extractTemplate(table: Table): u32 {
  const base = table.start;
  const size = table.size;
  const fields = table.fields;
  const limit = TEMPLATE + size - MAX_STEP_HEADER;
  const progress = PROGRESS;
  progress.literal = base;
  progress.last = columnAt(0);
  let out = TEMPLATE;
  for (let index = dealPredicted(base, 0, fields); index < fields; index = dealPredicted(base, index + 1, fields)) {
    const column = columnAt(columnOfLabel(labelAt(index)));
    const value = fieldAt(index);
    const literalSize = base + offsetOf(value) - progress.literal;
    if (out + literalSize > limit) return 0;
    out = writeStep(out, progress.predicted, column.number, progress.literal, literalSize);
    deal(column, value);
    progress.last.literal = progress.literal;
    progress.last.literalSize = literalSize;
    progress.last.next = changetype<usize>(column);
    progress.last = column;
    progress.literal += literalSize + lengthOf(value);
  }
  const rest = base + size - progress.literal;
  return out + rest > limit ? 0 : <u32>(writeStep(out, progress.predicted, 0, progress.literal, rest) - TEMPLATE);
}
