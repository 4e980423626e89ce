// Whole numbers of 0 to 7 bytes, packed in `PACKED`, travel as a part for each of their bytes.

import { joinRecords, pitchFor, splitRecords } from '../numbers/transpose';
import { putCount, putPart, takeCount, takePart } from './parts';
import { NUMBER_PLANES, PACKED } from './regions';

/** The bytes that the largest number takes. */
export function widthFor(largest: u64): u32 {
  return (71 - <u32>clz(largest)) / 8;
}

export function putPlanes(count: u32, width: u32): void {
  putCount(width);
  if (width === 0) return;
  splitRecords(PACKED, count * width, width, NUMBER_PLANES);
  for (let plane: u32 = 0; plane < width; plane++) {
    putPart(NUMBER_PLANES + plane * pitchFor(count * width, width), count, false);
  }
}

/** Returns the width. */
export function takePlanes(count: u32, maxWidth: u32): u32 {
  const width = takeCount(maxWidth);
  if (width === 0) return 0;
  for (let plane: u32 = 0; plane < width; plane++) {
    takePart(NUMBER_PLANES + plane * pitchFor(count * width, width), count);
  }
  joinRecords(NUMBER_PLANES, count * width, width, PACKED);
  return width;
}
