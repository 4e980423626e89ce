// Reads a block of columns: its template, and then each column in the order in which they were written. The decoder knows no
// grammar. It only fills the template's placeholders in order. See "Columns" in docs/format.md.

import { loadVarint, varintSize } from '../bits/varint';
import { decodeSection, endOfSection } from '../blocks/section';
import { ColumnCoding, TextEncoding } from '../constants';
import { readDictionary } from './codings/dictionary';
import { readDigits } from './codings/digits';
import { readText } from './codings/text';
import { Column, ColumnState, clearColumns, columnAt, placeColumn } from './column';
import { assertGuards, DECODER_GUARDS, markGuards } from './guards';
import { fillTemplate, readTemplate } from './lines';
import { failUnless, Payload, readCount, startPayload } from './parts';
import { readCopies } from './predictors/copy';
import { HEAD, MAX_COLUMNS, MAX_VALUES, NARROW_TEXT, VALUES } from './regions';
import { clearReports, reportOf } from './report';
import { widen } from './utf16';

function readColumn(payload: Payload, column: Column, coding: ColumnCoding): void {
  if (coding === ColumnCoding.Text)
    failUnless(payload, readText(payload, column.list, column.count, column.terminator) === column.count);
  else if (coding === ColumnCoding.Dictionary) readDictionary(payload, column);
  else if (failUnless(payload, coding === ColumnCoding.Digits)) readDigits(payload, column, column.list, column.count);
  readCopies(payload, column);
  column.state = ColumnState.Done;
}

function readTable(start: usize, end: usize, out: usize, size: u32, isVersion4: bool): bool {
  const columns: u32 = isVersion4 ? loadVarint(start + 1) : load<u8>(start + 1);
  if (columns > min(MAX_COLUMNS, <u32>(end - start))) return false;
  const codings = start + 1 + (isVersion4 ? varintSize(columns) : 1);
  const headSize = loadVarint(codings + columns);
  const headSection = codings + columns + varintSize(headSize);
  if (headSize > size || !decodeSection(headSection, end, HEAD, headSize)) return false;

  const payload = startPayload(size, columns, headSize, endOfSection(headSection), end);
  payload.isVersion4 = isVersion4;
  clearColumns(columns, VALUES, load<u8>(start));
  clearReports(columns);
  readTemplate(payload);
  const headRatio = <f32>(endOfSection(headSection) - headSection) / <f32>headSize;
  let last = columnAt(0);
  for (let order: u32 = 1; order <= columns; order++) {
    const headStart = payload.head;
    const bodyStart = payload.body;
    const column = columnAt(payload.isVersion4 ? readCount(payload, columns) : order);
    if (!failUnless(payload, column.number > 0 && column.state === ColumnState.Waiting)) return false;
    placeColumn(column, readCount(payload, min(size, MAX_VALUES) - payload.unplacedValues), last);
    readColumn(payload, column, load<u8>(codings + column.number - 1));
    reportOf(column).codedSize = payload.body - bodyStart + <usize>(<f32>(payload.head - headStart) * headRatio);
    payload.unplacedValues += column.count;
    last = column;
  }
  return failUnless(payload, payload.head === HEAD + headSize && payload.body === end) && fillTemplate(payload, out);
}

export function decodeColumns(start: usize, end: usize, out: usize, size: u32, isVersion4: bool): bool {
  markGuards(DECODER_GUARDS);
  const isWellFormed = readTable(start, end, out, size, isVersion4);
  assertGuards(DECODER_GUARDS);
  return isWellFormed;
}

export function decodeLinked(start: usize, end: usize, out: usize, size: u32): bool {
  const encoding: TextEncoding = load<u8>(start);
  if (encoding === TextEncoding.Bytes) return decodeColumns(start + 1, end, out, size, true);
  const textSize = loadVarint(start + 1);
  const table = start + 1 + varintSize(textSize);
  if (encoding > TextEncoding.Utf16BigEndian || textSize > size || table > end) return false;
  return decodeColumns(table, end, NARROW_TEXT, textSize, true) && widen(NARROW_TEXT, textSize, encoding, out, size);
}
