// Distance codes with extra bits, as in DEFLATE. With 8 added, a distance in binary is a 1, a second bit, `width` extra
// bits and two low bits. The code holds the width, the second bit and the low two, which are zero where records are
// aligned. The code 0 is the repeat offset: the distance of the previous match.

import { bitsAt } from '../bits/reader';
import { BYTE_VALUES } from '../memory';
import { DISTANCE_BASES, DISTANCE_CODES, DISTANCE_MASKS, DISTANCES, EXTRA_BITS, SEQUENCES } from './regions';
import { distanceOf, SEQUENCE_SIZE } from './sequences';

const BIAS: u32 = 8;
const WIDTH_SHIFT: u32 = 3;
/** Any wider code reaches outside every block, and so does its stand-in. */
const MAX_WIDTH: u32 = 17;
const TOO_FAR: u32 = 1 << 30;

for (let code: u32 = 0; code < BYTE_VALUES; code++) {
  const width = code >> WIDTH_SHIFT;
  const base = ((8 | (code & 4)) << width) + (code & 3) - BIAS;
  store<u32>(code * sizeof<u32>(), width > MAX_WIDTH ? TOO_FAR : base, DISTANCE_BASES);
  store<u32>(code * sizeof<u32>(), width > MAX_WIDTH ? 0 : (1 << width) - 1, DISTANCE_MASKS);
}

function biasedFor(distance: u32, last: u32): u32 {
  return select<u32>(0, distance, distance === last) + BIAS;
}

export function distanceCode(distance: u32, last: u32): u32 {
  const biased = biasedFor(distance, last);
  const width = 28 - clz(biased);
  return (width << WIDTH_SHIFT) | ((biased >> width) & 4) | (biased & 3);
}

export function widthOfCode(code: u32): u32 {
  return code >> WIDTH_SHIFT;
}

/** Fills `DISTANCE_CODES` and `EXTRA_BITS` from the sequences. Returns the size of the extra bits. */
export function splitDistances(sequencesEnd: usize): u32 {
  let codeAt = DISTANCE_CODES;
  let out = EXTRA_BITS;
  let bits: u64 = 0;
  let count: u32 = 0;
  let last: u32 = 1;
  for (let sequence = SEQUENCES; sequence < sequencesEnd; sequence += SEQUENCE_SIZE) {
    const distance = distanceOf(sequence);
    const biased = biasedFor(distance, last);
    const code = inline.always(distanceCode(distance, last));
    store<u8>(codeAt++, <u8>code);
    last = distance;

    bits |= (<u64>((biased >> 2) & load<u32>(code * sizeof<u32>(), DISTANCE_MASKS))) << count;
    count += widthOfCode(code);
    store<u64>(out, bits);
    out += count >> 3;
    bits >>= count & ~7;
    count &= 7;
  }
  return <u32>(out - EXTRA_BITS) + <u32>(count > 0);
}

/** Fills `DISTANCES` from `DISTANCE_CODES` and the extra bits at `start`. Returns the bit position behind those. */
export function joinDistances(matches: u32, start: usize): u32 {
  let position = <u32>start * 8;
  let distance: u32 = 1;
  for (let match: u32 = 0; match < matches; match++) {
    const code: u32 = load<u8>(match, DISTANCE_CODES);
    const extra = <u32>bitsAt(position) & load<u32>(code * sizeof<u32>(), DISTANCE_MASKS);
    distance = select<u32>(load<u32>(code * sizeof<u32>(), DISTANCE_BASES) + (extra << 2), distance, code);
    store<u32>(match * sizeof<u32>(), distance, DISTANCES);
    position += code >> WIDTH_SHIFT;
  }
  return position;
}
