// Chooses how a column is coded: by estimates of each coding's cost, or for `best` by trying them.

import { ColumnCoding, Predictor } from '../../constants';
import { Column } from '../column';
import { costSince, markParts, Payload, rewindParts } from '../parts';
import { FULL_RATE } from '../predictors/findings';
import { estimateIndexes } from '../predictors/lookup';
import { Link } from '../predictors/sources';
import { entriesOf, writeDictionary } from './dictionary';
import { estimateDigits, estimatePredicted, NO_DIGITS, parseScaled, writeDigits } from './digits';
import { totalLength, writeText } from './text';

/** About what a byte takes in a text of numbers. */
const BITS_PER_TEXT_BYTE: f32 = 3.6;
const MIN_ENTRIES_AS_DIGITS: u32 = 12;
/** A predictor is tried if it hits so many values. */
export const MIN_RATE: u32 = FULL_RATE / 5;

/** What may serve a column. */
@unmanaged
export class Options {
  /** About the bits that it takes as digits, or `NO_DIGITS`. */
  digitBits: f32;
  /** The bits that the predictor of its numbers may save, at best. */
  bitsToSave: f32;
  numberPredictor: Predictor;
  numberLink: Link;
  lookupLink: Link;
  /** As in `Findings`. */
  previousRate: u32;
  successorRate: u32;
  // These are chosen here.
  indexPredictor: Predictor;
  hasDigitEntries: bool;
}

const OPTIONS: Options = changetype<Options>(memory.data(offsetof<Options>(), 8));

/** Options with no source. They are valid until the next call. */
export function startOptions(previousRate: u32, successorRate: u32): Options {
  memory.fill(changetype<usize>(OPTIONS), 0, offsetof<Options>());
  OPTIONS.previousRate = previousRate;
  OPTIONS.successorRate = successorRate;
  return OPTIONS;
}

/** Returns the coding that it took, which is a plainer one if the values do not suit that which was asked for. */
function writeAs(payload: Payload, column: Column, coding: ColumnCoding, options: Options): ColumnCoding {
  const parsed = coding === ColumnCoding.Digits ? parseScaled(column) : null;
  if (parsed) {
    writeDigits(payload, parsed, column, options.numberPredictor, options.numberLink);
    return ColumnCoding.Digits;
  }
  if (coding !== ColumnCoding.Text && column.entries > 0) {
    writeDictionary(payload, column, options.hasDigitEntries, options.indexPredictor, options.lookupLink);
    return ColumnCoding.Dictionary;
  }
  writeText(payload, column);
  return ColumnCoding.Text;
}

function isWorthTrying(options: Options, predictor: Predictor): bool {
  if (predictor === Predictor.Lookup) return options.lookupLink !== 0;
  if (predictor === Predictor.Previous) return options.previousRate >= MIN_RATE;
  return options.successorRate >= max(MIN_RATE, options.previousRate + (FULL_RATE - options.previousRate) / 8);
}

/** Chooses the predictor of a column's indexes, and returns about the bits that they then take. */
export function chooseIndexPredictor(column: Column, options: Options): f32 {
  options.indexPredictor = Predictor.None;
  let least = column.entries === 1 ? <f32>0 : estimateIndexes(column, Predictor.None, 0);
  for (let predictor = Predictor.Previous; predictor <= Predictor.Lookup && column.entries > 1; predictor++) {
    if (!isWorthTrying(options, predictor)) continue;
    const bits = estimateIndexes(column, predictor, options.lookupLink);
    if (bits >= least) continue;
    options.indexPredictor = predictor;
    least = bits;
  }
  return least;
}

/** Chooses the form of a dictionary's entries, and returns about the bits that they take if they are numbers. */
function chooseEntries(column: Column, options: Options): f32 {
  const entries = column.entries;
  options.hasDigitEntries = false;
  if (options.digitBits === NO_DIGITS) return 0;
  const asText = BITS_PER_TEXT_BYTE * <f32>(totalLength(entriesOf(column).list, entries) + entries);
  const asDigits = entries < MIN_ENTRIES_AS_DIGITS ? asText : estimateDigits(entriesOf(column));
  options.hasDigitEntries = asDigits < asText;
  return min(asText, asDigits);
}

function chooseByEstimates(column: Column, options: Options): ColumnCoding {
  if (column.entries === 0) return options.digitBits < NO_DIGITS ? ColumnCoding.Digits : ColumnCoding.Text;
  const dictionaryBits = chooseEntries(column, options) + chooseIndexPredictor(column, options);
  if (options.digitBits < dictionaryBits) return ColumnCoding.Digits;
  if (options.digitBits - options.bitsToSave >= dictionaryBits) return ColumnCoding.Dictionary;
  const predictedBits = estimatePredicted(column, options.numberPredictor, options.numberLink);
  return predictedBits < dictionaryBits ? ColumnCoding.Digits : ColumnCoding.Dictionary;
}

/** The size of a column in this coding, without the BWT. What it wrote is taken back. */
function tryCoding(payload: Payload, column: Column, coding: ColumnCoding, options: Options): usize {
  const start = markParts(payload);
  const valuesStart = payload.valuesSize;
  payload.mayUseBwt = false;
  const fits = writeAs(payload, column, coding, options) === coding && !payload.hasFailed;
  const size = costSince(payload, start);
  payload.mayUseBwt = true;
  rewindParts(payload, start);
  payload.valuesSize = valuesStart;
  return fits ? size : usize.MAX_VALUE;
}

function chooseByTrial(payload: Payload, column: Column, options: Options): ColumnCoding {
  chooseByEstimates(column, options);
  let best = ColumnCoding.Text;
  let bestPredictor = Predictor.None;
  let least = tryCoding(payload, column, best, options);
  for (let predictor = Predictor.None; predictor <= Predictor.Lookup && column.entries > 0; predictor++) {
    if (predictor !== Predictor.None && !isWorthTrying(options, predictor)) continue;
    options.indexPredictor = predictor;
    const size = tryCoding(payload, column, ColumnCoding.Dictionary, options);
    if (size >= least) continue;
    best = ColumnCoding.Dictionary;
    bestPredictor = predictor;
    least = size;
  }
  options.indexPredictor = bestPredictor;
  return tryCoding(payload, column, ColumnCoding.Digits, options) < least ? ColumnCoding.Digits : best;
}

/** Writes a column that has been indexed, and returns its coding. */
export function writeCheapest(payload: Payload, column: Column, options: Options, triesEach: bool): ColumnCoding {
  return writeAs(
    payload,
    column,
    triesEach ? chooseByTrial(payload, column, options) : chooseByEstimates(column, options),
    options,
  );
}
