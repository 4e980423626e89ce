// A section: bytes within a payload, in the smallest of three codings, which are Huffman alone, LZ77 and the BWT. See
// "Sections" in docs/format.md.

import { loadU24 } from '../bits/reader';
import { storeU24 } from '../bits/writer';
import { SORTED_PAYLOAD } from '../bwt/regions';
import { sampleBitsPerByte } from '../huffman/sample';
import { findMatches, probeMatches } from '../lz77/double-hash';
import { estimateMatched } from '../lz77/sequences';
import { decodeMatched, encodeMatched } from './matched';
import { MATCHED_PAYLOAD } from './regions';
import { decodeSorted, encodeSorted } from './sorted';
import { decodeStream, encodeStream, openInput } from './streams';

enum Coding {
  Stream = 0,
  Matched = 1,
  Sorted = 2,
}

/** The coding, then the size of the payload. */
const HEADER_SIZE: u32 = 4;
/** A section of fewer bytes than this is left alone: no other coding has less framing. */
const MIN_SIZE_TO_IMPROVE: u32 = 16;
/** The BWT is slow in both directions, so it must save 1/this of the size. */
const MIN_BWT_SAVING: u32 = 256;
/** The quick encoder searches for matches only if a probe expects them to leave less than this share of the size. */
const WORTH_MATCHING: f32 = 0.85;

function sizeOf(section: usize): u32 {
  return loadU24(section + 1);
}

function setHeader(section: usize, coding: Coding, size: usize): void {
  store<u8>(section, <u8>coding);
  assert(size < 1 << 24);
  storeU24(section + 1, <u32>size);
}

/** Makes a payload that lies elsewhere the section's, if it is smaller than `rival`. */
function offer(section: usize, coding: Coding, payload: usize, size: u32, rival: u32): bool {
  if (size >= rival) return false;
  setHeader(section, coding, size);
  memory.copy(section + HEADER_SIZE, payload, size);
  return true;
}

function writeStream(start: usize, size: u32, section: usize): void {
  const payload = section + HEADER_SIZE;
  setHeader(section, Coding.Stream, encodeStream(start, start + size, payload) - payload);
}

export function endOfSection(section: usize): usize {
  return section + HEADER_SIZE + sizeOf(section);
}

/** Tries each coding, and returns the section's end. `bitsPerMatch` is as for `findMatches`. */
export function encodeSection(start: usize, size: u32, bitsPerMatch: i32, mayUseBwt: bool, out: usize): usize {
  writeStream(start, size, out);
  if (sizeOf(out) < MIN_SIZE_TO_IMPROVE) return endOfSection(out);

  const toBeat = min(sizeOf(out), size);
  const bitsPerLiteral = (<f32>toBeat / <f32>size) * 8;
  const matches = findMatches(start, size, bitsPerLiteral, bitsPerMatch);
  if (estimateMatched(matches, size, bitsPerLiteral) < toBeat) {
    offer(out, Coding.Matched, MATCHED_PAYLOAD, encodeMatched(matches, start, size), toBeat);
  }
  if (mayUseBwt && sizeOf(out) < size && sizeOf(out) > size / MIN_BWT_SAVING) {
    offer(out, Coding.Sorted, SORTED_PAYLOAD, encodeSorted(start, size), sizeOf(out) - size / MIN_BWT_SAVING);
  }
  return endOfSection(out);
}

/** Like `encodeSection` in a third of the time: estimates choose one coding. */
export function encodeSectionQuickly(
  start: usize,
  size: u32,
  bitsPerMatch: i32,
  isLikelyToMatch: bool,
  out: usize,
): usize {
  const bitsPerLiteral = max<f32>(1, sampleBitsPerByte(start, size));
  const toBeat = <u32>((WORTH_MATCHING * bitsPerLiteral * <f32>size) / 8);
  if (isLikelyToMatch || probeMatches(start, size, bitsPerLiteral, bitsPerMatch) < toBeat) {
    const matches = findMatches(start, size, bitsPerLiteral, bitsPerMatch);
    const pays = estimateMatched(matches, size, bitsPerLiteral) < toBeat;
    if (pays && offer(out, Coding.Matched, MATCHED_PAYLOAD, encodeMatched(matches, start, size), size))
      return endOfSection(out);
  }
  writeStream(start, size, out);
  return endOfSection(out);
}

/** Decodes a section of `size` bytes, which must not pass `limit`. */
export function decodeSection(section: usize, limit: usize, out: usize, size: u32): bool {
  const coding: Coding = load<u8>(section);
  const start = section + HEADER_SIZE;
  const end = endOfSection(section);
  if (end > limit) return false;
  if (coding === Coding.Stream) {
    const input = openInput(start, end);
    return decodeStream(input, out, size) === <i32>size && input.at === end;
  }
  // As with a block, these must be smaller than what they stand for.
  if (end - start >= size) return false;
  if (coding === Coding.Matched) return decodeMatched(start, end, out, size);
  return coding === Coding.Sorted && decodeSorted(start, end, out, size);
}
