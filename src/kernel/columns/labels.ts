// Decides which labels get a column.

import { addToCount, countOf } from '../huffman/histogram';
import { clearColumns, columnAt, placeColumn } from './column';
import { FULL_LABELS, LABEL_BITS, LABEL_COLUMNS, LABEL_COUNTS, MAX_COLUMNS } from './regions';
import { Table } from './table';
import { labelAt } from './tokenizers/fields';

/** A label with fewer values does not pay for a column. They stay in the template. */
const MIN_VALUES: u32 = 16;

export function columnOfLabel(label: u32): u32 {
  return load<u16>(label * sizeof<u16>(), LABEL_COLUMNS);
}

function fullLabelAt(index: u32): u32 {
  return load<u16>(index * sizeof<u16>(), FULL_LABELS);
}

/** Lists the labels that have enough values in `FULL_LABELS`, and returns their number. */
function countLabels(fields: u32): u32 {
  memory.fill(LABEL_COUNTS, 0, sizeof<u32>() << LABEL_BITS);
  let fullLabels: u32 = 0;
  for (let index: u32 = 0; index < fields; index++) {
    const label = labelAt(index);
    addToCount(LABEL_COUNTS, label, 1);
    if (countOf(LABEL_COUNTS, label) === MIN_VALUES) store<u16>(fullLabels++ * sizeof<u16>(), <u16>label, FULL_LABELS);
  }
  return fullLabels;
}

function labelsWith(values: u32, fullLabels: u32): u32 {
  let labels: u32 = 0;
  for (let index: u32 = 0; index < fullLabels; index++)
    labels += <u32>(countOf(LABEL_COUNTS, fullLabelAt(index)) >= values);
  return labels;
}

/** Gives the fullest labels a column each, and returns how many. */
export function assignColumns(table: Table, terminator: u32): u32 {
  const fullLabels = countLabels(table.fields);
  let least = MIN_VALUES;
  while (labelsWith(least * 2, fullLabels) > MAX_COLUMNS) least *= 2;
  // Those with twice the least all fit. The others share what is left.
  let spare = <i32>(MAX_COLUMNS - labelsWith(least * 2, fullLabels));

  memory.fill(LABEL_COLUMNS, 0, sizeof<u16>() << LABEL_BITS);
  clearColumns(min(fullLabels, MAX_COLUMNS), table.start, terminator);
  let columns: u32 = 0;
  for (let index: u32 = 0; index < fullLabels; index++) {
    const count = countOf(LABEL_COUNTS, fullLabelAt(index));
    if (count < least || (count < least * 2 && spare-- <= 0)) continue;
    store<u16>(fullLabelAt(index) * sizeof<u16>(), <u16>++columns, LABEL_COLUMNS);
    placeColumn(columnAt(columns), count, columnAt(columns - 1));
  }
  return columns;
}
