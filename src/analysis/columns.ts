// Says what a block of columns holds.

import type { BlockHeader } from '../codec/formats/huff/layout.js';
import { ownKernel } from '../codec/kernel.js';
import { BlockStatus, ColumnCoding, ColumnsField } from '../kernel/constants.js';
import type { ColumnReport } from './report.js';

const CODING_NAMES: readonly ColumnReport['coding'][] = ['text', 'dictionary', 'digits'];
/** For one column, and for several. */
const CODING_WORDS: readonly [ColumnCoding, string, string][] = [
  [ColumnCoding.Digits, 'of digits', 'of digits'],
  [ColumnCoding.Dictionary, 'from a dictionary', 'from dictionaries'],
  [ColumnCoding.Text, 'of text', 'of text'],
];

function codingsIn(payload: Uint8Array): number[] {
  return [...payload.subarray(ColumnsField.Codings, ColumnsField.Codings + (payload[ColumnsField.Count] ?? 0))];
}

/** Such as "12 columns: 9 of digits, 3 from dictionaries". The payload may be damaged. */
export function describeColumns(payload: Uint8Array): string {
  const codings = codingsIn(payload);
  const kinds = CODING_WORDS.flatMap(([coding, one, several]) => {
    const count = codings.filter((found) => found === coding).length;
    return count === 0 ? [] : [`${count} ${count === 1 ? one : several}`];
  });
  return `${codings.length} ${codings.length === 1 ? 'column' : 'columns'}: ${kinds.join(', ')}`;
}

/** It decodes the block on this thread. A damaged one has no columns to report. */
export function reportColumns(header: BlockHeader, payload: Uint8Array): ColumnReport[] {
  const kernel = ownKernel();
  const { input, output } = kernel.load(payload);
  if (kernel.decodeBlock(input, output, header) !== BlockStatus.Intact) return [];
  const text = new TextDecoder();
  return codingsIn(payload).map((coding, index, { length }) => {
    const { values, codedSize, lead, example } = kernel.reportColumn(index + 1, length);
    const name = CODING_NAMES[coding] as ColumnReport['coding'];
    return { coding: name, values, size: codedSize, lead: text.decode(lead), example: text.decode(example) };
  });
}
