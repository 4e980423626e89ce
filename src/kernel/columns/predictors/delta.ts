// Predicts each of a column's numbers: by its source's number, as an end by its start, or by its own last number with
// the same key, as where several series take turns. What is left over goes on to be coded as any numbers are.

import { Predictor } from '../../constants';
import { numberAt, setNumber } from '../codings/number-list';
import { Column } from '../column';
import { LAST_BY_KEY, PREDICTIONS, SOURCE_KEYS } from '../regions';
import { VALUE_SIZE, valueAt } from '../values';
import { indexAt } from './lookup';
import { gatherKeys, gatherValues, numberIn } from './sources';

/** From `ADVANCES`, fills `PREDICTIONS`: with the source's values, or for a lookup with the rows that predict. */
export function gatherPredictions(predictor: Predictor, source: Column, count: u32): void {
  if (predictor === Predictor.Delta) {
    gatherValues(source, count, PREDICTIONS);
    return;
  }
  gatherKeys(source, count);
  for (let row: u32 = 0; row < count; row++) store<i32>(indexAt(SOURCE_KEYS, row) * sizeof<i32>(), -1, LAST_BY_KEY);
  for (let row: u32 = 0; row < count; row++) {
    const slot = indexAt(SOURCE_KEYS, row) * sizeof<i32>();
    const last = load<i32>(slot, LAST_BY_KEY);
    store<i32>(row * VALUE_SIZE, select<i32>(row - 1, last, last < 0), PREDICTIONS);
    store<i32>(slot, row, LAST_BY_KEY);
  }
}

function predictionFor(predictor: Predictor, base: usize, row: u32): u64 {
  const gathered = valueAt(PREDICTIONS, row);
  if (predictor === Predictor.Delta) return numberIn(base, gathered);
  return row === 0 ? 0 : numberAt(gathered);
}

export function subtractPredictions(predictor: Predictor, source: Column, count: u32): void {
  const base = source.base;
  for (let row = <i32>count - 1; row >= 0; row--) setNumber(row, numberAt(row) - predictionFor(predictor, base, row));
}

export function addPredictions(predictor: Predictor, source: Column, count: u32): void {
  const base = source.base;
  for (let row: u32 = 0; row < count; row++) setNumber(row, numberAt(row) + predictionFor(predictor, base, row));
}
