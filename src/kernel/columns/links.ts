// Decides which columns predict which, and writes each after its sources. That is a depth-first search, in which a column
// that is still waiting for its sources cannot be one of theirs, so there are no cycles.
//
// Take these columns, and what the survey and the search among neighbours find for each:
//
//     1 url    /o/1041   /o/1042   /o/1043     holds the id, so it is a copy of 2
//     2 id     1041      1042      1043        nothing
//     3 town   Oslo      Lima      Bergen      a lookup by 4 hits 40%, since a country has many towns
//     4 land   NO        PE        NO          a lookup by 3 hits 98%
//
// Column 1 starts, and needs 2, which is written first. Column 3 could take 4 as its source, but 4 gains more the other
// way round, so 3 does without and 4 takes it. The payload has them in the order 2, 1, 3, 4.

import { ColumnCoding, Predictor } from '../constants';
import { MIN_RATE, startOptions, writeCheapest } from './codings/choose';
import { indexColumn } from './codings/dictionary';
import { estimateDigits, NO_DIGITS } from './codings/digits';
import { Column, ColumnState, columnAt } from './column';
import { Payload, writeCount } from './parts';
import { copyLinkOf, makePatterns, writeCopies } from './predictors/copy';
import { clearFindings, FULL_RATE, findingsOf } from './predictors/findings';
import { findCopies, findDelta } from './predictors/neighbours';
import { Candidate, Link, linkOf, scoreOf, sourceOf } from './predictors/sources';
import { sharedStart, surveyLookups } from './predictors/survey';
import { PATTERN_LIST, PATTERNS } from './regions';
import { Table } from './table';
import { valueAt } from './values';

/** A column of so few different values is left to its dictionary, even if they are numbers. */
const FEW_ENTRIES: u32 = 6;
/** A copy shortens only a dictionary's entries, so it is looked for only if at least one value in so many is new. */
const MAX_VALUES_PER_ENTRY_TO_COPY: u32 = 8;
/** A shorter source saves less than its link and its flags take. */
const MIN_ROWS_TO_SURVEY: u32 = 48;
const BITS_PER_DIGIT: f32 = 3.3;
/**
 * The survey offers the best of dozens of keys, each judged on a few rows, so even among useless keys the winner shows a
 * gain of about this many digits. It is taken off before the gain is believed.
 */
const DIGITS_BY_CHANCE: f32 = 0.4;
const SAMPLES: u32 = 32;

/** Whether the source has more to gain from the column than the column has from it. */
function isBetterReversed(column: Column, candidate: Candidate): bool {
  const source = sourceOf(linkOf(candidate));
  const wanted = findingsOf(source).firstLookup;
  return (
    source.state === ColumnState.Waiting && sourceOf(linkOf(wanted)) === column && scoreOf(wanted) > scoreOf(candidate)
  );
}

/** A lookup must remove an eighth of the misses that the previous value leaves, or its advances cost more than it saves. */
function isUsable(column: Column, candidate: Candidate): bool {
  const previousRate = findingsOf(column).previousRate;
  const toBeat = max(MIN_RATE, previousRate + (FULL_RATE - previousRate) / 8 + 1);
  const isFree = sourceOf(linkOf(candidate)).state !== ColumnState.Started;
  return scoreOf(candidate) >= toBeat && isFree && !isBetterReversed(column, candidate);
}

function findLookup(column: Column): Link {
  const findings = findingsOf(column);
  if (column.entries <= 1) return 0;
  if (isUsable(column, findings.firstLookup)) return linkOf(findings.firstLookup);
  if (isUsable(column, findings.secondLookup)) return linkOf(findings.secondLookup);
  return isUsable(column, findings.thirdLookup) ? linkOf(findings.thirdLookup) : 0;
}

/**
 * Where series take turns, as the readings of several meters do, a number is nearest to the last one with the same key.
 * This is how many more leading bytes it shares with that one than with the number just before it.
 */
function digitsSavedByKey(column: Column): f32 {
  const nearest = findingsOf(column).nearest;
  if (nearest === 0 || sourceOf(linkOf(nearest)).state === ColumnState.Started) return 0;
  let shared: u32 = 0;
  for (let sample: u32 = 0; sample < SAMPLES; sample++) {
    const row = (sample * (column.count - 1)) / SAMPLES;
    shared += sharedStart(column.base, valueAt(column.list, row), valueAt(column.list, row + 1));
  }
  return <f32>scoreOf(nearest) / <f32>FULL_RATE - <f32>shared / <f32>SAMPLES;
}

function estimateIfNumbers(column: Column): f32 {
  const hasFewEntries = column.entries > 0 && column.entries <= FEW_ENTRIES;
  return hasFewEntries ? NO_DIGITS : estimateDigits(column);
}

/** The patterns stand in for the column's values while it is written, and have no sources of their own. */
function writePatterns(payload: Payload, table: Table, column: Column, copies: u32): ColumnCoding {
  const list = column.list;
  makePatterns(payload, column, copies, PATTERN_LIST);
  if (payload.hasFailed) return ColumnCoding.Text;
  column.list = PATTERN_LIST;
  column.base = PATTERNS;
  indexColumn(column);
  const options = startOptions(FULL_RATE / 2, findingsOf(column).successorRate);
  options.digitBits = estimateIfNumbers(column);
  const coding = writeCheapest(payload, column, options, table.triesEach);
  column.list = list;
  column.base = table.start;
  return coding;
}

function writeColumn(payload: Payload, table: Table, column: Column, codings: usize): void {
  if (column.state !== ColumnState.Waiting || payload.hasFailed) return;
  column.state = ColumnState.Started;

  const findings = findingsOf(column);
  const digitBits = estimateIfNumbers(column);
  const delta: Candidate = digitBits < NO_DIGITS ? findDelta(table, column) : 0;
  const deltaLink = linkOf(delta);
  const savedByDelta = <f32>scoreOf(delta);
  const savedByKey: f32 = digitBits < NO_DIGITS ? BITS_PER_DIGIT * (digitsSavedByKey(column) - DIGITS_BY_CHANCE) : 0;
  const numberLink = savedByKey > savedByDelta ? linkOf(findings.nearest) : deltaLink;
  const isMostlyNew = column.entries === 0 || column.entries * MAX_VALUES_PER_ENTRY_TO_COPY > column.count;
  const copies: u32 = isMostlyNew && deltaLink === 0 ? findCopies(table, column) : 0;
  const lookupLink: Link = copies === 0 ? findLookup(column) : 0;

  for (let copy: u32 = 0; copy < copies; copy++)
    writeColumn(payload, table, sourceOf(copyLinkOf(column, copy)), codings);
  writeColumn(payload, table, sourceOf(lookupLink), codings);
  if (copies === 0) writeColumn(payload, table, sourceOf(numberLink), codings);
  writeCount(payload, column.number);
  writeCount(payload, column.count);
  if (payload.hasFailed) return;

  const options = startOptions(findings.previousRate, findings.successorRate);
  options.digitBits = digitBits;
  options.bitsToSave = max(savedByDelta, savedByKey) * <f32>column.count;
  if (numberLink !== 0) options.numberPredictor = savedByKey > savedByDelta ? Predictor.Lookup : Predictor.Delta;
  options.numberLink = numberLink;
  options.lookupLink = lookupLink;
  const coding =
    copies > 0
      ? writePatterns(payload, table, column, copies)
      : writeCheapest(payload, column, options, table.triesEach);
  writeCopies(payload, column, copies);
  column.hasDictionary = column.hasKeys = coding === ColumnCoding.Dictionary;
  column.state = ColumnState.Done;
  store<u8>(codings + column.number - 1, <u8>coding);
}

/** Writes all columns, and a byte with each one's coding to `codings`. */
export function writeColumns(payload: Payload, table: Table, codings: usize): void {
  clearFindings(table.columns);
  for (let number: u32 = 1; number <= table.columns; number++) {
    indexColumn(columnAt(number));
    if (columnAt(number).entries > 1 && columnAt(number).count >= MIN_ROWS_TO_SURVEY)
      surveyLookups(table, columnAt(number));
  }
  // Column 0 stands for no source.
  columnAt(0).state = ColumnState.Done;
  for (let number: u32 = 1; number <= table.columns; number++) writeColumn(payload, table, columnAt(number), codings);
}
