// Delta and zigzag coding of words of 1, 2, 3, 4 or 8 bytes in either byte order, a vector at a time.
//
// One shuffle widens a vector's words into lanes, low byte first, and another narrows them back. So the
// arithmetic knows only lanes, and every pass takes and gives bytes in the file's own order. A pass must
// not write where it reads, and it writes up to a vector past the end.

import { patternOf } from '../bits/patterns';
import { VECTOR } from '../memory';
import { NARROWING, WIDENING } from './regions';

export const MAX_WORD_SIZE: u32 = 8;

const NO_BYTE: u8 = 0xff;

let wordSize: usize = 1;
let laneSize: usize = 1;

export function isWordSize(size: u32): bool {
  return (size >= 1 && size <= 4) || size === MAX_WORD_SIZE;
}

/** Sets the words for the passes that follow. */
export function useWords(size: u32, isBigEndian: bool): void {
  wordSize = size;
  laneSize = size === 3 ? 4 : size;
  v128.store(WIDENING, i8x16.splat(NO_BYTE));
  for (let lane: usize = 0, word: usize = 0; lane < VECTOR; lane += laneSize, word += size) {
    for (let position: usize = 0; position < size; position++) {
      const byte = word + (isBigEndian ? size - 1 - position : position);
      store<u8>(lane + position, <u8>byte, WIDENING);
      store<u8>(byte, <u8>(lane + position), NARROWING);
    }
  }
}

/** The bytes that a vector of lanes stands for. */
function stepSize(): usize {
  return (VECTOR / laneSize) * wordSize;
}

/** The shuffle for the earlier word. With no stride, it makes zeros. */
function earlierWords(stride: usize): v128 {
  return stride === 0 ? i8x16.splat(NO_BYTE) : v128.load(WIDENING);
}

/** Deltas of 0, -1, 1, -2, 2 become 0, 1, 2, 3, 4, so that the high bytes of small ones are zero. */
function zigzag<Lane>(words: v128, padding: i32): v128 {
  const isNegative = v128.lt<Lane>(v128.shl<Lane>(words, padding), i8x16.splat(0));
  return v128.xor(v128.add<Lane>(words, words), isNegative);
}

function unzigzag<Lane, Unsigned>(words: v128): v128 {
  return v128.xor(v128.shr<Unsigned>(words, 1), v128.neg<Lane>(v128.and(words, v128.splat<Lane>(1))));
}

function subtractLanes<Lane>(from: usize, out: usize, size: usize, stride: usize, zigzags: bool): void {
  const widening = v128.load(WIDENING);
  const narrowing = v128.load(NARROWING);
  const earlier = earlierWords(stride);
  const padding = sizeof<Lane>() === 4 ? 8 * <i32>(laneSize - wordSize) : 0;
  for (let at: usize = 0, step = stepSize(); at < size; at += step) {
    const before = i8x16.swizzle(v128.load(from + at - stride), earlier);
    let words = v128.sub<Lane>(i8x16.swizzle(v128.load(from + at), widening), before);
    if (zigzags) words = zigzag<Lane>(words, padding);
    v128.store(out + at, i8x16.swizzle(words, narrowing));
  }
}

/** Takes from each word the one `stride` bytes before it, which may lie before `from`. Zero takes nothing. */
export function subtract(from: usize, out: usize, size: usize, stride: usize, zigzags: bool): void {
  if (laneSize === 1) subtractLanes<i8>(from, out, size, stride, zigzags);
  else if (laneSize === 2) subtractLanes<i16>(from, out, size, stride, zigzags);
  else if (laneSize === 4) subtractLanes<i32>(from, out, size, stride, zigzags);
  else subtractLanes<i64>(from, out, size, stride, zigzags);
}

function loadWords<Lane, Unsigned>(at: usize, widening: v128, unzigzags: bool): v128 {
  const words = i8x16.swizzle(v128.load(at), widening);
  return unzigzags ? unzigzag<Lane, Unsigned>(words) : words;
}

/** The earlier words lie in vectors that have been written already. */
function addFar<Lane, Unsigned>(from: usize, out: usize, size: usize, stride: usize, unzigzags: bool): void {
  const widening = v128.load(WIDENING);
  const narrowing = v128.load(NARROWING);
  const earlier = earlierWords(stride);
  for (let at: usize = 0, step = stepSize(); at < size; at += step) {
    const words = inline.always(loadWords<Lane, Unsigned>(from + at, widening, unzigzags));
    const sums = v128.add<Lane>(words, i8x16.swizzle(v128.load(out + at - stride), earlier));
    v128.store(out + at, i8x16.swizzle(sums, narrowing));
  }
}

/** The shuffle that moves every byte up by `count`, with zeros coming in. */
function shiftUp(count: usize): v128 {
  return i8x16.sub(i8x16(0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15), i8x16.splat(<i8>min(count, VECTOR)));
}

/** The earlier words lie in the same vector, which doubling shifts sum up, and at the end of the one before. */
function addNear<Lane, Unsigned>(from: usize, out: usize, size: usize, stride: usize, unzigzags: bool): void {
  const gap = (stride / wordSize) * laneSize;
  const widening = v128.load(WIDENING);
  const narrowing = v128.load(NARROWING);
  const carrying = i8x16.add(patternOf(gap), i8x16.splat(<i8>(VECTOR - gap)));
  const once = shiftUp(gap);
  const twice = shiftUp(2 * gap);
  const fourTimes = shiftUp(4 * gap);
  const eightTimes = shiftUp(8 * gap);
  let before = i8x16.splat(0);
  for (let at: usize = 0, step = stepSize(); at < size; at += step) {
    let sums = inline.always(loadWords<Lane, Unsigned>(from + at, widening, unzigzags));
    sums = v128.add<Lane>(sums, i8x16.swizzle(sums, once));
    if (sizeof<Lane>() < 8) sums = v128.add<Lane>(sums, i8x16.swizzle(sums, twice));
    if (sizeof<Lane>() < 4) sums = v128.add<Lane>(sums, i8x16.swizzle(sums, fourTimes));
    if (sizeof<Lane>() < 2) sums = v128.add<Lane>(sums, i8x16.swizzle(sums, eightTimes));
    before = v128.add<Lane>(sums, i8x16.swizzle(before, carrying));
    v128.store(out + at, i8x16.swizzle(before, narrowing));
  }
}

function addLanes<Lane, Unsigned>(from: usize, out: usize, size: usize, stride: usize, unzigzags: bool): void {
  if (stride < stepSize()) {
    addNear<Lane, Unsigned>(from, out, size, stride, unzigzags);
    return;
  }
  const head = min(stride, size);
  addFar<Lane, Unsigned>(from, out, head, 0, unzigzags);
  if (head < size) addFar<Lane, Unsigned>(from + head, out + head, size - head, stride, unzigzags);
}

/** Turns deltas back into words. Those before the start count as zero. */
export function decodeDeltas(from: usize, out: usize, size: usize, stride: usize, unzigzags: bool): void {
  if (laneSize === 1) addLanes<i8, u8>(from, out, size, stride, unzigzags);
  else if (laneSize === 2) addLanes<i16, u16>(from, out, size, stride, unzigzags);
  else if (laneSize === 4) addLanes<i32, u32>(from, out, size, stride, unzigzags);
  else addLanes<i64, u64>(from, out, size, stride, unzigzags);
}

/** The inverse of `decodeDeltas`. */
export function encodeDeltas(from: usize, out: usize, size: usize, stride: usize, zigzags: bool): void {
  const head = min(stride, size);
  subtract(from, out, head, 0, zigzags);
  if (head < size) subtract(from + head, out + head, size - head, stride, zigzags);
}
