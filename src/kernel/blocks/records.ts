// Delta coding and byte planes for binary records: each word becomes its delta, and each byte of a record gets a plane,
// in the coding that suits it. See "Records" in docs/format.md.

import { LayoutField } from '../constants';
import { applyDeltas, field, isValidLayout, layoutSize } from '../numbers/layout';
import { DELTAS, LAYOUT, RECORD_PLANES } from '../numbers/regions';
import { joinRecords, pitchFor, splitRecords } from '../numbers/transpose';
import { planeSize } from './planes';
import { CANDIDATE } from './regions';
import { decodeSection, encodeSection, endOfSection } from './section';

/**
 * A high price for a match, in bits. In a byte plane, short matches lie in quiet stretches, whose literals are cheaper
 * than the mean.
 */
const BITS_PER_MATCH: i32 = 20;

/** Codes the bytes in the current layout, to `CANDIDATE`. Returns the payload's size, which may exceed `size`. */
export function encodeRecords(start: usize, size: u32, mayUseBwt: bool): u32 {
  const recordSize = field(LayoutField.RecordSize);
  const hasDeltas = field(LayoutField.StrideCount) > 0;
  if (hasDeltas) applyDeltas(start, size, DELTAS, false);
  splitRecords(hasDeltas ? DELTAS : start, size, recordSize, RECORD_PLANES);

  memory.copy(CANDIDATE, LAYOUT, layoutSize());
  let out = CANDIDATE + layoutSize();
  for (let plane: u32 = 0; plane < recordSize; plane++) {
    const planeStart = RECORD_PLANES + plane * pitchFor(size, recordSize);
    out = encodeSection(planeStart, planeSize(size, plane, recordSize), BITS_PER_MATCH, mayUseBwt, out);
  }
  return <u32>(out - CANDIDATE);
}

export function decodeRecords(start: usize, end: usize, out: usize, size: u32): bool {
  v128.store(LAYOUT, v128.load(start));
  if (!isValidLayout()) return false;
  const recordSize = field(LayoutField.RecordSize);

  let at = start + layoutSize();
  for (let plane: u32 = 0; plane < recordSize; plane++) {
    const planeStart = RECORD_PLANES + plane * pitchFor(size, recordSize);
    if (!decodeSection(at, end, planeStart, planeSize(size, plane, recordSize))) return false;
    at = endOfSection(at);
  }
  if (at !== end) return false;

  const hasDeltas = field(LayoutField.StrideCount) > 0;
  joinRecords(RECORD_PLANES, size, recordSize, hasDeltas ? DELTAS : out);
  if (hasDeltas) applyDeltas(DELTAS, size, out, true);
  return true;
}
