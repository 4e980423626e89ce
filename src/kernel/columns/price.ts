// Estimates what a text would take as columns in some syntax, in a thirtieth of the time that coding it takes.
//
// It is a rough adaptive model of the real coder, run over a few excerpts. A literal is free if it is the one that last
// followed the same column, and a value if it is its column's last. Otherwise each costs an index if it has been seen,
// and its new bytes if not. The first excerpts only teach the model, so that it prices a block's steady state and not
// the fixed costs that would swamp a sample. It knows neither LZ77 nor sources, so only a clear lead means anything.

import { KIB } from '../constants';
import { excerptStart } from '../huffman/sample';
import { assertGuards, ENCODER_GUARDS, markGuards } from './guards';
import { HISTORIES, HISTORY_COUNT, HISTORY_SIZE, SEEN_HASH_BITS, SEEN_HASHES } from './regions';
import { Table } from './table';
import { firstRow } from './tokenizers/delimited';
import { fieldAt, hashOfText, labelAt, MIXER } from './tokenizers/fields';
import { Syntax, tokenize } from './tokenizers/syntax';
import { areEqual, lengthOf, MAX_LENGTH, offsetOf } from './values';

const EXCERPTS: u32 = 6;
const UNPRICED_EXCERPTS: u32 = 2;
const MAX_EXCERPT_SIZE: u32 = 9 * KIB;
/** The excerpts together are at most this part of the text. */
const SAMPLED_SHARE: u32 = 4;

const BITS_PER_STEP: f32 = 5;
const BITS_PER_LITERAL_BYTE: f32 = 3;
const BITS_PER_NEW_VALUE: f32 = 2;
/** A digit's. Text takes about as much after LZ77. */
const BITS_PER_VALUE_BYTE: f32 = 3.3;

/** What the model remembers of a label. Labels that collide share one. */
@unmanaged
class History {
  value: u32;
  /** A hash of the literal and the label that followed it. */
  step: u32;
  entries: u32;
}

function historyOf(label: u32): History {
  return changetype<History>(HISTORIES + (label % HISTORY_COUNT) * HISTORY_SIZE);
}

/** A set of hashes that may forget. It holds this one afterwards. */
function wasSeen(hash: u64): bool {
  const at = <usize>((hash * MIXER) >> (64 - SEEN_HASH_BITS)) * sizeof<u16>();
  const mark = <u16>(hash >> 40) | 1;
  const isSeen = load<u16>(at, SEEN_HASHES) === mark;
  store<u16>(at, mark, SEEN_HASHES);
  return isSeen;
}

/** A new value costs only what follows the start that it shares with the last, as a delta or a match would. */
function priceValue(base: usize, value: u32, label: u32, history: History): f32 {
  const start = base + offsetOf(value);
  const length = lengthOf(value);
  const last = base + offsetOf(history.value);
  const most = min(length, lengthOf(history.value));
  if (length === lengthOf(history.value) && areEqual(start, last, length)) return 0;
  let shared: usize = 0;
  while (shared < most && load<u8>(start + shared) === load<u8>(last + shared)) shared++;
  const asNew = BITS_PER_NEW_VALUE + BITS_PER_VALUE_BYTE * <f32>(length - shared);
  if (wasSeen(hashOfText(start, length) - <u64>(label + 1) * MIXER)) {
    const indexBits: u32 = 32 - clz(history.entries);
    return min(asNew, <f32>indexBits);
  }
  history.entries++;
  return asNew;
}

function priceExcerpt(base: usize, start: usize, end: usize, syntax: Syntax): f32 {
  const fields = tokenize(base, start, end, syntax);
  let bits: f32 = 0;
  let literal = start;
  let last = historyOf(0);
  for (let index: u32 = 0; index < fields; index++) {
    const value = fieldAt(index);
    const label = labelAt(index);
    const literalSize = base + offsetOf(value) - literal;
    const step = hashOfText(literal, min<usize>(literalSize, MAX_LENGTH)) + label * MIXER;
    if (<u32>(step >> 32) !== last.step)
      bits += BITS_PER_STEP + (wasSeen(step) ? 0 : BITS_PER_LITERAL_BYTE * <f32>literalSize);
    last.step = <u32>(step >> 32);
    last = historyOf(label);
    bits += priceValue(base, value, label, last);
    last.value = value;
    literal += literalSize + lengthOf(value);
  }
  return bits + BITS_PER_LITERAL_BYTE * <f32>(end - literal);
}

/** In bytes. */
export function priceOf(table: Table, syntax: Syntax, lineEnd: u32): f32 {
  markGuards(ENCODER_GUARDS);
  memory.fill(HISTORIES, 0, HISTORY_COUNT * HISTORY_SIZE);
  memory.fill(SEEN_HASHES, 0, sizeof<u16>() << SEEN_HASH_BITS);
  const excerptSize = min(MAX_EXCERPT_SIZE, table.size / (SAMPLED_SHARE * EXCERPTS));
  let bits: f32 = 0;
  for (let turn: u32 = 0; turn < EXCERPTS; turn++) {
    // From the middle backwards and round, so that a header is not what the model learns from.
    const excerpt = (EXCERPTS + UNPRICED_EXCERPTS - turn) % EXCERPTS;
    const start = table.start + excerptStart(table.size, excerpt, EXCERPTS, excerptSize);
    const price = priceExcerpt(table.start, firstRow(start, start + excerptSize, lineEnd), start + excerptSize, syntax);
    if (turn >= UNPRICED_EXCERPTS) bits += price;
  }
  assertGuards(ENCODER_GUARDS);
  return ((bits / 8) * <f32>table.size) / <f32>((EXCERPTS - UNPRICED_EXCERPTS) * excerptSize);
}
