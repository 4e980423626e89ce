// Columnar coding of text. In a table or a log, a value is like the one in the same field of the record before, and
// unlike its neighbours. So each field gets a column with Huffman codes of its own, and digits become numbers. The
// decoder knows no grammar: it fills the placeholders of a template in order. See "Columns" in docs/format.md.

import { loadVarint, storeVarint, varintSize } from '../bits/varint';
import { CANDIDATE } from '../blocks/regions';
import { decodeSection, endOfSection } from '../blocks/section';
import { ColumnCoding, ColumnsField, KIB, TraceEvent } from '../constants';
import { trace } from '../trace';
import { findByte } from './bitmasks';
import { chooseCoding } from './codings/choose';
import { readDictionary, writeDictionary } from './codings/dictionary';
import { readDigits, writeDigits } from './codings/digits';
import { readText, startValues, writeText } from './codings/text';
import { assignColumns, columnAt, startColumn } from './column';
import {
  body,
  encodeText,
  failUnless,
  hasFailed,
  head,
  readCount,
  readPart,
  rewindParts,
  startParts,
  writeCount,
  writePart,
} from './parts';
import { BODY, HEAD, MAX_VALUES, TEMPLATE } from './regions';
import { extractTemplate, fillTemplate } from './template';
import { tokenize } from './tokenizers/choose';
import { splat, startBlock, VALUE_SIZE } from './values';

/** A smaller block has too few rows to pay for its columns' masks and tables. */
const MIN_SIZE: u32 = 2 * KIB;
/** Any byte that the block lacks will do. Text lacks one of the first few. */
const TERMINATORS: u32 = 8;

/** Returns the coding that it took, which is a plainer one if the values do not suit that which was asked for. */
function writeColumn(list: usize, count: u32, coding: ColumnCoding): ColumnCoding {
  if (coding === ColumnCoding.Digits && writeDigits(list, count)) return coding;
  if (coding !== ColumnCoding.Text && writeDictionary(list, count)) return ColumnCoding.Dictionary;
  writeText(list, list + count * VALUE_SIZE);
  return ColumnCoding.Text;
}

function writeSmallestColumn(list: usize, count: u32): ColumnCoding {
  const headStart = head;
  const bodyStart = body;
  let best = ColumnCoding.Text;
  let smallest = usize.MAX_VALUE;
  for (let coding = ColumnCoding.Text; coding <= ColumnCoding.Digits; coding++) {
    rewindParts(headStart, bodyStart, false);
    if (writeColumn(list, count, coding) !== coding || hasFailed) continue;
    // The head has yet to be compressed.
    const size = (head - headStart) / 2 + (body - bodyStart);
    if (size >= smallest) continue;
    best = coding;
    smallest = size;
  }
  rewindParts(headStart, bodyStart, true);
  return writeColumn(list, count, best);
}

/** Codes the bytes to `CANDIDATE`. Returns the payload's size, or `size` if they are no table. */
export function encodeColumns(start: usize, size: u32, isThorough: bool): u32 {
  if (size < MIN_SIZE) return size;
  startBlock(start, 0);
  const fields = min(tokenize(start, start + size), MAX_VALUES);
  const columns: u32 = fields === 0 ? 0 : assignColumns(fields);
  if (columns === 0) return size;
  let terminator: u32 = 0;
  while (terminator < TERMINATORS && findByte(start, start + size, splat(terminator)) < start + size) terminator++;
  const templateSize: u32 = terminator < TERMINATORS ? extractTemplate(fields, size) : 0;
  if (templateSize === 0) return size;

  startBlock(start, terminator);
  startValues(size);
  startParts(HEAD + size, BODY, BODY + size);
  rewindParts(HEAD, BODY, isThorough);
  store<u8>(CANDIDATE + ColumnsField.Terminator, <u8>terminator);
  store<u8>(CANDIDATE + ColumnsField.Count, <u8>columns);
  writeCount(templateSize);
  writePart(TEMPLATE, templateSize, true);
  for (let number: u32 = 1; number <= columns; number++) {
    const list = columnAt(number).list;
    const count = <u32>((columnAt(number).listEnd - list) / VALUE_SIZE);
    writeCount(count);
    if (hasFailed) return size;
    const coding = isThorough ? writeSmallestColumn(list, count) : writeColumn(list, count, chooseCoding(list, count));
    store<u8>(CANDIDATE + ColumnsField.Codings + number - 1, <u8>coding);
    trace(TraceEvent.Column, coding);
  }
  const headSize = <u32>(head - HEAD);
  if (hasFailed || headSize > size) return size;

  const headEnd = encodeText(HEAD, headSize, storeVarint(CANDIDATE + ColumnsField.Codings + columns, headSize));
  const payloadSize = <u32>(headEnd - CANDIDATE + (body - BODY));
  if (payloadSize < size) memory.copy(headEnd, BODY, body - BODY);
  return min(payloadSize, size);
}

function readColumn(list: usize, count: u32, coding: ColumnCoding): void {
  if (coding === ColumnCoding.Text) failUnless(readText(list, count) === count);
  else if (coding === ColumnCoding.Dictionary) readDictionary(list, count);
  else if (failUnless(coding === ColumnCoding.Digits)) readDigits(list, count);
}

export function decodeColumns(start: usize, end: usize, out: usize, size: u32): bool {
  const columns: u32 = load<u8>(start + ColumnsField.Count);
  const codings = start + ColumnsField.Codings;
  const headSize = loadVarint(codings + columns);
  const headSection = codings + columns + varintSize(headSize);
  if (headSize > size || !decodeSection(headSection, end, HEAD, headSize)) return false;

  startBlock(out, load<u8>(start + ColumnsField.Terminator));
  startParts(HEAD + headSize, endOfSection(headSection), end);
  startValues(size);
  const templateSize = readCount(size);
  readPart(TEMPLATE, templateSize);
  startColumn(0, 0);
  const headRatio = <f32>(endOfSection(headSection) - headSection) / <f32>headSize;
  let valuesLeft = min(size, MAX_VALUES);
  for (let number: u32 = 1; number <= columns && !hasFailed; number++) {
    const headStart = head;
    const bodyStart = body;
    const count = readCount(valuesLeft);
    const column = startColumn(number, count);
    valuesLeft -= count;
    readColumn(column.list, count, load<u8>(codings + number - 1));
    column.codedSize = body - bodyStart + <usize>(<f32>(head - headStart) * headRatio);
  }
  return (
    failUnless(head === HEAD + headSize && body === end) && fillTemplate(TEMPLATE + templateSize, columns, out, size)
  );
}
