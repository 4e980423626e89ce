// Whole numbers of 0 to 7 bytes, packed in `PACKED`, travel as a part for each of their bytes.

import { joinRecords, pitchFor, splitRecords } from '../numbers/transpose';
import { Payload, readPart, writeCount, writePart } from './parts';
import { NUMBER_PLANES, PACKED } from './regions';

/** The bytes that the largest number takes. */
export function widthFor(largest: u64): u32 {
  return (71 - <u32>clz(largest)) / 8;
}

export function writePlanes(payload: Payload, count: u32, width: u32): void {
  writeCount(payload, width);
  if (width === 0) return;
  splitRecords(PACKED, count * width, width, NUMBER_PLANES);
  for (let plane: u32 = 0; plane < width; plane++) {
    writePart(payload, NUMBER_PLANES + plane * pitchFor(count * width, width), count, false);
  }
}

/** The caller has read the width. */
export function readPlanes(payload: Payload, count: u32, width: u32): void {
  if (width === 0) return;
  for (let plane: u32 = 0; plane < width; plane++) {
    readPart(payload, NUMBER_PLANES + plane * pitchFor(count * width, width), count);
  }
  joinRecords(NUMBER_PLANES, count * width, width, PACKED);
}
