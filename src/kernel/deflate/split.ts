// Decides where DEFLATE blocks with matches end.

import { KIB } from '../constants';
import { log2 } from '../huffman/estimate';
import { addToCount } from '../huffman/histogram';
import { MAX_SYMBOLS } from '../huffman/regions';
import { distanceOf, lengthOfMatch, literalsOf, SEQUENCE_SIZE, sequencesEnd } from '../lz77/sequences';
import { VECTOR } from '../memory';
import { BLOCK_HISTOGRAM, STRETCH_HISTOGRAM } from './regions';
import { distanceSymbol, firstPart, lengthSymbol, SHORTEST } from './symbols';

/** So many literals in a row get blocks of their own, which can be stored and are faster to write. */
export const LONG_RUN: u32 = 16 * KIB;
/** The matches in a block that is not weighed, and in each stretch of one that is. */
const USUAL_BLOCK: usize = 8192;
const STRETCH: usize = 640;
/** About what a block's header takes, and what a stretch's own counts flatter it by. */
const BITS_PER_SPLIT: f32 = 640;

/** In a row of counts, those of the distances start here. */
export const FIRST_DISTANCE: u32 = 288;
const ROW_SIZE: usize = MAX_SYMBOLS * sizeof<u32>();

/** The sequence behind so many from `first`, or an earlier one with a long run. The last literals count as one. */
function stretchEnd(first: usize, matches: usize): usize {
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

/** The entropy of one alphabet's counts, in bits. */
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

/** The sequence behind the block that starts with `first`. With care, a stretch joins it unless its own codes would pay. */
export function blockEndFrom(start: usize, first: usize, withCare: bool): usize {
  if (!withCare) return stretchEnd(first, USUAL_BLOCK);
  memory.fill(BLOCK_HISTOGRAM, 0, ROW_SIZE);
  let blockBits: f32 = 0;
  let at = start;
  let end = first;
  do {
    const next = stretchEnd(end, STRETCH);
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
