// Entropy estimates: the size that a histogram's bytes would take Huffman-coded, without building the code.
// WebAssembly's floats give the same result on every machine, so the choices made from these do too.

import { VECTOR } from '../memory';
import { HISTOGRAM_SIZE } from './regions';

const TABLE_BITS_PER_SYMBOL: f32 = 3;
const MANTISSA_BITS = 23;
const EXPONENT_BIAS = 127;

/** The base-2 logarithm to about 0.001: the exponent, plus a cubic in the mantissa. */
export function log2(values: v128): v128 {
  const exponent = i32x4.sub(i32x4.shr_u(values, MANTISSA_BITS), i32x4.splat(EXPONENT_BIAS));
  const mantissa = v128.and(values, i32x4.splat((1 << MANTISSA_BITS) - 1));
  const x = f32x4.mul(f32x4.convert_i32x4_s(mantissa), f32x4.splat(1.0 / <f32>(1 << MANTISSA_BITS)));
  const inner = f32x4.add(f32x4.mul(x, f32x4.splat(0.1564)), f32x4.splat(-0.5773));
  const curve = f32x4.mul(x, f32x4.add(f32x4.mul(x, inner), f32x4.splat(1.4209)));
  return f32x4.add(f32x4.convert_i32x4_s(exponent), curve);
}

function total(values: v128): f32 {
  const low = f32x4.extract_lane(values, 0) + f32x4.extract_lane(values, 1);
  return low + f32x4.extract_lane(values, 2) + f32x4.extract_lane(values, 3);
}

/** How many different bytes the last sum met. */
let symbolCount: f32 = 0;

/**
 * The bits of `size` bytes with this histogram, if each takes what its share implies but at least `fewest`. A code
 * takes a whole bit.
 */
function sumBits(histogram: usize, size: u32, fewest: f32): f32 {
  const logSize = log2(f32x4.splat(<f32>size));
  let payload = f32x4.splat(0);
  let symbols = f32x4.splat(0);
  // Text leaves the upper half empty.
  let end = HISTOGRAM_SIZE;
  while (end > VECTOR && !v128.any_true(v128.load(histogram + end - VECTOR))) end -= VECTOR;

  let at: usize = 0;
  do {
    const count = f32x4.convert_i32x4_s(v128.load(histogram + at));
    const bits = f32x4.pmax(f32x4.splat(fewest), f32x4.sub(logSize, log2(count)));
    payload = f32x4.add(payload, f32x4.mul(count, bits));
    symbols = f32x4.add(symbols, f32x4.pmin(f32x4.splat(1), count));
    at += VECTOR;
  } while (at < end);
  symbolCount = total(symbols);
  return total(payload);
}

/** The bits that `size` bytes with this histogram take in their cheapest coding, table included. */
export function estimateBits(histogram: usize, size: u32): f32 {
  const bits = sumBits(histogram, size, 1);
  return symbolCount <= 1 ? 8 : min<f32>(bits + symbolCount * TABLE_BITS_PER_SYMBOL, <f32>size * 8);
}

/** The fewest bits that bytes like this sample take in any Huffman code, with no table. */
export function leastBits(histogram: usize, size: u32): f32 {
  const bits = sumBits(histogram, size, 1);
  return symbolCount <= 1 ? 0 : bits + (symbolCount - 1) / 2;
}

/**
 * The entropy in bits of the data that this histogram samples. The sample's own falls short by about its number of
 * symbols.
 */
export function entropyBits(histogram: usize, size: u32): f32 {
  return min<f32>(sumBits(histogram, size, 0) + symbolCount - 1, <f32>size * 8);
}
