// Counts bytes in eight lanes, by position modulo eight. Neighbouring bytes then never wait for
// each other's counter, and the lanes are the counts of the byte planes at no extra cost.

import { COUNTS_SIZE, LANES, RUNNING_LANES, VECTOR } from '../memory';

function countInLane(at: usize, lane: usize): void {
  const counter = <usize>load<u8>(at + lane) * sizeof<u32>() + RUNNING_LANES + lane * COUNTS_SIZE;
  store<u32>(counter, load<u32>(counter) + 1);
}

function countRow(at: usize): void {
  countInLane(at, 0);
  countInLane(at, 1);
  countInLane(at, 2);
  countInLane(at, 3);
  countInLane(at, 4);
  countInLane(at, 5);
  countInLane(at, 6);
  countInLane(at, 7);
}

/** Adds to `RUNNING_LANES`, with the byte at `start` in lane 0. */
export function countBytes(start: usize, end: usize): void {
  let at = start;
  for (; at + 2 * LANES <= end; at += 2 * LANES) {
    inline.always(countRow(at));
    inline.always(countRow(at + LANES));
  }
  for (; at < end; at++) {
    const lane = (at - start) % LANES;
    countInLane(at - lane, lane);
  }
}

/** Sums the lanes that make up one plane. With a stride of 1, that is all of them. */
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
