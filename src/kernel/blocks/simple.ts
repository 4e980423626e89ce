// The three codings that a block and a single plane have in common: stored, repeated and Huffman.

import { BlockKind } from '../constants';
import { estimateBits } from '../huffman/estimate';
import { countOf } from '../huffman/histogram';
import { HISTOGRAM } from '../huffman/regions';
import { decodeHuffman, encodeHuffman } from './huffman';

/** A wider stride, or Huffman-coding a part of a block, costs time, so it must save 1/this of the size. */
export const WORTHWHILE: u32 = 128;

/** Stored, repeated and Huffman payloads differ in size, so the size tells which was written. */
export function kindOfSimple(payloadSize: u32, size: u32): BlockKind {
  if (payloadSize === size) return BlockKind.Stored;
  return payloadSize === 1 ? BlockKind.Repeated : BlockKind.Huffman;
}

/**
 * Codes bytes whose histogram is in `HISTOGRAM`, or stores them unless coding saves `minSaving` bytes
 * (at least one). Returns the payload's size.
 */
export function encodeSimple(start: usize, size: u32, out: usize, minSaving: u32): u32 {
  if (size > minSaving) {
    if (countOf(HISTOGRAM, load<u8>(start)) === size) {
      store<u8>(out, load<u8>(start));
      return 1;
    }
    const payloadSize = encodeHuffman(start, size, out, size - minSaving);
    if (payloadSize !== 0) return payloadSize;
  }
  memory.copy(out, start, size);
  return size;
}

/** `encodeSimple` for a part of a block. Many of those are noise, which the estimate shows without building a code. */
export function encodeUnlessNoise(start: usize, size: u32, out: usize): u32 {
  const isNoise = estimateBits(HISTOGRAM, size) >= <f32>(size * 8);
  return encodeSimple(start, size, out, isNoise ? size : size / WORTHWHILE + 1);
}

export function decodeSimple(kind: BlockKind, start: usize, end: usize, out: usize, size: u32): bool {
  switch (kind) {
    case BlockKind.Stored:
      if (end - start !== size) return false;
      memory.copy(out, start, size);
      return true;
    case BlockKind.Repeated:
      if (end - start !== 1) return false;
      memory.fill(out, load<u8>(start), size);
      return true;
    case BlockKind.Huffman:
      return decodeHuffman(start, end, out, size);
    default:
      return false;
  }
}
