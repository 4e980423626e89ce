// Chooses a tokenizer from a sample in the middle of the block, where no title or header is.

import { KIB, Tokenizer, TraceEvent } from '../../constants';
import { trace } from '../../trace';
import { countOfByte, findByte } from '../bitmasks';
import { KEY_BITS, KEY_COLUMNS, MAX_COLUMNS } from '../regions';
import { splat } from '../values';
import { tokenizeDelimited } from './delimited';
import { isFastq, tokenizeFastq } from './fastq';
import { Character, keyAt } from './fields';
import { tokenizeFreeText } from './free-text';
import { tokenizeJson } from './json';
import { isXml, tokenizeXml } from './xml';

const SAMPLE_SIZE: usize = 6 * KIB;
/** A comma may be a decimal one, and a space is in any text, so each counts only if those before it do not. */
const SEPARATORS: usize = memory.data<u8>([0x09, 0x3b, 0x7c, 0x2c, 0x20]);
const SEPARATOR_COUNT: usize = 5;
/** JSON has a name in every so many bytes. */
const BYTES_PER_NAME: usize = 256;
/** Text with fewer fields of a key that comes back than one in so many bytes is prose or code. */
const BYTES_PER_FIELD: usize = 64;
/** Text has fewer bytes of 0 and 1 than this in a sample. Even noise has more. */
const MAX_MARKERS: u32 = 32;
/** In a table, at least this share of the rows have as many fields as the row before. */
const MIN_EVEN_ROWS: f32 = 0.75;
/** A separator must occur this often in a line, and make this many fields for each word that has a digit. */
const MIN_SEPARATORS_PER_LINE: f32 = 0.5;
const MIN_FIELDS_PER_NUMBER: f32 = 0.75;
/** Lines with fewer separators than this, and fewer numbers than that, are more often verse or a list. */
const SEPARATORS_PER_LINE_OF_VERSE: f32 = 1.5;
const NUMBERS_PER_LINE_OF_VERSE: f32 = 0.5;

/** Behind the next `":`, which ends a name and so lies outside any string. */
function afterName(start: usize, end: usize): usize {
  let at = start;
  do at = findByte(at + 1, end, splat(Character.Colon));
  while (
    at < end &&
    load<u8>(at - 1 - <usize>(at - start > 1 && load<u8>(at - 1) === Character.Space)) !== Character.Quote
  );
  return min(at + 1, end);
}

function isJson(start: usize, end: usize): bool {
  let at = start;
  for (let names = (end - start) / BYTES_PER_NAME + 2; names > 0 && at < end; names--) at = afterName(at, end);
  return at < end;
}

/** Whether most rows have as many fields as the one before, and more than one. */
function isTable(fields: u32): bool {
  let rows: u32 = 0;
  let evenRows: u32 = 0;
  let column: u32 = 0;
  let lastWidth: u32 = 0;
  for (let index: u32 = 1; index < fields; index++) {
    const key = keyAt(index);
    if (key === 0) {
      rows++;
      evenRows += <u32>(column === lastWidth && column > 0);
      lastWidth = column;
    }
    if (key < MAX_COLUMNS) column = key;
  }
  return evenRows > 0 && <f32>evenRows >= MIN_EVEN_ROWS * <f32>(rows - 1);
}

/** The separator of the table in the sample, or 0. It must make nearly as many fields as there are numbers. */
function findSeparator(start: usize, end: usize, lineEnd: u32, numbers: u32): u32 {
  const lines = countOfByte(start, end, splat(lineEnd));
  for (let index: usize = 0; index < SEPARATOR_COUNT; index++) {
    const separator: u32 = load<u8>(SEPARATORS + index);
    const count = countOfByte(start, end, splat(separator));
    if (<f32>count < MIN_SEPARATORS_PER_LINE * <f32>lines) continue;
    if (<f32>(count + lines) < MIN_FIELDS_PER_NUMBER * <f32>numbers) continue;
    const hasFewSeparators = count < <u32>(SEPARATORS_PER_LINE_OF_VERSE * <f32>lines);
    if (hasFewSeparators && <f32>numbers < NUMBERS_PER_LINE_OF_VERSE * <f32>lines) continue;
    // Without quotes to respect, words part a line of spaces better.
    if (separator === Character.Space && countOfByte(start, end, splat(Character.Quote)) < lines) continue;
    if (isTable(tokenizeDelimited(start, end, separator, lineEnd))) return separator;
  }
  return 0;
}

/** Whether enough of a sample's fields have a key that an earlier one had. */
function isRegular(fields: u32, sampleSize: usize): bool {
  memory.fill(KEY_COLUMNS, 0, 1 << KEY_BITS);
  let repeats: usize = 0;
  for (let index: u32 = 0; index < fields; index++) {
    repeats += load<u8>(keyAt(index), KEY_COLUMNS);
    store<u8>(keyAt(index), 1, KEY_COLUMNS);
  }
  return repeats * BYTES_PER_FIELD >= sampleSize;
}

/** Behind the first line end, if one is near. What is before it may be the rest of a row, or a header. */
function firstRow(start: usize, end: usize, lineEnd: u32): usize {
  const limit = start + (end - start) / 2;
  const at = findByte(start, min(limit, start + SAMPLE_SIZE), splat(lineEnd));
  return load<u8>(at) === lineEnd ? at + 1 : start + 1;
}

/** Finds the block's fields. Returns their count, which is 0 for what is no table or log. */
export function tokenize(start: usize, end: usize): u32 {
  const sampleSize = min(SAMPLE_SIZE, (end - start) / 2);
  const sampleStart = start + (end - start - sampleSize) / 2;
  const sampleEnd = sampleStart + sampleSize;
  if (countOfByte(sampleStart, sampleEnd, splat(0)) + countOfByte(sampleStart, sampleEnd, splat(1)) > MAX_MARKERS)
    return 0;
  const hasLineFeeds = findByte(sampleStart, sampleEnd, splat(Character.LineFeed)) < sampleEnd;
  const hasReturns = !hasLineFeeds && findByte(sampleStart, sampleEnd, splat(Character.Return)) < sampleEnd;
  const lineEnd: u32 = hasReturns ? Character.Return : Character.LineFeed;
  const sample = firstRow(sampleStart, sampleEnd, lineEnd);

  if (isFastq(sample, end)) return traced(Tokenizer.Fastq, tokenizeFastq(start, end));
  if (isJson(sample, sampleEnd)) return traced(Tokenizer.Json, tokenizeJson(afterName(start, end), end));
  if (isXml(sample, sampleEnd) && isRegular(tokenizeXml(sample, sampleEnd), sampleSize)) {
    return traced(Tokenizer.Xml, tokenizeXml(start, end));
  }
  const numbers = tokenizeFreeText(sample, sampleEnd, lineEnd);
  const hasRegularNumbers = isRegular(numbers, sampleSize);
  const separator = findSeparator(sample, sampleEnd, lineEnd, numbers);
  if (separator !== 0) {
    return traced(Tokenizer.Delimited, tokenizeDelimited(firstRow(start, end, lineEnd), end, separator, lineEnd));
  }
  return hasRegularNumbers ? traced(Tokenizer.FreeText, tokenizeFreeText(start, end, lineEnd)) : 0;
}

function traced(tokenizer: Tokenizer, fields: u32): u32 {
  trace(TraceEvent.Tokenizer, tokenizer);
  return fields;
}
