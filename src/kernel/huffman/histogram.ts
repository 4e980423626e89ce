// Byte histograms, counted in eight sub-histograms by position modulo eight. Neighbouring bytes then never wait for
// each other's counter, and the sub-histograms are the histograms of the byte planes at no extra cost.

import { VECTOR } from '../memory';
import { HISTOGRAM, HISTOGRAM_SIZE, SUB_HISTOGRAM_COUNT, SUB_HISTOGRAMS, SUB_HISTOGRAMS_SIZE } from './regions';

const BYTES_PER_ROUND: usize = 4 * SUB_HISTOGRAM_COUNT;

function count(byte: usize, subHistogram: usize): void {
  const counter = byte * sizeof<u32>() + (SUB_HISTOGRAMS + subHistogram * HISTOGRAM_SIZE);
  store<u32>(counter, load<u32>(counter) + 1);
}

/** Adds to `SUB_HISTOGRAMS`, with the byte at `start` in the first sub-histogram. */
export function countBytes(start: usize, end: usize): void {
  const roundsEnd = end - ((end - start) % BYTES_PER_ROUND);
  // Written out, because only constant offsets become part of the load instructions.
  for (let at = start; at < roundsEnd; at += BYTES_PER_ROUND) {
    count(load<u8>(at, 0), 0);
    count(load<u8>(at, 1), 1);
    count(load<u8>(at, 2), 2);
    count(load<u8>(at, 3), 3);
    count(load<u8>(at, 4), 4);
    count(load<u8>(at, 5), 5);
    count(load<u8>(at, 6), 6);
    count(load<u8>(at, 7), 7);

    count(load<u8>(at, 8), 0);
    count(load<u8>(at, 9), 1);
    count(load<u8>(at, 10), 2);
    count(load<u8>(at, 11), 3);
    count(load<u8>(at, 12), 4);
    count(load<u8>(at, 13), 5);
    count(load<u8>(at, 14), 6);
    count(load<u8>(at, 15), 7);

    count(load<u8>(at, 16), 0);
    count(load<u8>(at, 17), 1);
    count(load<u8>(at, 18), 2);
    count(load<u8>(at, 19), 3);
    count(load<u8>(at, 20), 4);
    count(load<u8>(at, 21), 5);
    count(load<u8>(at, 22), 6);
    count(load<u8>(at, 23), 7);

    count(load<u8>(at, 24), 0);
    count(load<u8>(at, 25), 1);
    count(load<u8>(at, 26), 2);
    count(load<u8>(at, 27), 3);
    count(load<u8>(at, 28), 4);
    count(load<u8>(at, 29), 5);
    count(load<u8>(at, 30), 6);
    count(load<u8>(at, 31), 7);
  }
  for (let at = roundsEnd; at < end; at++) count(load<u8>(at), (at - start) % SUB_HISTOGRAM_COUNT);
}

function sumOfFour(at: usize): v128 {
  const low = i32x4.add(v128.load(at), v128.load(at, HISTOGRAM_SIZE));
  return i32x4.add(low, i32x4.add(v128.load(at, HISTOGRAM_SIZE * 2), v128.load(at, HISTOGRAM_SIZE * 3)));
}

/** The histogram of all bytes, whatever their position. */
export function mergeSubHistograms(subHistograms: usize, histogram: usize): void {
  for (let at: usize = 0; at < HISTOGRAM_SIZE; at += VECTOR) {
    v128.store(
      histogram + at,
      i32x4.add(sumOfFour(subHistograms + at), sumOfFour(subHistograms + HISTOGRAM_SIZE * 4 + at)),
    );
  }
}

/** Fills `HISTOGRAM` from the bytes. */
export function buildHistogram(start: usize, size: u32): void {
  memory.fill(SUB_HISTOGRAMS, 0, SUB_HISTOGRAMS_SIZE);
  countBytes(start, start + size);
  mergeSubHistograms(SUB_HISTOGRAMS, HISTOGRAM);
}

/** The histogram of one byte plane: the sum of the sub-histograms that lie `stride` apart. */
export function planeHistogram(subHistograms: usize, plane: u32, stride: u32, histogram: usize): void {
  memory.copy(histogram, subHistograms + plane * HISTOGRAM_SIZE, HISTOGRAM_SIZE);
  for (let subHistogram = plane + stride; subHistogram < SUB_HISTOGRAM_COUNT; subHistogram += stride) {
    const from = subHistograms + subHistogram * HISTOGRAM_SIZE;
    for (let at: usize = 0; at < HISTOGRAM_SIZE; at += VECTOR) {
      v128.store(histogram + at, i32x4.add(v128.load(histogram + at), v128.load(from + at)));
    }
  }
}

export function subtractHistograms(result: usize, from: usize, less: usize, size: usize): void {
  for (let at: usize = 0; at < size; at += VECTOR) {
    v128.store(result + at, i32x4.sub(v128.load(from + at), v128.load(less + at)));
  }
}

export function countOf(histogram: usize, symbol: u32): u32 {
  return load<u32>(histogram + symbol * sizeof<u32>());
}

export function addToCount(histogram: usize, symbol: u32, amount: u32): void {
  store<u32>(histogram + symbol * sizeof<u32>(), countOf(histogram, symbol) + amount);
}
