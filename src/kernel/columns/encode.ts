// Columnar coding of text. In a table or a log, a value is like the one in the same field of the record before, and
// unlike its neighbours. So each field gets a column with Huffman codes of its own, and digits become numbers. See
// "Columns" in docs/architecture.md for the steps, and in docs/format.md for the result.

import { storeVarint } from '../bits/varint';
import { CANDIDATE } from '../blocks/regions';
import { KIB, TextEncoding } from '../constants';
import { findByte } from './bitmasks';
import { assertGuards, ENCODER_GUARDS, markGuards } from './guards';
import { assignColumns } from './labels';
import { writeTemplate } from './lines';
import { writeColumns } from './links';
import { encodeText, startPayload } from './parts';
import { BODY, HEAD, MAX_VALUES, NARROW_TEXT } from './regions';
import { Table } from './table';
import { extractTemplate } from './template';
import { tokenize } from './tokenizers/choose';
import { dropFieldsWith } from './tokenizers/fields';
import { detectEncoding, narrow } from './utf16';
import { splat } from './values';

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

const TABLE: Table = changetype<Table>(memory.data(offsetof<Table>(), 8));

/** Codes text from `out` on. Returns the payload's end, or 0 if the text is no table. */
function encodeTable(start: usize, size: u32, isThorough: bool, out: usize): usize {
  const table = TABLE;
  table.start = start;
  table.size = size;
  table.triesEach = isThorough;
  table.fields = min(tokenize(start, start + size), MAX_VALUES);
  if (table.fields === 0) return 0;
  const terminator = chooseTerminator(start, start + size);
  if (terminator !== 0) table.fields = dropFieldsWith(table, terminator);
  table.columns = assignColumns(table, terminator);
  const templateSize: u32 = table.columns === 0 ? 0 : extractTemplate(table);
  if (templateSize === 0) return 0;

  const payload = startPayload(size, table.columns, size, BODY, BODY + size);
  payload.mayUseBwt = isThorough;
  store<u8>(out, <u8>terminator);
  const codings = storeVarint(out + 1, table.columns);
  writeTemplate(payload, table, templateSize);
  writeColumns(payload, table, codings);
  const headSize = <u32>(payload.head - HEAD);
  const bodySize = payload.body - BODY;
  if (payload.hasFailed || headSize > size) return 0;

  const headEnd = encodeText(payload, HEAD, headSize, storeVarint(codings + table.columns, headSize));
  if (headEnd - out + bodySize >= size) return 0;
  memory.copy(headEnd, BODY, bodySize);
  return headEnd + bodySize;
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
