// A column as masks and whole numbers. That is exact for integers, decimals, signs, leading zeros, dates and
// addresses, and never meets a float.

import { Predictor } from '../../constants';
import { VECTOR } from '../../memory';
import { findByte } from '../bitmasks';
import { Column } from '../column';
import { estimatePlane } from '../estimate';
import { failUnless, Payload, readCount, readPart, writeCount, writePart } from '../parts';
import { addPredictions, gatherPredictions, subtractPredictions } from '../predictors/delta';
import { align, Link, readSource, sourceOf, writeSource } from '../predictors/sources';
import {
  ADVANCES,
  HAVE_DIGITS,
  MASK_INDEXES,
  MASK_LIST,
  MAX_MASKS,
  NUMBERED_VALUES,
  SAMPLE_LIST,
  SCALES,
  TEXT,
} from '../regions';
import { firstBytes, splat, VALUE_SIZE, Values, valueAt, valuesBeside } from '../values';
import { MAX_DIGITS, ParsedNumbers, parseNumbers, takesNumber } from './format-masks';
import { estimateNumbers, probeNumbers, readNumbers, writeNumbers } from './numbers';
import { preparePrinter, printValues } from './print';
import { chooseScales, scaleDown, scaleUp } from './scales';
import { addValues, readText, totalLength, writeTerminated } from './text';

/** The sample is two excerpts of this many values. */
const EXCERPT_SIZE: u32 = 128;
/** Digits need a number in at least one value of so many, and so many values for each shape. */
const MAX_VALUES_PER_NUMBER: u32 = 8;
const MIN_VALUES_PER_SHAPE: u32 = 6;
const BITS_PER_MASK_BYTE: f32 = 5;
/** A prediction or a scale is kept if it takes so many bits off a number. */
const MIN_BITS_SAVED: f32 = 0.5;

/** The cost of values that are not of a few shapes with digits. */
export const NO_DIGITS: f32 = f32.MAX_VALUE;

/** About the bits that the values take as digits, or `NO_DIGITS`. */
export function estimateDigits(values: Values): f32 {
  const list = values.list;
  const count = values.count;
  const sampled = min(count, 2 * EXCERPT_SIZE);
  const skipped = (count - sampled) / 3;
  memory.copy(SAMPLE_LIST, list + skipped * VALUE_SIZE, (sampled / 2) * VALUE_SIZE);
  const rest = sampled - sampled / 2;
  memory.copy(
    SAMPLE_LIST + (sampled / 2) * VALUE_SIZE,
    list + (count - rest - skipped) * VALUE_SIZE,
    rest * VALUE_SIZE,
  );

  const parsed = parseScaled(valuesBeside(values, SAMPLE_LIST, sampled), 2 + sampled / MIN_VALUES_PER_SHAPE);
  if (!parsed || parsed.numberCount * MAX_VALUES_PER_NUMBER < sampled) return NO_DIGITS;
  const bits = estimateNumbers(parsed.numberCount, false) + estimatePlane(MASK_INDEXES, sampled, 1);
  return (bits * <f32>count) / <f32>sampled + BITS_PER_MASK_BYTE * <f32>(parsed.masksEnd - TEXT);
}

/** Parses the values, and brings their numbers to one scale where that pays. Null, if they have no numbers. */
export function parseScaled(values: Values, mostShapes: u32 = MAX_MASKS): ParsedNumbers | null {
  const count = values.count;
  const parsed = parseNumbers(values, mostShapes);
  if (!parsed || parsed.numberCount === 0) return null;
  if (chooseScales(parsed, count)) {
    const toBeat = probeNumbers(parsed.numberCount) - MIN_BITS_SAVED;
    if (!scaleUp(count)) parseNumbers(values, mostShapes);
    else if (probeNumbers(parsed.numberCount) < toBeat) return parsed;
    else scaleDown(count);
  }
  memory.fill(SCALES, 0, parsed.maskCount);
  return parsed;
}

/** Lists the values that have a number at `out`. */
function listNumbered(list: usize, count: u32, out: usize): usize {
  for (let row: u32 = 0, at = out; row < count; row++) {
    store<u32>(at, valueAt(list, row));
    at += <usize>takesNumber(load<u8>(row, MASK_INDEXES)) * VALUE_SIZE;
  }
  return out;
}

/** Leaves what the prediction misses in place of the numbers, if that is less. */
function predict(values: Values, numbers: u32, predictor: Predictor, link: Link): bool {
  const toBeat = probeNumbers(numbers) - MIN_BITS_SAVED;
  align(
    numbers === values.count ? values.list : listNumbered(values.list, values.count, NUMBERED_VALUES),
    numbers,
    link,
  );
  gatherPredictions(predictor, sourceOf(link), numbers);
  subtractPredictions(predictor, sourceOf(link), numbers);
  if (probeNumbers(numbers) < toBeat) return true;
  addPredictions(predictor, sourceOf(link), numbers);
  return false;
}

/** Like `estimateDigits` with a predictor. It is slower, because a prediction cannot be made from a sample. */
export function estimatePredicted(values: Values, predictor: Predictor, link: Link): f32 {
  const parsed = parseScaled(values);
  if (!parsed || !predict(values, parsed.numberCount, predictor, link)) return NO_DIGITS;
  const advanceBits = estimatePlane(ADVANCES, parsed.numberCount, 1);
  return estimateNumbers(parsed.numberCount, true) + estimatePlane(MASK_INDEXES, values.count, 1) + advanceBits;
}

/** Sends the values that `parseScaled` has just taken apart. */
export function writeDigits(
  payload: Payload,
  parsed: ParsedNumbers,
  values: Values,
  predictor: Predictor,
  link: Link,
): void {
  const numbers = parsed.numberCount;
  const isPredicted = predictor !== Predictor.None && predict(values, numbers, predictor, link);
  addValues(payload, totalLength(values.list, values.count));
  writeTerminated(payload, parsed.masksEnd);
  writePart(payload, MASK_INDEXES, values.count, false);
  writePart(payload, SCALES, parsed.maskCount, true);
  writeCount(payload, isPredicted ? predictor : Predictor.None);
  if (isPredicted) writeSource(payload, link, numbers);
  writeNumbers(payload, numbers, isPredicted);
}

function largestByte(start: usize, count: u32): u32 {
  let largest = i8x16.splat(0);
  for (let at: usize = 0; at < count; at += VECTOR) {
    largest = i8x16.max_u(largest, v128.and(v128.load(start + at), firstBytes(min(count - at, VECTOR))));
  }
  let byte: u32 = 0;
  while (v128.any_true(i8x16.sub_sat_u(largest, splat(byte)))) byte++;
  return byte;
}

/** How many of the values take a number. */
function countNumbers(count: u32, masks: u32): u32 {
  if (findByte(HAVE_DIGITS, HAVE_DIGITS + masks, splat(0)) === HAVE_DIGITS + masks) return count;
  let numbers: u32 = 0;
  for (let row: u32 = 0; row < count; row++) numbers += <u32>takesNumber(load<u8>(row, MASK_INDEXES));
  return numbers;
}

/** The values are the column's, or the entries of its dictionary. */
export function readDigits(payload: Payload, column: Column, list: usize, count: u32): void {
  const masks = readText(payload, MASK_LIST, min(count, MAX_MASKS), column.terminator);
  for (let index: u32 = 0; index < masks; index++) preparePrinter(index, valueAt(MASK_LIST, index));
  readPart(payload, MASK_INDEXES, count);
  if (payload.isVersion4) readPart(payload, SCALES, masks);
  const largestScale: u32 = payload.isVersion4 ? largestByte(SCALES, masks) : 0;
  if (!failUnless(payload, largestByte(MASK_INDEXES, count) < masks && largestScale < MAX_DIGITS)) return;

  const numbers = countNumbers(count, masks);
  const predictor: Predictor = payload.isVersion4 ? readCount(payload, Predictor.Delta) : Predictor.None;
  const isPredicted = predictor !== Predictor.None && failUnless(payload, predictor >= Predictor.Lookup);
  const source = isPredicted ? readSource(payload, column, predictor, numbers) : column;
  readNumbers(payload, numbers, isPredicted);
  if (payload.hasFailed) return;
  if (isPredicted) {
    gatherPredictions(predictor, source, numbers);
    addPredictions(predictor, source, numbers);
  }
  if (largestScale > 0) scaleDown(count);
  printValues(payload, list, count);
}
