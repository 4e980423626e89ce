// Greedy block splitting for DEFLATE blocks with matches, by the entropy of their symbols.

import { KIB } from '../constants';
import { log2 } from '../huffman/estimate';
import { addToCount } from '../huffman/histogram';
import { MAX_SYMBOLS } from '../huffman/regions';
import { distanceOf, lengthOfMatch, literalsOf, SEQUENCE_SIZE } from '../lz77/sequences';
import { VECTOR } from '../memory';
import { BLOCK_HISTOGRAM, STRETCH_HISTOGRAM } from './regions';
import { distanceSymbol, firstPart, lengthSymbol, SHORTEST } from './symbols';

/** A run of this many literals gets blocks of its own, which can be stored and are faster to write. */
export const LONG_RUN: u32 = 16 * KIB;
/** The matches in a block of fixed length, and in each stretch by which a block grows when it is split with care. */
const USUAL_BLOCK: usize = 8192;
const STRETCH: usize = 640;
/** About the bits of a block's header, plus those by which a stretch's own histogram underestimates it. */
const BITS_PER_SPLIT: f32 = 640;

/** In a histogram of both alphabets, the distance symbols start here. */
export const FIRST_DISTANCE: u32 = 288;
const ROW_SIZE: usize = MAX_SYMBOLS * sizeof<u32>();

/**
 * The end of `matches` sequences from `first`, or the first with a long literal run. The last literals count as one.
 */
function stretchEnd(first: usize, sequencesEnd: usize, matches: usize): usize {
  const limit = min(sequencesEnd, first + matches * SEQUENCE_SIZE);
  let next = first + SEQUENCE_SIZE;
  while (next <= limit && literalsOf(next) < LONG_RUN) next += SEQUENCE_SIZE;
  return next;
}

/** Fills `STRETCH_HISTOGRAM`, and returns the end of the bytes. */
function countStretch(start: usize, first: usize, end: usize): usize {
  memory.fill(STRETCH_HISTOGRAM, 0, ROW_SIZE);
  let at = start;
  for (let sequence = first; sequence < end; sequence += SEQUENCE_SIZE) {
    for (const literalsEnd = at + literalsOf(sequence); at < literalsEnd; at++)
      addToCount(STRETCH_HISTOGRAM, load<u8>(at), 1);
    const length = lengthOfMatch(sequence);
    if (length === 0) continue;
    addToCount(STRETCH_HISTOGRAM, inline.always(lengthSymbol(firstPart(length) - SHORTEST)), 1);
    addToCount(STRETCH_HISTOGRAM, FIRST_DISTANCE + inline.always(distanceSymbol(distanceOf(sequence) - 1)), 1);
    at += length;
  }
  return at;
}

function sumOf(lanes: v128): f32 {
  return (
    f32x4.extract_lane(lanes, 0) +
    f32x4.extract_lane(lanes, 1) +
    f32x4.extract_lane(lanes, 2) +
    f32x4.extract_lane(lanes, 3)
  );
}

/** The entropy of one alphabet's histogram, in bits. */
function bitsOfAlphabet(counts: usize, end: usize): f32 {
  let total = f32x4.splat(0);
  let weighted = f32x4.splat(0);
  for (let at = counts; at < end; at += VECTOR) {
    const count = f32x4.convert_i32x4_s(v128.load(at));
    total = f32x4.add(total, count);
    weighted = f32x4.add(weighted, f32x4.mul(count, log2(count)));
  }
  const size = sumOf(total);
  return size * f32x4.extract_lane(log2(f32x4.splat(size)), 0) - sumOf(weighted);
}

function bitsOfRow(row: usize): f32 {
  const distances = row + FIRST_DISTANCE * sizeof<u32>();
  return bitsOfAlphabet(row, distances) + bitsOfAlphabet(distances, row + ROW_SIZE);
}

/**
 * The end of the sequences in the block that starts at `first`. With care, a stretch joins it unless its own codes
 * would pay.
 */
export function blockEndFrom(start: usize, first: usize, sequencesEnd: usize, withCare: bool): usize {
  if (!withCare) return stretchEnd(first, sequencesEnd, USUAL_BLOCK);
  memory.fill(BLOCK_HISTOGRAM, 0, ROW_SIZE);
  let blockBits: f32 = 0;
  let at = start;
  let end = first;
  do {
    const next = stretchEnd(end, sequencesEnd, STRETCH);
    at = countStretch(at, end, next);
    for (let offset: usize = 0; offset < ROW_SIZE; offset += VECTOR) {
      v128.store(
        offset,
        i32x4.add(v128.load(offset, BLOCK_HISTOGRAM), v128.load(offset, STRETCH_HISTOGRAM)),
        BLOCK_HISTOGRAM,
      );
    }
    const joinedBits = bitsOfRow(BLOCK_HISTOGRAM);
    if (blockBits + bitsOfRow(STRETCH_HISTOGRAM) + BITS_PER_SPLIT < joinedBits) break;
    blockBits = joinedBits;
    end = next;
  } while (end <= sequencesEnd && literalsOf(end) < LONG_RUN);
  return end;
}
