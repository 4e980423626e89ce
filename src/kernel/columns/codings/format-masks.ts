// Splits each value into a format mask and an integer, much as a spreadsheet's number format does. A format mask is the
// value with its digits blanked: `0` stands for one digit, and a leading `1` for as many as the number still has. So
// `-12.50` is `-1.00` and 1250, and `007` is `000` and 7. Only the last 16 digits within the last 32 bytes count.
//
//     value                   mask                    number
//     7, 12, 1041             1                       7, 12, 1041
//     0.5, 12.5               1.0                     5, 125
//     09:30:05                00:00:00                93005
//     /o/1041.pdf             /o/1.pdf                1041
//     n/a                     n/a                     none
//
// A column has few masks, so it stores each once, an index for each value, and the numbers, which delta coding shrinks.
//
// Why it is fast: each layout of digits that has been seen is kept as a shape. One comparison then tells that a value
// has it, and one shuffle gathers its digits.

import { copyLiterals } from '../../lz77/sequences';
import { VECTOR } from '../../memory';
import { HAVE_DIGITS, MASK_INDEXES, MAX_MASKS, NUMBERS, SHAPE_SIZE, SHAPE_TABLE, SHAPES, TEXT } from '../regions';
import { Character, hashOf } from '../tokenizers/fields';
import { areEqual, firstBytes, lengthOf, offsetOf, splat, VALUE_SIZE, Values } from '../values';

export const MAX_DIGITS: u32 = 16;
export const TAIL_SIZE: usize = 2 * VECTOR;
/** In a shuffle, it selects a zero. */
export const NOTHING: u8 = 0x80;

// A shape's rows, each for a value's last 32 bytes: the least that a byte may be, how much more, and where the digits are.
const LEAST: usize = 0;
const LEEWAY: usize = LEAST + TAIL_SIZE;
const GATHER: usize = LEEWAY + TAIL_SIZE;
// Then a value that has the shape, the number of its mask, that mask in `TEXT`, and what it adds to `NUMBERS`.
const EXAMPLE: usize = GATHER + TAIL_SIZE;
const MASK: usize = EXAMPLE + sizeof<u32>();
const MASK_TEXT: usize = MASK + sizeof<u32>();
const NUMBER_SIZE: usize = MASK_TEXT + sizeof<u32>();

const BUCKET_BITS: u64 = 10;

/** What `parseNumbers` returns. It is valid until the next call. */
@unmanaged
export class ParsedNumbers {
  /** The format masks lie from `TEXT` up to `masksEnd`, and `MASK_INDEXES` has each value's. */
  maskCount: u32;
  masksEnd: usize;
  /** `NUMBERS` has a u64 for each value that has digits. */
  numberCount: u32;
  /** Those of the values. */
  base: usize;
  terminator: u32;
  shapeCount: u32;
  /** Where in `SHAPE_TABLE` the last value was looked up. */
  lastBucket: usize;
}

const PARSED: ParsedNumbers = changetype<ParsedNumbers>(memory.data(offsetof<ParsedNumbers>(), 8));

export function isDigit(byte: u32): bool {
  return byte - Character.Zero < 10;
}

/** Of the masks that were last parsed or prepared for printing. */
export function takesNumber(mask: u32): bool {
  return load<bool>(mask, HAVE_DIGITS);
}

function shapeAt(index: u32): usize {
  return SHAPES + index * SHAPE_SIZE;
}

/** Gives the shape the mask that was just written up to `end`, or an earlier one that is the same. */
function keepMask(shape: usize, end: usize): void {
  store<u8>(end, <u8>PARSED.terminator);
  for (let other = SHAPES; other < shape; other += SHAPE_SIZE) {
    if (!areEqual(PARSED.masksEnd, load<usize>(other, MASK_TEXT), end + 1 - PARSED.masksEnd)) continue;
    store<u64>(shape, load<u64>(other, MASK), MASK);
    return;
  }
  assert(PARSED.maskCount < MAX_MASKS);
  store<u32>(shape, PARSED.maskCount++, MASK);
  store<usize>(shape, PARSED.masksEnd, MASK_TEXT);
  PARSED.masksEnd = end + 1;
}

function learnShape(shape: usize, value: u32): void {
  const start = PARSED.base + offsetOf(value);
  const length = lengthOf(value);
  const tailSize = min(length, TAIL_SIZE);
  const tail = start + length - tailSize;
  for (let at: usize = 0; at < TAIL_SIZE; at += VECTOR) {
    v128.store(shape + at, v128.and(v128.load(tail + at), firstBytes(tailSize - at)), LEAST);
    v128.store(shape + at, splat(0), LEEWAY);
    v128.store(shape + at, splat(NOTHING), GATHER);
  }
  copyLiterals(PARSED.masksEnd, start, length);
  const blanks = PARSED.masksEnd + length - tailSize;

  let digitCount: u32 = 0;
  let first: usize = 0;
  for (let at = <isize>tailSize - 1; at >= 0 && digitCount < MAX_DIGITS; at--) {
    if (!isDigit(load<u8>(tail + at))) continue;
    first = at;
    store<u8>(shape + (first & VECTOR) + VECTOR - ++digitCount, <u8>(first % VECTOR), GATHER);
    store<u8>(shape + first, <u8>Character.Zero, LEAST);
    store<u8>(shape + first, 9, LEEWAY);
    store<u8>(blanks + first, <u8>Character.Zero);
  }

  // The first run of digits shrinks to one digit position, unless it has a leading zero, or that would bring others in reach.
  let end = PARSED.masksEnd + length;
  let runEnd = first + 1;
  while (runEnd < tailSize && isDigit(load<u8>(tail + runEnd))) runEnd++;
  const isLong = runEnd > first + 1;
  const mayShrink = length <= TAIL_SIZE && digitCount < MAX_DIGITS;
  if (digitCount > 0 && mayShrink && !(isLong && load<u8>(tail + first) === Character.Zero)) {
    store<u8>(blanks + first, <u8>Character.One);
    memory.copy(blanks + first + 1, blanks + runEnd, tailSize - runEnd);
    end -= runEnd - first - 1;
    store<u8>(shape + first, <u8>(Character.Zero + <u32>isLong), LEAST);
    store<u8>(shape + first, 9 - <u8>isLong, LEEWAY);
  }
  store<u32>(shape, value, EXAMPLE);
  store<u32>(shape, digitCount > 0 ? sizeof<u64>() : 0, NUMBER_SIZE);
  keepMask(shape, end);
  store<bool>(load<u32>(shape, MASK), digitCount > 0, HAVE_DIGITS);
}

/** Not zero where a byte is outside what a row of the shape allows. */
function misfit(bytes: v128, row: usize): v128 {
  return i8x16.sub_sat_u(i8x16.sub(bytes, v128.load(row, LEAST)), v128.load(row, LEEWAY));
}

function fits(value: u32, shape: usize): bool {
  const example = load<u32>(shape, EXAMPLE);
  const length = lengthOf(value);
  if (length !== lengthOf(example)) return false;
  const start = PARSED.base + offsetOf(value);
  const tailSize = min(length, TAIL_SIZE);
  const front = misfit(v128.and(v128.load(start + length - tailSize), firstBytes(tailSize)), shape);
  const back = misfit(
    v128.and(v128.load(start + length - tailSize, VECTOR), firstBytes(tailSize - VECTOR)),
    shape + VECTOR,
  );
  if (v128.any_true(v128.or(front, back))) return false;
  const exampleStart = PARSED.base + offsetOf(example);
  return length === tailSize || inline.always(areEqual(start, exampleStart, length - tailSize));
}

/** The newest shape that fits, so that a layout stays fixed once it has had a leading zero. Past `most`, it is -1. */
function findShape(value: u32, most: u32): i32 {
  for (let index = <i32>PARSED.shapeCount - 1; index >= 0; index--)
    if (inline.always(fits(value, shapeAt(index)))) return index;
  if (PARSED.shapeCount === most) return -1;
  learnShape(shapeAt(PARSED.shapeCount), value);
  return PARSED.shapeCount++;
}

/** The number that 16 digits make, by joining neighbours: into pairs, fours, eights and the whole. */
function numberOf(digits: v128, tens: v128, hundreds: v128, tenThousands: v128): u64 {
  const fours = i32x4.dot_i16x8_s(i16x8.shr_u(i16x8.mul(digits, tens), 8), hundreds);
  const eights = i64x2.extract_lane(i32x4.dot_i16x8_s(i16x8.narrow_i32x4_u(fours, fours), tenThousands), 0);
  return <u64>(<u32>eights) * 100_000_000 + (<u64>eights >> 32);
}

const WEIGHTS: usize = memory.data<u32>([0x0a010a01, 0x00010064, 0x00012710]);

/** Takes values apart until one is not of the shape in its bucket. It makes no calls, so that nothing is spilled. */
function parseKnown(list: usize, from: u32, count: u32): u32 {
  const tens = v128.load32_splat(WEIGHTS);
  const hundreds = v128.load32_splat(WEIGHTS, 4);
  const tenThousands = v128.load32_splat(WEIGHTS, 8);
  const zeros = splat(Character.Zero);
  const nines = splat(9);
  const base = PARSED.base;
  let out = PARSED.numberCount * sizeof<u64>();
  let row = from;
  for (; row < count; row++) {
    const value = load<u32>(list + row * VALUE_SIZE);
    const length = lengthOf(value);
    let shape: usize;
    let digits: v128;
    if (length <= VECTOR) {
      const bytes = v128.and(v128.load(base + offsetOf(value)), firstBytes(length));
      const plain = v128.xor(bytes, zeros);
      PARSED.lastBucket = <usize>(hashOf(i8x16.max_u(plain, nines)) >> (64 - BUCKET_BITS));
      shape = shapeAt(load<u8>(PARSED.lastBucket, SHAPE_TABLE));
      if (v128.any_true(misfit(bytes, shape)) || lengthOf(load<u32>(shape, EXAMPLE)) !== length) break;
      digits = i8x16.swizzle(plain, v128.load(shape, GATHER));
    } else {
      const tailSize = min(length, TAIL_SIZE);
      const tail = base + offsetOf(value) + length - tailSize;
      const front = v128.xor(v128.load(tail), zeros);
      const back = v128.and(v128.xor(v128.load(tail, VECTOR), zeros), firstBytes(tailSize - VECTOR));
      const layout = i8x16.add(i8x16.max_u(front, nines), i16x8.shl(i8x16.max_u(back, nines), 1));
      PARSED.lastBucket = (<usize>(hashOf(layout) >> (64 - BUCKET_BITS)) + length) % (1 << (<usize>BUCKET_BITS));
      shape = shapeAt(load<u8>(PARSED.lastBucket, SHAPE_TABLE));
      if (!inline.always(fits(value, shape))) break;
      digits = v128.or(
        i8x16.swizzle(front, v128.load(shape, GATHER)),
        i8x16.swizzle(back, v128.load(shape, GATHER + VECTOR)),
      );
    }
    store<u64>(out, inline.always(numberOf(digits, tens, hundreds, tenThousands)), NUMBERS);
    out += load<u32>(shape, NUMBER_SIZE);
    store<u8>(row, load<u8>(shape, MASK), MASK_INDEXES);
  }
  PARSED.numberCount = <u32>(out / sizeof<u64>());
  return row;
}

/**
 * Splits each value into its format mask and its number. Returns null if the values have more than `mostShapes` shapes,
 * or change shape too often.
 */
export function parseNumbers(values: Values, mostShapes: u32): ParsedNumbers | null {
  const list = values.list;
  const count = values.count;
  PARSED.base = values.base;
  PARSED.terminator = values.terminator;
  PARSED.maskCount = PARSED.numberCount = PARSED.shapeCount = 0;
  PARSED.masksEnd = TEXT;
  memory.fill(SHAPE_TABLE, 0, 1 << (<usize>BUCKET_BITS));
  findShape(load<u32>(list), 1);
  let missesLeft = MAX_MASKS + count / 4;
  for (let row = parseKnown(list, 0, count); row < count; row = parseKnown(list, row, count)) {
    const index = findShape(load<u32>(list + row * VALUE_SIZE), mostShapes);
    if (index < 0 || missesLeft-- === 0) return null;
    store<u8>(PARSED.lastBucket, <u8>index, SHAPE_TABLE);
  }
  return PARSED;
}
