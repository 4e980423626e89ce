// Decides which columns predict which, and writes each behind its sources: a depth-first search, in which a column that
// is still waiting for its sources cannot be one of theirs. So there are no cycles.

import { ColumnCoding, Predictor, TraceEvent } from '../constants';
import { trace } from '../trace';
import { MIN_RATE, OPTIONS, writeCheapest } from './codings/choose';
import { indexColumn } from './codings/dictionary';
import { estimateDigits, NO_DIGITS } from './codings/digits';
import { Column, ColumnState, columnAt, valueAt } from './column';
import { hasFailed, writeCount } from './parts';
import { linkAt, makePatterns, writeCopies } from './predictors/copy';
import { findCopies, findDelta, startNeighbours } from './predictors/neighbours';
import { Candidate, Link, linkOf, scoreOf, sourceOf } from './predictors/sources';
import { FULL_RATE, sharedStart, surveyLookups } from './predictors/survey';
import { PATTERN_LIST, PATTERNS } from './regions';
import { setValueBase, valueBase } from './values';

const CANDIDATES: u32 = 3;
/** A column of so few different values is left to its dictionary, even if they are numbers. */
const FEW_ENTRIES: u32 = 6;
/** A copy shortens only a dictionary's entries, so it is looked for only if at least one value in so many is new. */
const MAX_VALUES_PER_ENTRY_TO_COPY: u32 = 8;
const BITS_PER_DIGIT: f32 = 3.3;
/** The best of many keys seems to save this many digits even if none does. */
const DIGITS_BY_CHANCE: f32 = 0.4;
const SAMPLES: u32 = 32;

let codings: usize = 0;
let isThorough: bool = false;

function candidateOf(column: Column, rank: u32): Candidate {
  return linkAt(changetype<usize>(column) + offsetof<Column>('lookups'), rank);
}

/** Whether the source has more to gain from the column than the column has from it. */
function isBetterReversed(column: Column, candidate: Candidate): bool {
  const source = sourceOf(linkOf(candidate));
  const wanted = source.lookups;
  return (
    source.state === ColumnState.Waiting && sourceOf(linkOf(wanted)) === column && scoreOf(wanted) > scoreOf(candidate)
  );
}

/** The best source that is free, if it misses clearly less often than the column's previous value does. */
function findLookup(column: Column): Link {
  const toBeat = max(MIN_RATE, column.previousRate + (FULL_RATE - column.previousRate) / 8 + 1);
  for (let rank: u32 = 0; rank < CANDIDATES && column.entries > 1; rank++) {
    const candidate = candidateOf(column, rank);
    const isFree = sourceOf(linkOf(candidate)).state !== ColumnState.Started;
    if (scoreOf(candidate) >= toBeat && isFree && !isBetterReversed(column, candidate)) return linkOf(candidate);
  }
  return 0;
}

/** How many more leading bytes a value shares with the last of the same key than with the one before it. */
function digitsSavedByKey(column: Column): f32 {
  if (column.nearest === 0 || sourceOf(linkOf(column.nearest)).state === ColumnState.Started) return 0;
  let shared: u32 = 0;
  for (let sample: u32 = 0; sample < SAMPLES; sample++) {
    const row = (sample * (column.count - 1)) / SAMPLES;
    shared += sharedStart(valueAt(column.list, row), valueAt(column.list, row + 1));
  }
  return <f32>scoreOf(column.nearest) / <f32>FULL_RATE - <f32>shared / <f32>SAMPLES;
}

function estimateIfNumbers(column: Column): f32 {
  const hasFewEntries = column.entries > 0 && column.entries <= FEW_ENTRIES;
  return hasFewEntries ? NO_DIGITS : estimateDigits(column.list, column.count);
}

/** Its patterns are coded as a column's values are, but have no sources of their own. */
function writePatterns(column: Column, links: usize, copies: u32): ColumnCoding {
  const list = column.list;
  const base = valueBase;
  makePatterns(column, links, copies, PATTERN_LIST);
  if (hasFailed) return ColumnCoding.Text;
  column.list = PATTERN_LIST;
  setValueBase(PATTERNS);
  indexColumn(column);
  column.previousRate = FULL_RATE / 2;
  OPTIONS.digitBits = estimateIfNumbers(column);
  OPTIONS.bitsToSave = 0;
  OPTIONS.numberPredictor = Predictor.None;
  OPTIONS.lookupLink = 0;
  const coding = writeCheapest(column, OPTIONS, isThorough);
  column.list = list;
  setValueBase(base);
  return coding;
}

function writeColumn(column: Column): void {
  if (column.state !== ColumnState.Waiting || hasFailed) return;
  column.state = ColumnState.Started;

  const digitBits = estimateIfNumbers(column);
  const delta: Candidate = digitBits < NO_DIGITS ? findDelta(column) : 0;
  const deltaLink = linkOf(delta);
  const savedByDelta = <f32>scoreOf(delta);
  const savedByKey: f32 = digitBits < NO_DIGITS ? BITS_PER_DIGIT * (digitsSavedByKey(column) - DIGITS_BY_CHANCE) : 0;
  const numberLink = savedByKey > savedByDelta ? linkOf(column.nearest) : deltaLink;
  const links = changetype<usize>(column) + offsetof<Column>('copies');
  const isMostlyNew = column.entries === 0 || column.entries * MAX_VALUES_PER_ENTRY_TO_COPY > column.count;
  const copies: u32 = isMostlyNew && deltaLink === 0 ? findCopies(column, links) : 0;
  const lookupLink: Link = copies === 0 ? findLookup(column) : 0;

  for (let copy: u32 = 0; copy < copies; copy++) writeColumn(sourceOf(linkAt(links, copy)));
  writeColumn(sourceOf(lookupLink));
  if (copies === 0) writeColumn(sourceOf(numberLink));
  writeCount(column.number);
  writeCount(column.count);
  if (hasFailed) return;

  OPTIONS.digitBits = digitBits;
  OPTIONS.bitsToSave = max(savedByDelta, savedByKey) * <f32>column.count;
  OPTIONS.numberPredictor =
    numberLink === 0 ? Predictor.None : savedByKey > savedByDelta ? Predictor.Lookup : Predictor.Delta;
  OPTIONS.numberLink = numberLink;
  OPTIONS.lookupLink = lookupLink;
  const coding = copies > 0 ? writePatterns(column, links, copies) : writeCheapest(column, OPTIONS, isThorough);
  writeCopies(column, links, copies);
  column.hasDictionary = column.hasKeys = coding === ColumnCoding.Dictionary;
  column.state = ColumnState.Done;
  store<u8>(codings + column.number - 1, <u8>coding);
  trace(TraceEvent.Column, (column.number << 8) | coding);
}

/** Writes all columns, and a byte with each one's coding to `codingsOut`. */
export function writeColumns(columns: u32, fields: u32, codingsOut: usize, triesEach: bool): void {
  codings = codingsOut;
  isThorough = triesEach;
  startNeighbours(columns, fields);
  for (let number: u32 = 1; number <= columns; number++) {
    indexColumn(columnAt(number));
    if (columnAt(number).entries > 1) surveyLookups(columnAt(number), columns, fields);
  }
  // Column 0 stands for no source.
  columnAt(0).state = ColumnState.Done;
  for (let number: u32 = 1; number <= columns; number++) writeColumn(columnAt(number));
}
