// Columnar coding of text. In a table or a log, a value is like the one in the same field of the record before, and
// unlike its neighbours. So each field gets a column with Huffman codes of its own, and digits become numbers. See
// "Columns" in docs/architecture.md for the steps, and in docs/format.md for the result.

import { storeVarint } from '../bits/varint';
import { CANDIDATE } from '../blocks/regions';
import { TextEncoding } from '../constants';
import { findByte } from './bitmasks';
import { assertGuards, ENCODER_GUARDS, markGuards } from './guards';
import { assignColumns } from './labels';
import { writeTemplate } from './lines';
import { writeColumns } from './links';
import { encodeText, startPayload } from './parts';
import { BODY, HEAD, MAX_VALUES } from './regions';
import { Table } from './table';
import { extractTemplate } from './template';
import { dropFieldsWith } from './tokenizers/fields';
import { splitLongFields } from './tokenizers/split';
import { Syntax, tokenize } from './tokenizers/syntax';
import { splat } from './values';

/** None is a marker of a copy. */
const TERMINATORS: usize = memory.data<u8>([0, 4, 5, 6]);
const TERMINATOR_COUNT: usize = 4;

/** A byte that the text lacks. If it has them all, the few fields that hold the last stay in the template. */
function chooseTerminator(start: usize, end: usize): u32 {
  let at = TERMINATORS;
  while (at < TERMINATORS + TERMINATOR_COUNT - 1 && findByte(start, end, splat(load<u8>(at))) < end) at++;
  return load<u8>(at);
}

/** Codes the text from `out` on. Returns the payload's end, or 0 if the text is no table. */
function encodeTable(table: Table, syntax: Syntax, out: usize): usize {
  const start = table.start;
  const size = table.size;
  table.fields = min(tokenize(start, start, start + size, syntax), MAX_VALUES);
  if (table.fields === 0) return 0;
  table.fields = splitLongFields(table);
  const terminator = chooseTerminator(start, start + size);
  if (terminator !== 0) table.fields = dropFieldsWith(table, terminator);
  table.columns = assignColumns(table, terminator);
  const templateSize: u32 = table.columns === 0 ? 0 : extractTemplate(table);
  if (templateSize === 0) return 0;

  const payload = startPayload(size, table.columns, size, BODY, BODY + size);
  payload.mayUseBwt = table.triesEach;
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

/** Codes the block to `CANDIDATE`, as linked columns. Returns the payload's size, or the block's if it is no table. */
export function encodeColumns(table: Table, syntax: Syntax, triesEach: bool): u32 {
  markGuards(ENCODER_GUARDS);
  table.triesEach = triesEach;
  store<u8>(CANDIDATE, <u8>table.encoding);
  const isWide = table.encoding !== TextEncoding.Bytes;
  const end = encodeTable(table, syntax, isWide ? storeVarint(CANDIDATE + 1, table.size) : CANDIDATE + 1);
  assertGuards(ENCODER_GUARDS);
  return end === 0 ? table.blockSize : min(<u32>(end - CANDIDATE), table.blockSize);
}
