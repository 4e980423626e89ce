// Byte planes, or Blosc's shuffle: with a stride of s, plane p is the bytes at p, p + s, p + 2s and so on. In an array
// of numbers the planes differ sharply, and each gets its own coding.

import { loadU24 } from '../bits/reader';
import { storeU24 } from '../bits/writer';
import { BlockKind } from '../constants';
import { estimateBits } from '../huffman/estimate';
import { planeHistogram } from '../huffman/histogram';
import { HISTOGRAM, SUB_HISTOGRAM_COUNT } from '../huffman/regions';
import { VECTOR } from '../memory';
import { unzip, zip } from '../numbers/interleave';
import { BLOCK_HISTOGRAMS, PLANE_ADDRESSES, PLANES, SPARE_PLANES } from './regions';
import { decodeSimple, encodeUnlessNoise, kindOfSimple, WORTHWHILE } from './simple';

/** A plane's kind, then the size of its payload. */
const PLANE_HEADER_SIZE: u32 = 4;

export function planeSize(size: u32, plane: u32, stride: u32): u32 {
  return (size + stride - 1 - plane) / stride;
}

/** The distance between planes in a scratch region. It absorbs the overshoot of whole vectors. */
function bufferSize(size: u32, stride: u32): usize {
  return (size / stride + 4 * VECTOR) & ~(VECTOR - 1);
}

function addressOf(plane: u32): usize {
  return load<u32>(plane * sizeof<u32>(), PLANE_ADDRESSES);
}

function setAddress(plane: u32, address: usize): void {
  store<u32>(plane * sizeof<u32>(), <u32>address, PLANE_ADDRESSES);
}

/** Successive strides take turns in the two scratch regions. */
function bufferFor(size: u32, plane: u32, stride: u32): usize {
  return (stride === 4 ? SPARE_PLANES : PLANES) + plane * bufferSize(size, stride);
}

function estimatePlanes(size: u32, stride: u32): f32 {
  let bits: f32 = 0;
  for (let plane: u32 = 0; plane < stride; plane++) {
    planeHistogram(BLOCK_HISTOGRAMS, plane, stride, HISTOGRAM);
    bits += estimateBits(HISTOGRAM, planeSize(size, plane, stride)) + <f32>(PLANE_HEADER_SIZE * 8);
  }
  return bits;
}

/** The best stride for the block counted in `BLOCK_HISTOGRAMS`. A stride of 1 means no planes. */
export function chooseStride(size: u32): u32 {
  const margin = <f32>(size * 8) / <f32>WORTHWHILE;
  let best: u32 = 1;
  let bestBits = estimatePlanes(size, 1);
  for (let stride: u32 = 2; stride <= SUB_HISTOGRAM_COUNT && stride <= size; stride *= 2) {
    const bits = estimatePlanes(size, stride);
    if (bits + margin < bestBits) {
      best = stride;
      bestBits = bits;
    }
  }
  return best;
}

/** Returns the payload's size, which may exceed `size`. */
export function encodePlanes(start: usize, size: u32, stride: u32, out: usize): u32 {
  setAddress(0, start);
  for (let half: u32 = 1; half < stride; half *= 2) {
    for (let plane: u32 = 0; plane < half; plane++) {
      const even = bufferFor(size, plane, 2 * half);
      const odd = bufferFor(size, plane + half, 2 * half);
      unzip(addressOf(plane), even, odd, planeSize(size, plane, 2 * half));
      setAddress(plane, even);
      setAddress(plane + half, odd);
    }
  }

  store<u8>(out, <u8>stride);
  let at = out + 1;
  for (let plane: u32 = 0; plane < stride; plane++) {
    const count = planeSize(size, plane, stride);
    planeHistogram(BLOCK_HISTOGRAMS, plane, stride, HISTOGRAM);
    const payloadSize = encodeUnlessNoise(addressOf(plane), count, at + PLANE_HEADER_SIZE);
    store<u8>(at, <u8>kindOfSimple(payloadSize, count));
    storeU24(at + 1, payloadSize);
    at += PLANE_HEADER_SIZE + payloadSize;
  }
  return <u32>(at - out);
}

export function decodePlanes(start: usize, end: usize, out: usize, size: u32): bool {
  const stride: u32 = load<u8>(start);
  if (stride !== 2 && stride !== 4 && stride !== 8) return false;

  let at = start + 1;
  for (let plane: u32 = 0; plane < stride; plane++) {
    const kind: BlockKind = load<u8>(at);
    const payload = at + PLANE_HEADER_SIZE;
    at = payload + loadU24(at + 1);
    if (at > end) return false;

    const count = planeSize(size, plane, stride);
    const isReadInPlace = kind === BlockKind.Stored && at - payload === count;
    setAddress(plane, isReadInPlace ? payload : bufferFor(size, plane, stride));
    if (!isReadInPlace && !decodeSimple(kind, payload, at, addressOf(plane), count)) return false;
  }
  if (at !== end) return false;

  for (let half = stride / 2; half > 0; half /= 2) {
    for (let plane: u32 = 0; plane < half; plane++) {
      const woven = half === 1 ? out : bufferFor(size, plane, half);
      zip(addressOf(plane), addressOf(plane + half), woven, planeSize(size, plane, 2 * half));
      setAddress(plane, woven);
    }
  }
  return true;
}
