// Counts bytes in eight lanes, by position modulo eight. Neighbouring bytes then never wait for
// each other's counter, and the lanes are the counts of the byte planes at no extra cost.

import { VECTOR } from '../memory';
import { COUNTS, COUNTS_SIZE, LANES, LANES_SIZE, RUNNING_LANES } from './regions';

const BYTES_PER_ROUND: usize = 4 * LANES;

function count(byte: usize, lane: usize): void {
  const counter = byte * sizeof<u32>() + (RUNNING_LANES + lane * COUNTS_SIZE);
  store<u32>(counter, load<u32>(counter) + 1);
}

/** Adds to `RUNNING_LANES`, with the byte at `start` in lane 0. */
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
  for (let at = roundsEnd; at < end; at++) count(load<u8>(at), (at - start) % LANES);
}

function sumOfFourLanes(at: usize): v128 {
  const low = i32x4.add(v128.load(at), v128.load(at, COUNTS_SIZE));
  return i32x4.add(low, i32x4.add(v128.load(at, COUNTS_SIZE * 2), v128.load(at, COUNTS_SIZE * 3)));
}

/** The counts of all bytes, whatever their position. */
export function sumLanes(lanes: usize, counts: usize): void {
  for (let at: usize = 0; at < COUNTS_SIZE; at += VECTOR) {
    v128.store(counts + at, i32x4.add(sumOfFourLanes(lanes + at), sumOfFourLanes(lanes + COUNTS_SIZE * 4 + at)));
  }
}

/** Fills `COUNTS`, for a caller that has no use for lanes. */
export function countPlainly(start: usize, size: u32): void {
  memory.fill(RUNNING_LANES, 0, LANES_SIZE);
  countBytes(start, start + size);
  sumLanes(RUNNING_LANES, COUNTS);
}

/** The counts of one plane. */
export function foldLanes(lanes: usize, plane: u32, stride: u32, counts: usize): void {
  memory.copy(counts, lanes + plane * COUNTS_SIZE, COUNTS_SIZE);
  for (let lane = plane + stride; lane < LANES; lane += stride) {
    const from = lanes + lane * COUNTS_SIZE;
    for (let at: usize = 0; at < COUNTS_SIZE; at += VECTOR) {
      v128.store(counts + at, i32x4.add(v128.load(counts + at), v128.load(from + at)));
    }
  }
}

export function subtractCounts(result: usize, from: usize, less: usize, size: usize): void {
  for (let at: usize = 0; at < size; at += VECTOR) {
    v128.store(result + at, i32x4.sub(v128.load(from + at), v128.load(less + at)));
  }
}

export function countOf(counts: usize, symbol: u32): u32 {
  return load<u32>(counts + symbol * sizeof<u32>());
}

export function addToCount(counts: usize, symbol: u32, amount: u32): void {
  store<u32>(counts + symbol * sizeof<u32>(), countOf(counts, symbol) + amount);
}
