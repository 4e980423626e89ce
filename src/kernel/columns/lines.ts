// Line templates. In an application's log, no column predicts what follows it, but the same few lines come again and
// again with other values. So the template may be a dictionary of whole lines, and an index for each line of the text.

import { countOfByte, findByte } from './bitmasks';
import { chooseIndexPredictor, startOptions } from './codings/choose';
import { indexColumn } from './codings/dictionary';
import { totalLength } from './codings/text';
import { Column, columnAt, placeKeys } from './column';
import { fillLine, parseSteps } from './fill';
import { columnOfLabel } from './labels';
import {
  costSince,
  dropParts,
  failUnless,
  markParts,
  Payload,
  readCount,
  readPart,
  rewindParts,
  writeCount,
  writePart,
} from './parts';
import { FULL_RATE } from './predictors/findings';
import { indexAt, readIndexes, writeIndexes } from './predictors/lookup';
import { LINE_ENTRIES, LINE_KEYS, LINE_LIST, LINE_STARTS, LINE_STEPS, MAX_VALUES, TEMPLATE, TEXT } from './regions';
import { reportOf } from './report';
import { Table } from './table';
import { MAX_STEP_HEADER, writeStep } from './template';
import { Character, fieldAt, labelAt } from './tokenizers/fields';
import { lengthOf, MAX_LENGTH, makeValue, offsetOf, splat, VALUE_SIZE, valueAt } from './values';

/** Lines are slower in both directions. They are tried if the plain template, once coded, is this part of the block. */
const MIN_TEMPLATE_SHARE: f32 = 0.006;
/** They are taken if they leave no more than this part of it. */
const MAX_LINES_SHARE: f32 = 0.8;
/**
 * A line ends with the step whose literal takes it past this size, and no literal is longer. So it holds at most twice
 * this and two steps' headers, which fits a value.
 */
const MAX_LINE_SIZE: usize = MAX_LENGTH / 2 - 2 * MAX_STEP_HEADER;

const LINE_INDEXES: usize = LINE_KEYS + sizeof<u16>();
/** The lines of the text, as a column whose values are their steps. */
const LINES: Column = changetype<Column>(memory.data(offsetof<Column>(), 8));

/** Spells out each line's steps in `LINE_STEPS`, with no predictions, and lists them. Returns false if they do not fit. */
function spellLines(table: Table): bool {
  const base = table.start;
  const fields = table.fields;
  const size = table.size;
  const lineFeed = splat(Character.LineFeed);
  let out = LINE_STEPS;
  let line = out;
  let count: u32 = 0;
  let literal = base;
  let lineEnd: usize = 0;
  for (let index: u32 = 0; index <= fields; index++) {
    const number: u32 = index < fields ? columnOfLabel(labelAt(index)) : 0;
    if (number === 0 && index < fields) continue;
    const literalEnd = base + (index < fields ? offsetOf(fieldAt(index)) : size);
    while (true) {
      const limit = min(literalEnd, literal + MAX_LINE_SIZE);
      if (lineEnd < literal) lineEnd = findByte(literal, base + size, lineFeed);
      const found = min(lineEnd, limit);
      const cut = min(found + 1, limit);
      const isFull = out - line + (cut - literal) > MAX_LINE_SIZE;
      const endsLine = found < limit || cut < literalEnd || isFull || number === 0;
      out = inline.always(writeStep(out, 0, endsLine ? 0 : number, literal, cut - literal));
      literal = cut;
      if (!endsLine) break;
      if (out - LINE_STEPS > 2 * size || count === min(size, MAX_VALUES)) return false;
      store<u32>(count++ * VALUE_SIZE, makeValue(line - LINE_STEPS, out - line), LINE_LIST);
      line = out;
      if (number === 0 && cut === literalEnd) break;
    }
    literal += lengthOf(fieldAt(index));
  }
  LINES.base = LINE_STEPS;
  LINES.list = LINE_LIST;
  LINES.count = count;
  placeKeys(LINES, LINE_INDEXES);
  return true;
}

/** Sends the different lines and their indexes. Returns false if they are too many. */
function writeLines(payload: Payload, plainSize: u32): bool {
  indexColumn(LINES);
  const size = <u32>totalLength(LINE_ENTRIES, LINES.entries);
  if (size === 0 || size > plainSize) return false;
  for (let entry: u32 = 0, out = TEXT; entry < LINES.entries; entry++) {
    const line = valueAt(LINE_ENTRIES, entry);
    memory.copy(out, LINE_STEPS + offsetOf(line), lengthOf(line));
    out += lengthOf(line);
  }
  writeSteps(payload, TEXT, size, LINES.count);
  const options = startOptions(FULL_RATE / 2, FULL_RATE);
  chooseIndexPredictor(LINES, options);
  writeIndexes(payload, LINES, options.indexPredictor, 0);
  return true;
}

function writeSteps(payload: Payload, start: usize, size: u32, lines: u32): void {
  writeCount(payload, size);
  writePart(payload, start, size, true);
  writeCount(payload, lines);
}

/** Sends the plain template that lies in `TEMPLATE`, or else lines, as the block's first parts. */
export function writeTemplate(payload: Payload, table: Table, plainSize: u32): void {
  const size = table.size;
  const start = markParts(payload);
  writeSteps(payload, TEMPLATE, plainSize, 0);
  const plainCost = <f32>costSince(payload, start);
  if (payload.hasFailed || plainCost < MIN_TEMPLATE_SHARE * <f32>size) return;
  const hasLines = countOfByte(table.start, table.start + size, splat(Character.LineFeed)) * MAX_LINE_SIZE > size;
  if (!hasLines || !spellLines(table)) return;
  const plainEnd = markParts(payload);
  const areBetter = writeLines(payload, plainSize) && <f32>costSince(payload, plainEnd) <= MAX_LINES_SHARE * plainCost;
  if (areBetter && !payload.hasFailed) dropParts(payload, start, plainEnd);
  else rewindParts(payload, plainEnd);
}

/** A plain template is one line, which is used once. */
export function readTemplate(payload: Payload): void {
  const size = payload.size;
  const end = TEMPLATE + readCount(payload, size);
  readPart(payload, TEMPLATE, <u32>(end - TEMPLATE));
  const count = payload.isVersion4 ? readCount(payload, min(size, MAX_VALUES)) : 0;
  LINES.entries = payload.hasFailed ? 0 : parseSteps(payload, end);
  LINES.count = max(count, 1);
  placeKeys(LINES, LINE_INDEXES);
  if (count > 0) readIndexes(payload, LINES);
  else if (failUnless(payload, LINES.entries === 1)) store<u16>(LINE_INDEXES, 1);
}

/** Returns whether the lines make exactly `size` bytes, and use up every column. */
export function fillTemplate(payload: Payload, out: usize): bool {
  const size = payload.size;
  let to: usize = payload.hasFailed ? 0 : out;
  for (let line: u32 = 0; line < LINES.count && to !== 0; line++) {
    to = fillLine(payload, load<usize>(indexAt(LINE_INDEXES, line) * sizeof<usize>(), LINE_STARTS), to, out + size);
  }
  for (let number: u32 = 0; number <= payload.columns; number++) {
    const column = columnAt(number);
    if (column.cursor !== column.list + column.count * VALUE_SIZE) return false;
    reportOf(column).firstValue -= out;
  }
  return to === out + size;
}
