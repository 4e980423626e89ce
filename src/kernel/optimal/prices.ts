// The cost model of optimal parsing: the bits that literals, lengths and distances take in the Huffman codes of the
// path that was counted last.

import {
  DISTANCES,
  distanceSymbol,
  LONGEST,
  lengthExtraBits,
  lengthSymbol,
  SHORTEST,
  SYMBOLS,
} from '../deflate/symbols';
import { MAX_CANONICAL_LENGTH } from '../huffman/codes';
import { addToCount, buildHistogram, countOf } from '../huffman/histogram';
import { buildLengths, lengthOf } from '../huffman/lengths';
import { HISTOGRAM, MAX_CODE_LENGTH } from '../huffman/regions';
import { distanceCode, widthOfCode } from '../lz77/distances';
import { LONG_MATCH, MANY_LITERALS, tokenFor } from '../lz77/tokens';
import { BYTE_VALUES } from '../memory';
import {
  DISTANCE_COUNTS,
  DISTANCE_PRICES,
  LENGTH_PRICES,
  LITERAL_COUNTS,
  LITERAL_PRICES,
  ROW_SIZE,
  RUNS,
  TOKEN_COUNTS,
} from './regions';

/** Whose codes the matches are for. */
export enum Target {
  Deflate = 0,
  Huff = 1,
}

/** The price in bits of a symbol that the last path did not use. */
const UNSEEN_BITS: u32 = 11;
/** About the bits of a count that continues outside its token. */
const LONG_COUNT_BITS: u32 = 6;
/** Before any path, a length and a distance's symbol are guessed to take this much each. */
const GUESSED_BITS: u32 = 5;

/** In `.huff`, the repeat offset has a code of its own. */
export function symbolOfDistance(target: Target, distance: u32, last: u32): u32 {
  return target === Target.Deflate ? distanceSymbol(distance - 1) : distanceCode(distance, last);
}

export function clearCounts(): void {
  memory.fill(LITERAL_COUNTS, 0, 3 * ROW_SIZE);
}

/** DEFLATE has one code for literals and lengths. */
export function countMatch(target: Target, run: u32, length: u32, distance: u32, last: u32): void {
  if (target === Target.Deflate) addToCount(LITERAL_COUNTS, lengthSymbol(length - SHORTEST), 1);
  else addToCount(TOKEN_COUNTS, tokenFor(run, length - SHORTEST), 1);
  addToCount(DISTANCE_COUNTS, symbolOfDistance(target, distance, last), 1);
}

function setPrice(row: usize, index: u32, bits: u32): void {
  store<u32>(row + index * sizeof<u32>(), bits);
}

function bitsOf(histogram: usize, symbol: u32): u32 {
  return countOf(histogram, symbol) === 0 ? UNSEEN_BITS : lengthOf(symbol);
}

function priceLiterals(histogram: usize, symbols: u32, limit: u32): void {
  buildLengths(histogram, symbols, limit);
  for (let byte: u32 = 0; byte < BYTE_VALUES; byte++) setPrice(LITERAL_PRICES, byte, bitsOf(histogram, byte));
}

function priceLengths(target: Target, isGuess: bool): void {
  if (target === Target.Huff && !isGuess) buildLengths(TOKEN_COUNTS, BYTE_VALUES, MAX_CODE_LENGTH);
  for (let length = SHORTEST; length <= LONGEST; length++) {
    if (target === Target.Deflate) {
      const bits = isGuess ? GUESSED_BITS : bitsOf(LITERAL_COUNTS, lengthSymbol(length - SHORTEST));
      setPrice(LENGTH_PRICES, length, bits + lengthExtraBits(length - SHORTEST));
      continue;
    }
    for (let run: u32 = 0; run < RUNS; run++) {
      const longCounts = <u32>(run >= MANY_LITERALS) + <u32>(length >= SHORTEST + LONG_MATCH);
      const bits = isGuess ? GUESSED_BITS : bitsOf(TOKEN_COUNTS, tokenFor(run, length - SHORTEST));
      setPrice(LENGTH_PRICES + run * ROW_SIZE, length, bits + longCounts * LONG_COUNT_BITS);
    }
  }
}

function priceDistances(target: Target, isGuess: bool): void {
  const symbols = target === Target.Deflate ? DISTANCES : BYTE_VALUES;
  if (!isGuess) buildLengths(DISTANCE_COUNTS, symbols, MAX_CODE_LENGTH);
  for (let symbol: u32 = 0; symbol < symbols; symbol++) {
    const extraBits = target === Target.Deflate ? max(symbol / 2, 1) - 1 : widthOfCode(symbol);
    setPrice(DISTANCE_PRICES, symbol, (isGuess ? GUESSED_BITS : bitsOf(DISTANCE_COUNTS, symbol)) + extraBits);
  }
}

export function guessPrices(target: Target, start: usize, size: u32): void {
  buildHistogram(start, size);
  priceLiterals(HISTOGRAM, BYTE_VALUES, MAX_CODE_LENGTH);
  priceLengths(target, true);
  priceDistances(target, true);
}

export function learnPrices(target: Target): void {
  if (target === Target.Deflate) priceLiterals(LITERAL_COUNTS, SYMBOLS, MAX_CANONICAL_LENGTH);
  else priceLiterals(LITERAL_COUNTS, BYTE_VALUES, MAX_CODE_LENGTH);
  priceLengths(target, false);
  priceDistances(target, false);
}
