// Guesses a block's syntax. Up to three samples from inside the block have a vote, so no title, header or damaged stretch
// decides alone.

import { KIB, Tokenizer } from '../../constants';
import { buildHistogram, countOf } from '../../huffman/histogram';
import { HISTOGRAM } from '../../huffman/regions';
import { countOfByte, findByte } from '../bitmasks';
import { LABEL_BITS, MAX_COLUMNS, SEEN_LABELS } from '../regions';
import { splat } from '../values';
import { firstRow, LABELS_PER_TABLE, tokenizeDelimited } from './delimited';
import { isFastq } from './fastq';
import { Character, labelAt } from './fields';
import { tokenizeFreeText } from './free-text';
import { afterName } from './json';
import { isOutline } from './pairs';
import { Syntax, syntaxOf } from './syntax';
import { isXml, tokenizeXml } from './xml';

const SAMPLE_SIZE: usize = 4 * KIB;
/** A sample grows to hold so many rows, where a third of the block does. */
const MIN_SAMPLE_ROWS: usize = 6;
/** A smaller block has only one sample. */
const MIN_SIZE_TO_VOTE: usize = 4 * SAMPLE_SIZE;
/** ASCII's record separator ends the rows of a text that has no line ends. */
const LINE_ENDS: usize = memory.data<u8>([0x0a, 0x0d, 0x1e]);
const LINE_END_COUNT: usize = 3;
/** Pairs have a `=` in every so many bytes. */
const BYTES_PER_PAIR: usize = 48;
/** A comma may be a decimal one, and a space is in any text, so each counts only if those before it do not. */
const SEPARATORS: usize = memory.data<u8>([0x09, 0x3b, 0x7c, 0x2c, 0x20]);
const SEPARATOR_COUNT: usize = 5;
/** JSON has a name in every so many bytes. */
const BYTES_PER_NAME: usize = 256;
/** Text with fewer fields of a label that comes back than one in so many bytes is prose or code. */
const BYTES_PER_FIELD: usize = 64;
/** Markup is long, and so are the texts in it. */
const BYTES_PER_XML_FIELD: usize = 256;
/** Text has few different control characters, and a zero byte at most for an empty field. */
const MAX_CONTROL_KINDS: u32 = 5;
const MIN_BYTES_PER_ZERO: u32 = 16;
/** In a table, at least this share of the rows have as many fields as the row before. */
const MIN_EVEN_ROWS: f32 = 0.75;
/** A separator must occur this often in a line, and make this many fields for each word that has a digit. */
const MIN_SEPARATORS_PER_LINE: f32 = 0.5;
const MIN_FIELDS_PER_NUMBER: f32 = 0.75;
/** Lines with fewer separators than this, and fewer numbers than that, are more often verse or a list. */
const SEPARATORS_PER_LINE_OF_VERSE: f32 = 1.5;
const NUMBERS_PER_LINE_OF_VERSE: f32 = 0.5;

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
    const label = labelAt(index) % LABELS_PER_TABLE;
    if (label === 0) {
      rows++;
      evenRows += <u32>(column === lastWidth && column > 0);
      lastWidth = column;
    }
    if (label < MAX_COLUMNS) column = label;
  }
  return evenRows > 0 && <f32>evenRows >= MIN_EVEN_ROWS * <f32>(rows - 1);
}

/** Whether a byte is a control character, other than white space and the escape of a terminal's colours. */
function isControl(byte: u32): bool {
  const isSpace = byte === Character.Tab || byte === Character.LineFeed || byte === Character.Return;
  return byte < <u32>Character.Space && !isSpace && byte !== Character.Escape;
}

/** Returns the commonest control character, or 0 if there is none, or -1 if there are so many that this is no text. */
function surveyControls(start: usize, end: usize): i32 {
  const size = <u32>min(end - start, KIB);
  buildHistogram(start, size);
  let commonest: u32 = 0;
  let kinds: u32 = 0;
  for (let byte: u32 = 1; byte < <u32>Character.Space; byte++) {
    if (!isControl(byte) || countOf(HISTOGRAM, byte) === 0) continue;
    if (kinds++ === 0 || countOf(HISTOGRAM, byte) > countOf(HISTOGRAM, commonest)) commonest = byte;
  }
  return kinds > MAX_CONTROL_KINDS || countOf(HISTOGRAM, 0) * MIN_BYTES_PER_ZERO > size ? -1 : commonest;
}

export function isText(start: usize, end: usize): bool {
  return surveyControls(start, end) >= 0;
}

/** The separator of the table in the sample, or 0. It must make nearly as many fields as there are numbers. */
function findSeparator(start: usize, end: usize, lineEnd: u32, control: u32, numbers: u32): u32 {
  const lines = countOfByte(start, end, splat(lineEnd));
  for (let index: usize = 0; index <= SEPARATOR_COUNT; index++) {
    const separator: u32 = index === 0 ? control : load<u8>(SEPARATORS + index - 1);
    if (separator === 0) continue;
    const count = countOfByte(start, end, splat(separator));
    if (<f32>count < MIN_SEPARATORS_PER_LINE * <f32>lines) continue;
    if (separator >= <u32>Character.Space && <f32>(count + lines) < MIN_FIELDS_PER_NUMBER * <f32>numbers) continue;
    const hasFewSeparators = count < <u32>(SEPARATORS_PER_LINE_OF_VERSE * <f32>lines);
    if (hasFewSeparators && <f32>numbers < NUMBERS_PER_LINE_OF_VERSE * <f32>lines) continue;
    // Without quotes to respect, words part a line of spaces better.
    if (separator === Character.Space && countOfByte(start, end, splat(Character.Quote)) < lines) continue;
    if (isTable(tokenizeDelimited(start, start, end, separator, lineEnd))) return separator;
  }
  return 0;
}

/** Whether enough of a sample's fields have a label that an earlier one had. */
function isRegular(fields: u32, sampleSize: usize, bytesPerField: usize = BYTES_PER_FIELD): bool {
  memory.fill(SEEN_LABELS, 0, 1 << LABEL_BITS);
  let repeats: usize = 0;
  for (let index: u32 = 0; index < fields; index++) {
    repeats += load<u8>(labelAt(index), SEEN_LABELS);
    store<u8>(labelAt(index), 1, SEEN_LABELS);
  }
  return repeats * bytesPerField >= sampleSize;
}

export function findLineEnd(start: usize, end: usize): u32 {
  for (let index: usize = 0; index < LINE_END_COUNT; index++) {
    const lineEnd: u32 = load<u8>(LINE_ENDS + index);
    if (findByte(start, end, splat(lineEnd)) < end) return lineEnd;
  }
  return Character.LineFeed;
}

/** The end of a sample that holds enough rows, if that is within the limit. */
function endOfRows(start: usize, limit: usize, lineEnd: u32): usize {
  let at = start;
  for (let row: usize = 0; row < MIN_SAMPLE_ROWS && at < limit; row++) at = findByte(at, limit, splat(lineEnd)) + 1;
  return at < limit ? at : start;
}

/**
 * Whether rows are so long that a block holds few, and their cells have parts that colons separate, as in genotype
 * tables. Each cell is then taken for a row.
 */
function hasCompoundCells(start: usize, end: usize, lineEnd: u32): bool {
  const hasLongRows = countOfByte(start, end, splat(lineEnd)) <= 1;
  return hasLongRows && isTable(tokenizeDelimited(start, start, end, Character.Colon, Character.Tab));
}

/** What the sample at `start` takes the block for. */
function guessSyntax(start: usize, sampleSize: usize, limit: usize): Syntax {
  let end = start + sampleSize;
  const control = surveyControls(start, end);
  if (control < 0) return Tokenizer.None;
  if (isJson(start, end)) return Tokenizer.Json;
  const lineEnd = findLineEnd(start, end);
  if (hasCompoundCells(start, end, lineEnd)) return syntaxOf(Tokenizer.Delimited, Character.Tab, Character.Colon);
  end = max(end, endOfRows(start, limit, lineEnd));
  const sample = firstRow(start, end, lineEnd);
  const size = end - start;

  if (isFastq(sample, limit)) return Tokenizer.Fastq;
  if (isXml(sample, end) && isRegular(tokenizeXml(sample, sample, end), size, BYTES_PER_XML_FIELD))
    return Tokenizer.Xml;
  const numbers = tokenizeFreeText(sample, sample, end, lineEnd);
  const hasRegularNumbers = isRegular(numbers, size);
  const hasPairs = countOfByte(sample, end, splat(Character.Equals)) * BYTES_PER_PAIR > size;
  const separator = findSeparator(sample, end, lineEnd, control, numbers);
  const isPlainTable = !hasPairs || (separator !== Character.Space && separator !== Character.Comma);
  if (separator !== 0 && isPlainTable) return syntaxOf(Tokenizer.Delimited, lineEnd, separator);
  if (hasPairs && hasRegularNumbers) return syntaxOf(Tokenizer.Pairs, lineEnd);
  if (separator !== 0) return syntaxOf(Tokenizer.Delimited, lineEnd, separator);
  if (isOutline(sample, end)) return Tokenizer.Outline;
  return hasRegularNumbers ? syntaxOf(Tokenizer.FreeText, lineEnd) : Tokenizer.None;
}

export function voteOnSyntax(start: usize, end: usize): Syntax {
  const size = end - start;
  const sampleSize = min(SAMPLE_SIZE, size / 2);
  if (size < MIN_SIZE_TO_VOTE) return guessSyntax(start + (size - sampleSize) / 2, sampleSize, end);
  const first = guessSyntax(start + size / 6, sampleSize, start + size / 2);
  const last = guessSyntax(start + (2 * size) / 3, sampleSize, end);
  if (first === last) return first;
  const middle = guessSyntax(start + (2 * size) / 5, sampleSize, start + (3 * size) / 4);
  return middle !== Tokenizer.None ? middle : first !== Tokenizer.None ? first : last;
}
