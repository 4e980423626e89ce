// Line templates. In an application's log, no column predicts what follows it, but the same few lines come again and
// again with other values. So the template may be a dictionary of whole lines, and an index for each line of the text.

import { countOfByte, findByte } from './bitmasks';
import { chooseIndexPredictor, OPTIONS } from './codings/choose';
import { indexColumn } from './codings/dictionary';
import { totalLength } from './codings/text';
import { Column, columnAt, placeKeys, valueAt } from './column';
import { fillLine, parseSteps, startFilling } from './fill';
import { columnOfLabel } from './labels';
import {
  costSince,
  failUnless,
  hasFailed,
  isLinked,
  markParts,
  readCount,
  readPart,
  rewindParts,
  writeCount,
  writePart,
} from './parts';
import { indexAt, readIndexes, writeIndexes } from './predictors/lookup';
import { FULL_RATE } from './predictors/survey';
import { LINE_ENTRIES, LINE_KEYS, LINE_LIST, LINE_STARTS, LINE_STEPS, MAX_VALUES, TEMPLATE, TEXT } from './regions';
import { MAX_STEP_HEADER, writeStep } from './template';
import { Character, fieldAt, labelAt } from './tokenizers/fields';
import { lengthOf, MAX_LENGTH, makeValue, offsetOf, setValueBase, splat, VALUE_SIZE, valueBase } from './values';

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
function spellLines(fields: u32, size: u32): bool {
  const base = valueBase;
  const lineFeed = splat(Character.LineFeed);
  let out = LINE_STEPS;
  let line = out;
  let count: u32 = 0;
  let literal = base;
  for (let index: u32 = 0; index <= fields; index++) {
    const number: u32 = index < fields ? columnOfLabel(labelAt(index)) : 0;
    if (number === 0 && index < fields) continue;
    const literalEnd = base + (index < fields ? offsetOf(fieldAt(index)) : size);
    while (true) {
      const limit = min(literalEnd, literal + MAX_LINE_SIZE);
      const found = findByte(literal, limit, lineFeed);
      const cut = min(found + 1, limit);
      const isFull = out - line + (cut - literal) > MAX_LINE_SIZE;
      const endsLine = found < limit || cut < literalEnd || isFull || number === 0;
      out = writeStep(out, 0, endsLine ? 0 : number, literal, cut - literal);
      literal = cut;
      if (!endsLine) break;
      if (out - LINE_STEPS > 2 * size || count === min(size, MAX_VALUES)) return false;
      store<u32>(count++ * VALUE_SIZE, makeValue(line - LINE_STEPS, out - line), LINE_LIST);
      line = out;
      if (number === 0 && cut === literalEnd) break;
    }
    literal += lengthOf(fieldAt(index));
  }
  LINES.list = LINE_LIST;
  LINES.count = count;
  LINES.entryList = LINE_ENTRIES;
  placeKeys(LINES, LINE_INDEXES);
  return true;
}

/** Sends the different lines and their indexes. Returns false if they are too many. */
function writeLines(plainSize: u32): bool {
  const base = valueBase;
  setValueBase(LINE_STEPS);
  indexColumn(LINES);
  setValueBase(base);
  const size = <u32>totalLength(LINE_ENTRIES, LINES.entries);
  if (size === 0 || size > plainSize) return false;
  for (let entry: u32 = 0, out = TEXT; entry < LINES.entries; entry++) {
    const line = valueAt(LINE_ENTRIES, entry);
    memory.copy(out, LINE_STEPS + offsetOf(line), lengthOf(line));
    out += lengthOf(line);
  }
  writeSteps(TEXT, size, LINES.count);
  LINES.previousRate = FULL_RATE / 2;
  LINES.successorRate = FULL_RATE;
  OPTIONS.lookupLink = 0;
  chooseIndexPredictor(LINES, OPTIONS);
  writeIndexes(LINES, OPTIONS.indexPredictor, 0);
  return true;
}

function writeSteps(start: usize, size: u32, lines: u32): void {
  writeCount(size);
  writePart(start, size, true);
  writeCount(lines);
}

/** Sends the plain template that lies in `TEMPLATE`, or else lines, as the block's first parts. */
export function writeTemplate(plainSize: u32, fields: u32, size: u32): void {
  const start = markParts();
  writeSteps(TEMPLATE, plainSize, 0);
  const plainCost = <f32>costSince(start);
  if (plainCost < MIN_TEMPLATE_SHARE * <f32>size) return;
  const hasLines = countOfByte(valueBase, valueBase + size, splat(Character.LineFeed)) * MAX_LINE_SIZE > size;
  if (!hasLines || !spellLines(fields, size)) return;
  rewindParts(start);
  if (writeLines(plainSize) && <f32>costSince(start) <= MAX_LINES_SHARE * plainCost) return;
  rewindParts(start);
  writeSteps(TEMPLATE, plainSize, 0);
}

/** A plain template is one line, which is used once. */
export function readTemplate(columns: u32, size: u32): void {
  const end = TEMPLATE + readCount(size);
  readPart(TEMPLATE, <u32>(end - TEMPLATE));
  const count = isLinked ? readCount(min(size, MAX_VALUES)) : 0;
  LINES.entries = hasFailed ? 0 : parseSteps(end, columns);
  LINES.count = max(count, 1);
  placeKeys(LINES, LINE_INDEXES);
  if (count > 0) readIndexes(LINES);
  else if (failUnless(LINES.entries === 1)) store<u16>(LINE_INDEXES, 1);
}

/** Returns whether the lines make exactly `size` bytes, and use up every column. */
export function fillTemplate(columns: u32, values: u32, out: usize, size: u32): bool {
  startFilling(values);
  let to: usize = hasFailed ? 0 : out;
  for (let line: u32 = 0; line < LINES.count && to !== 0; line++) {
    to = fillLine(load<usize>(indexAt(LINE_INDEXES, line) * sizeof<usize>(), LINE_STARTS), to, out + size);
  }
  for (let number: u32 = 0; number <= columns; number++) {
    const column = columnAt(number);
    if (column.cursor !== column.list + column.count * VALUE_SIZE) return false;
    column.firstValue -= out;
  }
  return to === out + size;
}
