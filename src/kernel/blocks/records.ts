// The payload of a block of records: differences between words, then a plane for each byte of a record, each in
// the coding that suits it. See "Records" in docs/format.md.

import { loadU24 } from '../bits/reader';
import { storeU24 } from '../bits/writer';
import { LayoutField } from '../constants';
import { findMatches } from '../matching/find';
import { estimateMatched } from '../matching/sequences';
import { applyDifferences, field, isValidLayout, layoutSize } from '../numbers/layout';
import { DIFFERENCES, LAYOUT, RECORD_PLANES } from '../numbers/regions';
import { joinRecords, pitchFor, splitRecords } from '../numbers/transpose';
import { SORTED_PAYLOAD } from '../sorting/regions';
import { decodeMatched, encodeMatched } from './matched';
import { decodeStream, encodeStream, streamEnd } from './pieces';
import { PLANE_HEADER_SIZE, planeSize } from './planes';
import { CANDIDATE, MATCHED_PAYLOAD } from './regions';
import { decodeSorted, encodeSorted } from './sorted';

enum Coding {
  Stream = 0,
  Matched = 1,
  Sorted = 2,
}

/** No other coding has less framing than this. */
const MIN_SIZE_TO_IMPROVE: u32 = 16;
/** A high price. In a plane, short matches lie in the quiet stretches, whose literals are cheaper than the mean. */
const BITS_PER_MATCH: i32 = 20;
/** Sorting is slow in both directions, so it must save this part of the plane's size. */
const WORTH_SORTING: u32 = 256;

/** Makes a payload that lies elsewhere the plane's. Returns its size. */
function adopt(coding: Coding, payload: usize, size: u32, out: usize): u32 {
  store<u8>(out, <u8>coding);
  memory.copy(out + PLANE_HEADER_SIZE, payload, size);
  return size;
}

/** Returns the end of the coded plane. */
function encodePlane(start: usize, size: u32, maySort: bool, out: usize): usize {
  const payload = out + PLANE_HEADER_SIZE;
  store<u8>(out, <u8>Coding.Stream);
  let smallest = <u32>(encodeStream(start, start + size, payload) - payload);

  const mayShrink = smallest >= MIN_SIZE_TO_IMPROVE;
  const bitsPerLiteral = (<f32>min<u32>(smallest, size) / <f32>size) * 8;
  if (mayShrink) findMatches(start, size, bitsPerLiteral, BITS_PER_MATCH);
  if (mayShrink && estimateMatched(size, bitsPerLiteral) < min(smallest, size)) {
    const matchedSize = encodeMatched(start, size);
    if (matchedSize < min(smallest, size)) smallest = adopt(Coding.Matched, MATCHED_PAYLOAD, matchedSize, out);
  }
  if (mayShrink && maySort && smallest < size) {
    const sortedSize = encodeSorted(start, size);
    if (sortedSize + size / WORTH_SORTING < smallest) smallest = adopt(Coding.Sorted, SORTED_PAYLOAD, sortedSize, out);
  }
  storeU24(out + 1, smallest);
  return payload + smallest;
}

/** Codes the bytes in the current layout, to `CANDIDATE`. Returns the payload's size, which may exceed `size`. */
export function encodeRecords(start: usize, size: u32, maySort: bool): u32 {
  const recordSize = field(LayoutField.RecordSize);
  const hasDifferences = field(LayoutField.DistanceCount) > 0;
  if (hasDifferences) applyDifferences(start, size, DIFFERENCES, false);
  splitRecords(hasDifferences ? DIFFERENCES : start, size, recordSize, RECORD_PLANES);

  memory.copy(CANDIDATE, LAYOUT, layoutSize());
  let out = CANDIDATE + layoutSize();
  for (let plane: u32 = 0; plane < recordSize; plane++) {
    out = encodePlane(
      RECORD_PLANES + plane * pitchFor(size, recordSize),
      planeSize(size, plane, recordSize),
      maySort,
      out,
    );
  }
  return <u32>(out - CANDIDATE);
}

function decodePlane(coding: Coding, start: usize, end: usize, out: usize, size: u32): bool {
  if (coding === Coding.Stream) return decodeStream(start, end, out, size) === <i32>size && streamEnd === end;
  // As with a block, these must be smaller than what they stand for.
  if (end - start >= size) return false;
  if (coding === Coding.Matched) return decodeMatched(start, end, out, size);
  return coding === Coding.Sorted && decodeSorted(start, end, out, size);
}

export function decodeRecords(start: usize, end: usize, out: usize, size: u32): bool {
  v128.store(LAYOUT, v128.load(start));
  if (!isValidLayout()) return false;
  const recordSize = field(LayoutField.RecordSize);

  let at = start + layoutSize();
  for (let plane: u32 = 0; plane < recordSize; plane++) {
    const coding: Coding = load<u8>(at);
    const payload = at + PLANE_HEADER_SIZE;
    at = payload + loadU24(at + 1);
    const planeStart = RECORD_PLANES + plane * pitchFor(size, recordSize);
    if (at > end || !decodePlane(coding, payload, at, planeStart, planeSize(size, plane, recordSize))) return false;
  }
  if (at !== end) return false;

  const hasDifferences = field(LayoutField.DistanceCount) > 0;
  joinRecords(RECORD_PLANES, size, recordSize, hasDifferences ? DIFFERENCES : out);
  if (hasDifferences) applyDifferences(DIFFERENCES, size, out, true);
  return true;
}
