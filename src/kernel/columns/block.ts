// Columnar coding of text. In a table or a log, a value is like the one in the same field of the record before, and
// unlike its neighbours. So each field gets a column with Huffman codes of its own, and digits become numbers. The
// decoder knows no grammar: it fills the placeholders of a template in order. See "Columns" in docs/format.md.

import { loadVarint, storeVarint, varintSize } from '../bits/varint';
import { CANDIDATE } from '../blocks/regions';
import { decodeSection, endOfSection } from '../blocks/section';
import { ColumnCoding, KIB, TextEncoding } from '../constants';
import { findByte } from './bitmasks';
import { readDictionary } from './codings/dictionary';
import { readDigits } from './codings/digits';
import { readText, startValues } from './codings/text';
import { Column, ColumnState, clearColumns, columnAt, placeColumn } from './column';
import { assertGuards, DECODER_GUARDS, ENCODER_GUARDS, markGuards } from './guards';
import { assignColumns } from './labels';
import { fillTemplate, readTemplate, writeTemplate } from './lines';
import { writeColumns } from './links';
import { allowBwt, body, encodeText, failUnless, hasFailed, head, isLinked, readCount, startParts } from './parts';
import { readCopies } from './predictors/copy';
import { startSources } from './predictors/sources';
import { BODY, HEAD, MAX_COLUMNS, MAX_VALUES, NARROW_TEXT, VALUES } from './regions';
import { extractTemplate } from './template';
import { tokenize } from './tokenizers/choose';
import { dropFieldsWith } from './tokenizers/fields';
import { detectEncoding, narrow, widen } from './utf16';
import { setTerminator, setValueBase, splat } from './values';

/** A smaller block has too few rows to pay for its columns' masks and tables. */
const MIN_SIZE: u32 = 2 * KIB;
/** None is a marker of a copy. */
const TERMINATORS: usize = memory.data<u8>([0, 4, 5, 6]);
const TERMINATOR_COUNT: usize = 4;

/** A byte that the text lacks. If it has them all, the few fields that hold the last stay in the template. */
function chooseTerminator(start: usize, end: usize): u32 {
  let at = TERMINATORS;
  while (at < TERMINATORS + TERMINATOR_COUNT - 1 && findByte(start, end, splat(load<u8>(at))) < end) at++;
  return load<u8>(at);
}

/** Codes text from `out` on. Returns the payload's end, or 0 if the text is no table. */
function encodeTable(start: usize, size: u32, isThorough: bool, out: usize): usize {
  setValueBase(start);
  const found = min(tokenize(start, start + size), MAX_VALUES);
  if (found === 0) return 0;
  const terminator = chooseTerminator(start, start + size);
  const fields = terminator === 0 ? found : dropFieldsWith(terminator, found, start + size);
  const columns = assignColumns(fields);
  const templateSize: u32 = columns === 0 ? 0 : extractTemplate(fields, size);
  if (templateSize === 0) return 0;

  setTerminator(terminator);
  startValues(size);
  startParts(HEAD + size, BODY, BODY + size, true);
  allowBwt(isThorough);
  store<u8>(out, <u8>terminator);
  const codings = storeVarint(out + 1, columns);
  writeTemplate(templateSize, fields, size);
  writeColumns(columns, fields, codings, isThorough);
  const headSize = <u32>(head - HEAD);
  if (hasFailed || headSize > size) return 0;

  const headEnd = encodeText(HEAD, headSize, storeVarint(codings + columns, headSize));
  if (headEnd - out + (body - BODY) >= size) return 0;
  memory.copy(headEnd, BODY, body - BODY);
  return headEnd + (body - BODY);
}

/** Codes the bytes to `CANDIDATE`, as linked columns. Returns the payload's size, or `size` if they are no table. */
export function encodeColumns(start: usize, size: u32, isThorough: bool): u32 {
  if (size < MIN_SIZE) return size;
  markGuards(ENCODER_GUARDS);
  const encoding = detectEncoding(start, size);
  const isWide = encoding !== TextEncoding.Bytes;
  const textSize = isWide ? narrow(start, size, encoding, NARROW_TEXT) : size;
  if (textSize > size) return size;
  store<u8>(CANDIDATE, <u8>encoding);
  const out = isWide ? storeVarint(CANDIDATE + 1, textSize) : CANDIDATE + 1;
  const end = encodeTable(isWide ? NARROW_TEXT : start, textSize, isThorough, out);
  assertGuards(ENCODER_GUARDS);
  return end === 0 ? size : min(<u32>(end - CANDIDATE), size);
}

function readColumn(column: Column, coding: ColumnCoding): void {
  if (coding === ColumnCoding.Text) failUnless(readText(column.list, column.count) === column.count);
  else if (coding === ColumnCoding.Dictionary) readDictionary(column);
  else if (failUnless(coding === ColumnCoding.Digits)) readDigits(column, column.list, column.count);
  readCopies(column);
  column.state = ColumnState.Done;
}

function readTable(start: usize, end: usize, out: usize, size: u32, areLinked: bool): bool {
  const columns: u32 = areLinked ? loadVarint(start + 1) : load<u8>(start + 1);
  if (columns > min(MAX_COLUMNS, <u32>(end - start))) return false;
  const codings = start + 1 + (areLinked ? varintSize(columns) : 1);
  const headSize = loadVarint(codings + columns);
  const headSection = codings + columns + varintSize(headSize);
  if (headSize > size || !decodeSection(headSection, end, HEAD, headSize)) return false;

  setValueBase(VALUES);
  setTerminator(load<u8>(start));
  startParts(HEAD + headSize, endOfSection(headSection), end, areLinked);
  startValues(size);
  startSources(columns);
  clearColumns(columns);
  readTemplate(columns, size);
  const headRatio = <f32>(endOfSection(headSection) - headSection) / <f32>headSize;
  let values: u32 = 0;
  let last = columnAt(0);
  for (let order: u32 = 1; order <= columns; order++) {
    const headStart = head;
    const bodyStart = body;
    const column = columnAt(isLinked ? readCount(columns) : order);
    if (!failUnless(column.number > 0 && column.state === ColumnState.Waiting)) return false;
    placeColumn(column, readCount(min(size, MAX_VALUES) - values), last);
    readColumn(column, load<u8>(codings + column.number - 1));
    column.codedSize = body - bodyStart + <usize>(<f32>(head - headStart) * headRatio);
    values += column.count;
    last = column;
  }
  return failUnless(head === HEAD + headSize && body === end) && fillTemplate(columns, values, out, size);
}

export function decodeColumns(start: usize, end: usize, out: usize, size: u32, areLinked: bool): bool {
  markGuards(DECODER_GUARDS);
  const isWellFormed = readTable(start, end, out, size, areLinked);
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
