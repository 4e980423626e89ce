// Byte transposition: turns records of any size into byte planes and back, in tiles of four planes by sixteen records.
// Plane `p` lies at `planes + p * pitch`. Both directions work in whole tiles: they touch up to three planes that do
// not exist, and up to sixteen records past the end.

import { VECTOR } from '../memory';
import { evenBytes, oddBytes, unzip, zip, zipBack, zipFront } from './interleave';

const TILE_PLANES: usize = 4;

/** The stride between planes. An odd number of cache lines keeps them from competing for the same ones. */
export function pitchFor(size: u32, recordSize: u32): usize {
  return ((size / recordSize + 2 * 64) & ~63) | 64;
}

function gather(at: usize, stride: usize): v128 {
  const two = v128.load32_lane(at + stride, v128.load32_zero(at), 1);
  return v128.load32_lane(at + 3 * stride, v128.load32_lane(at + 2 * stride, two, 2), 3);
}

function scatter(at: usize, stride: usize, words: v128): void {
  v128.store32_lane(at, words, 0);
  v128.store32_lane(at + stride, words, 1);
  v128.store32_lane(at + 2 * stride, words, 2);
  v128.store32_lane(at + 3 * stride, words, 3);
}

export function splitRecords(start: usize, size: u32, recordSize: u32, planes: usize): void {
  const pitch = pitchFor(size, recordSize);
  if (recordSize <= 2) {
    if (recordSize === 1) memory.copy(planes, start, size);
    else unzip(start, planes, planes + pitch, (size + 1) / 2);
    return;
  }
  for (let from = start, out = planes; from < start + size; from += VECTOR * recordSize, out += VECTOR) {
    for (let plane: usize = 0; plane < recordSize; plane += TILE_PLANES) {
      const a = inline.always(gather(from + plane, recordSize));
      const b = inline.always(gather(from + plane + 4 * recordSize, recordSize));
      const c = inline.always(gather(from + plane + 8 * recordSize, recordSize));
      const d = inline.always(gather(from + plane + 12 * recordSize, recordSize));
      const evenFront = evenBytes(a, b);
      const evenBack = evenBytes(c, d);
      const oddFront = oddBytes(a, b);
      const oddBack = oddBytes(c, d);
      const at = out + plane * pitch;
      v128.store(at, evenBytes(evenFront, evenBack));
      v128.store(at + pitch, evenBytes(oddFront, oddBack));
      v128.store(at + 2 * pitch, oddBytes(evenFront, evenBack));
      v128.store(at + 3 * pitch, oddBytes(oddFront, oddBack));
    }
  }
}

export function joinRecords(planes: usize, size: u32, recordSize: u32, out: usize): void {
  const pitch = pitchFor(size, recordSize);
  if (recordSize <= 2) {
    if (recordSize === 1) memory.copy(out, planes, size);
    else zip(planes, planes + pitch, out, (size + 1) / 2);
    return;
  }
  for (let to = out, from = planes; to < out + size; to += VECTOR * recordSize, from += VECTOR) {
    // The last tile may spill into the next record, so it goes first and is then written over.
    for (let plane: isize = (recordSize - 1) & ~(TILE_PLANES - 1); plane >= 0; plane -= TILE_PLANES) {
      const at = from + plane * pitch;
      const evenFront = zipFront(v128.load(at), v128.load(at + 2 * pitch));
      const evenBack = zipBack(v128.load(at), v128.load(at + 2 * pitch));
      const oddFront = zipFront(v128.load(at + pitch), v128.load(at + 3 * pitch));
      const oddBack = zipBack(v128.load(at + pitch), v128.load(at + 3 * pitch));
      inline.always(scatter(to + plane, recordSize, zipFront(evenFront, oddFront)));
      inline.always(scatter(to + plane + 4 * recordSize, recordSize, zipBack(evenFront, oddFront)));
      inline.always(scatter(to + plane + 8 * recordSize, recordSize, zipFront(evenBack, oddBack)));
      inline.always(scatter(to + plane + 12 * recordSize, recordSize, zipBack(evenBack, oddBack)));
    }
  }
}
