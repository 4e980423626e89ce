// A binary-tree match finder, like LZMA's `bt4`. For every position it lists the nearest match of each length that it
// meets. The earlier positions with the same four bytes form a binary search tree, with the newest at its root. One
// walk down finds the matches and inserts the position.
//
// A position is an address, and 0 is none, because it lies outside every window. A match is a u32: its length above its
// distance.

import { DEFLATE_WINDOW_SIZE } from '../constants';
import { LONGEST } from '../deflate/symbols';
import { matchEnd } from '../lz77/hash-tables';
import { CHILDREN, HASH3_TABLE, MATCHES, MAX_DEPTH, ROOT_BITS, ROOTS } from './regions';

export const DISTANCE_BITS: u32 = 20;
export const MATCH_SIZE: usize = sizeof<u32>();
/** A match of this length is taken as it is: the positions within it get no matches of their own. */
export const NICE_LENGTH: usize = 112;

let windowSize: usize = 0;
let blockEnd: usize = 0;

/** `size` is a power of two. */
export function startTrees(end: usize, size: usize): void {
  blockEnd = end;
  windowSize = size;
  memory.fill(ROOTS, 0, MATCHES - ROOTS);
}

export function lengthIn(match: u32): usize {
  return match >> DISTANCE_BITS;
}

export function distanceIn(match: u32): u32 {
  return match & ((1 << DISTANCE_BITS) - 1);
}

function bucketOf(word: u32): usize {
  return ((word * 0x9e3779b1) >> (32 - ROOT_BITS)) * sizeof<u32>();
}

/** Writes matches of rising length to `out`, or none if that is 0. Returns their end. */
function insert(at: usize, out: usize): usize {
  const mask = windowSize - 1;
  const limit = min(blockEnd, at + NICE_LENGTH);
  const word = load<u32>(at);
  const triple: usize = load<u32>(bucketOf(word << 8), HASH3_TABLE);
  let earlier: usize = load<u32>(bucketOf(word), ROOTS);
  store<u32>(bucketOf(word << 8), <u32>at, HASH3_TABLE);
  store<u32>(bucketOf(word), <u32>at, ROOTS);

  let end = out;
  if (out !== 0 && at - triple <= mask && (load<u32>(triple) ^ word) << 8 === 0) {
    store<u32>(end, <u32>((3 << DISTANCE_BITS) | (at - triple)));
    end += MATCH_SIZE;
  }

  // Where the next smaller and the next larger position are to be hung.
  let smaller = CHILDREN + (at & mask) * 8;
  let larger = smaller + 4;
  let longest: usize = 3;
  for (let depth: u32 = 0; depth < MAX_DEPTH && at - earlier <= mask; depth++) {
    const children = CHILDREN + (earlier & mask) * 8;
    const length = inline.always(matchEnd(at, at - earlier, limit)) - at;
    if (out !== 0) {
      store<u32>(end, <u32>((length << DISTANCE_BITS) | (at - earlier)));
      end += select<usize>(MATCH_SIZE, 0, length > longest);
      longest = max(longest, length);
    }
    if (at + length === limit) {
      // As far as the trees tell, the two are the same, and the newer takes the older's position.
      store<u32>(smaller, load<u32>(children));
      store<u32>(larger, load<u32>(children, 4));
      return end;
    }
    const isSmaller = load<u8>(earlier + length) < load<u8>(at + length);
    const onward = children + select<usize>(4, 0, isSmaller);
    store<u32>(select<usize>(smaller, larger, isSmaller), <u32>earlier);
    smaller = select<usize>(onward, smaller, isSmaller);
    larger = select<usize>(larger, onward, isSmaller);
    earlier = load<u32>(onward);
  }
  store<u32>(smaller, 0);
  store<u32>(larger, 0);
  return end;
}

/** Fills `MATCHES`. They may pass the span's end. */
export function listMatches(start: usize, end: usize): void {
  const lastWord = blockEnd - sizeof<u32>();
  let out = MATCHES;
  let coveredUpTo = start;
  // Where the original of a long match stays in the window, the positions of its copy add nothing.
  let isCopy = false;
  for (let at = start; at < end; at++) {
    if (at <= lastWord && at < coveredUpTo) {
      if (!isCopy) inline.always(insert(at, 0));
    } else if (at <= lastWord) {
      const first = out;
      out = inline.always(insert(at, out));
      if (out > first && lengthIn(load<u32>(out - MATCH_SIZE)) === NICE_LENGTH) {
        const distance = distanceIn(load<u32>(out - MATCH_SIZE));
        coveredUpTo = matchEnd(at, distance, min(blockEnd, at + LONGEST));
        isCopy = coveredUpTo - at === LONGEST && windowSize > <usize>DEFLATE_WINDOW_SIZE;
        store<u32>(out - MATCH_SIZE, <u32>(((coveredUpTo - at) << DISTANCE_BITS) | distance));
      }
    }
    store<u32>(out, 0);
    out += MATCH_SIZE;
  }
}
