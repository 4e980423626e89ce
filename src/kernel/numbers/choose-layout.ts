// A greedy search for a block's layout, on a sample of it. `strides.ts` proposes sizes for the record and the row. For
// each record size it chooses the word size, and then one at a time the delta strides that lower the byte planes'
// entropy.

import { LayoutField, MAX_STRIDES } from '../constants';
import { isWordSize, MAX_WORD_SIZE } from './delta';
import { addStride, field, setField } from './layout';
import { LAYOUT } from './regions';
import { bitsInDeltas, entropyOfPlanes, planSample } from './sample';
import { findRowSize, RecordGuess } from './strides';

/** Another delta pass costs time, so it must save this share of the size. */
const WORTH_A_PASS: f32 = 0.01;
/**
 * More planes lower the estimate by chance, since each gets less of the sample. Unless a stride speaks for them, they
 * must save this share.
 */
const WORTH_MORE_PLANES: f32 = 0.04;
/** The most channels that are tried, which is a pixel's. */
const MAX_CHANNELS: u32 = 4;

function setWords(wordSize: u32, isBigEndian: u32, phase: u32): void {
  setField(LayoutField.WordSize, wordSize);
  setField(LayoutField.IsBigEndian, isBigEndian);
  setField(LayoutField.Phase, phase);
}

/** Sets the byte order and the phase at which words of this size have the fewest bits in their deltas. */
function alignWords(wordSize: u32): void {
  let fewest = u32.MAX_VALUE;
  let best = v128.load(LAYOUT);
  for (let isBigEndian: u32 = 0; isBigEndian <= <u32>(wordSize > 1); isBigEndian++) {
    for (let phase: u32 = 0; phase < wordSize; phase++) {
      setWords(wordSize, isBigEndian, phase);
      const bits = bitsInDeltas();
      if (bits >= fewest) continue;
      fewest = bits;
      best = v128.load(LAYOUT);
    }
  }
  v128.store(LAYOUT, best);
}

/** Sets the words whose deltas of this order, from record to record, have the lowest entropy. */
function chooseWords(recordSize: u32, order: u32): void {
  let fewest = f32.MAX_VALUE;
  let best = v128.load(LAYOUT);
  setField(LayoutField.StrideCount, 0);
  for (let count: u32 = 0; count < order; count++) addStride(recordSize);
  for (let wordSize: u32 = 1; wordSize <= MAX_WORD_SIZE; wordSize++) {
    if (!isWordSize(wordSize) || recordSize % wordSize !== 0) continue;
    alignWords(wordSize);
    let bits = entropyOfPlanes();
    // A word that spans channels would hide how alike they are.
    if (wordSize < recordSize && recordSize <= MAX_CHANNELS * wordSize) {
      addStride(wordSize);
      bits = min(bits, entropyOfPlanes());
      setField(LayoutField.StrideCount, order);
    }
    // In a tie the wider word wins, since it is ready for carries that the sample lacks.
    if (bits > fewest) continue;
    fewest = bits;
    best = v128.load(LAYOUT);
  }
  v128.store(LAYOUT, best);
}

/** How many of the strides that were chosen last are a record's. */
let recordOrder: u32 = 0;

/** Adds strides of a record, a word or a row while one lowers the estimate. Returns that. */
function chooseStrides(recordSize: u32, rowSize: u32): f32 {
  const wordSize = field(LayoutField.WordSize);
  let mayTakeRow = rowSize > 0 && rowSize % wordSize === 0;
  recordOrder = 0;
  setField(LayoutField.StrideCount, 0);
  let bits = entropyOfPlanes();

  for (let count: u32 = 0; count < <u32>MAX_STRIDES; count++) {
    let chosen: u32 = 0;
    let fewest = bits * (1 - WORTH_A_PASS);
    for (let choice = 0; choice < 3; choice++) {
      if ((choice === 1 && wordSize === recordSize) || (choice === 2 && !mayTakeRow)) continue;
      const stride = choice === 0 ? recordSize : choice === 1 ? wordSize : rowSize;
      addStride(stride);
      const estimate = entropyOfPlanes();
      setField(LayoutField.StrideCount, count);
      if (estimate >= fewest) continue;
      fewest = estimate;
      chosen = stride;
    }
    if (chosen === 0) break;
    addStride(chosen);
    bits = fewest;
    recordOrder += <u32>(chosen === recordSize);
    mayTakeRow = mayTakeRow && chosen !== rowSize;
  }
  return bits;
}

/** Sets the best layout for records of this length, and returns its bits for each byte. */
function layOut(recordSize: u32, rowSize: u32): f32 {
  setField(LayoutField.RecordSize, recordSize);
  chooseWords(recordSize, 1);
  const bits = chooseStrides(recordSize, rowSize);
  if (field(LayoutField.StrideCount) === 0) setWords(1, 0, 0);
  if (recordOrder < 2) return bits;
  // A smooth curve changes too fast for its first deltas to show where its words are.
  chooseWords(recordSize, 2);
  return chooseStrides(recordSize, rowSize);
}

/** Sets the layout, and returns about the size that its planes would take, or `size` if records hold no promise. */
export function chooseLayout(start: usize, size: u32, guess: RecordGuess): u32 {
  const shortest = guess.shortest;
  const rowSize = findRowSize(start, size, guess);
  // Channels that resemble each other pass for records, so a longer record is tried too.
  const longer = guess.likeliest > shortest || shortest > MAX_WORD_SIZE / 2 ? guess.likeliest : 2 * shortest;
  planSample(start, size, longer, rowSize);

  let bits = layOut(shortest, rowSize);
  if (longer > shortest) {
    const first = v128.load(LAYOUT);
    const longerBits = layOut(longer, rowSize);
    const margin = longer === guess.likeliest ? WORTH_A_PASS : WORTH_MORE_PLANES;
    if (longerBits < bits * (1 - margin)) bits = longerBits;
    else v128.store(LAYOUT, first);
  }
  const changesNothing = field(LayoutField.RecordSize) === 1 && field(LayoutField.StrideCount) === 0;
  return changesNothing || bits > 8 * (1 - WORTH_A_PASS) ? size : <u32>((bits / 8) * <f32>size);
}
