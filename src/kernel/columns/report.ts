// Tells the codec about the columns of the block that was decoded last.

import { COLUMN_FACTS_SIZE, ColumnFact, MAX_EXCERPT_SIZE, Predictor } from '../constants';
import { Column, columnAt } from './column';
import { REPORT_SIZE, REPORTS, VALUES } from './regions';
import { lengthOf, offsetOf, VALUE_SIZE } from './values';

/** What the decoder notes of a column for this report alone. A view of `REPORTS`. */
@unmanaged
export class Report {
  /** Those of its first source. */
  predictor: Predictor;
  source: u32;
  codedSize: usize;
  /** Where its first value lies: an address while the template is filled, and then an offset into the text. */
  firstValue: usize;
}

export function reportOf(column: Column): Report {
  return changetype<Report>(REPORTS + column.number * REPORT_SIZE);
}

export function clearReports(columns: u32): void {
  memory.fill(REPORTS, 0, (columns + 1) * REPORT_SIZE);
}

export function noteSource(column: Column, predictor: Predictor, source: Column): void {
  const report = reportOf(column);
  if (report.source !== 0) return;
  report.predictor = predictor;
  report.source = source.number;
}

function storeFact(out: usize, fact: ColumnFact, value: usize): void {
  store<u32>(out + fact * sizeof<u32>(), <u32>value);
}

/** Writes a u32 for each `ColumnFact`, then the end of the text that comes before its values, then one of those. */
function reportColumn(number: u32, columns: u32, out: usize): void {
  const column = columnAt(number);
  const report = reportOf(column);
  const count = column.count;
  const example: u32 = count > 0 ? load<u32>(column.list + (count / 2) * VALUE_SIZE) : 0;
  const exampleSize = min<usize>(lengthOf(example), MAX_EXCERPT_SIZE);
  const text = out + ColumnFact.Excerpts * sizeof<u32>();
  let leadSize: usize = 0;
  for (let other: u32 = 1; other <= columns; other++) {
    const earlier = columnAt(other);
    if (earlier.next !== changetype<usize>(column)) continue;
    leadSize = min<usize>(earlier.literalSize, MAX_EXCERPT_SIZE);
    memory.copy(text, earlier.literal + earlier.literalSize - leadSize, leadSize);
  }
  memory.copy(text + MAX_EXCERPT_SIZE, VALUES + offsetOf(example), exampleSize);
  storeFact(out, ColumnFact.Values, count);
  storeFact(out, ColumnFact.CodedSize, report.codedSize);
  storeFact(out, ColumnFact.Predictor, report.predictor);
  storeFact(out, ColumnFact.Source, report.source);
  storeFact(out, ColumnFact.FirstOffset, count > 0 ? report.firstValue : 0);
  storeFact(out, ColumnFact.LeadSize, leadSize);
  storeFact(out, ColumnFact.ExampleSize, exampleSize);
}

export function reportColumns(columns: u32, out: usize): void {
  for (let index: u32 = 0; index < columns; index++) reportColumn(index + 1, columns, out + index * COLUMN_FACTS_SIZE);
}
