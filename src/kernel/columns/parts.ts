// Everything that a column holds travels as parts: runs of bytes whose size the decoder knows. A long part is a section
// of the body, with codes of its own. Counts and short parts go into the head, which is one section for all of them.

import { loadVarint, storeVarint, varintSize } from '../bits/varint';
import { decodeSection, encodeSection, encodeSectionQuickly, endOfSection } from '../blocks/section';
import { VECTOR } from '../memory';
import { estimatePlane } from './estimate';
import { EXCEPTIONS, HEAD, SPARSE_FLAGS } from './regions';
import { commonByteOf, countFlags, flagsSize, mergeExceptions, splitExceptions } from './sparse';
import { firstBytes } from './values';

enum Location {
  Head = 0,
  /** The head has the one byte that it repeats. */
  Constant = 1,
  Body = 2,
  /** One common byte, a flag for each byte, and the bytes that are flagged as exceptions. */
  Sparse = 3,
}

/** It bounds the tables that a block can make a decoder build. */
const MIN_SIZE_IN_BODY: u32 = 512;
const MIN_TEXT_IN_BODY: u32 = 2048;
const BITS_PER_MATCH_IN_TEXT: i32 = 6;
const BITS_PER_MATCH_IN_PLANES: i32 = 12;

/** A payload of columns, as far as it has been written or read. */
@unmanaged
export class Payload {
  /** Where the head and the body have come to, and where each must end. */
  head: usize;
  body: usize;
  headLimit: usize;
  bodyLimit: usize;
  /** Set when a limit is passed or a part is malformed. Every later call then does nothing. */
  hasFailed: bool;
  /** Version 3 has no predictors, scales, divisors, sparse parts or lines, and so lacks their items. */
  isVersion4: bool;
  mayUseBwt: bool;
  /** Of the block's text. */
  size: u32;
  columns: u32;
  /** How many bytes of `VALUES` its columns fill so far. An encoder counts along, to keep within a decoder's room. */
  valuesSize: usize;
  /** The values that no placeholder has taken yet, when decoding. */
  unplacedValues: u32;
}

const PAYLOAD: Payload = changetype<Payload>(memory.data(offsetof<Payload>(), 8));

/** It is valid until the next call. */
export function startPayload(size: u32, columns: u32, headSize: u32, body: usize, bodyLimit: usize): Payload {
  memory.fill(changetype<usize>(PAYLOAD), 0, offsetof<Payload>());
  PAYLOAD.head = HEAD;
  PAYLOAD.headLimit = HEAD + headSize;
  PAYLOAD.body = body;
  PAYLOAD.bodyLimit = bodyLimit;
  PAYLOAD.isVersion4 = true;
  PAYLOAD.size = size;
  PAYLOAD.columns = columns;
  return PAYLOAD;
}

/** Where the head and the body have come to. */
export type Mark = u64;

export function markParts(payload: Payload): Mark {
  return ((<u64>payload.head) << 32) | <u64>payload.body;
}

/** About what the parts after the mark take. The head has yet to be compressed, so it counts by its entropy. */
export function costSince(payload: Payload, mark: Mark): usize {
  const start = <usize>(mark >> 32);
  return <usize>(estimatePlane(start, <u32>(payload.head - start), 1) / 8) + (payload.body - <usize>mark);
}

/** Drops the parts after the mark. */
export function rewindParts(payload: Payload, mark: Mark): void {
  payload.head = <usize>(mark >> 32);
  payload.body = <usize>mark;
  payload.hasFailed = false;
}

/** Drops the parts between two marks, and moves those after them up. */
export function dropParts(payload: Payload, first: Mark, end: Mark): void {
  const headSize = payload.head - <usize>(end >> 32);
  const bodySize = payload.body - <usize>end;
  rewindParts(payload, first);
  memory.copy(payload.head, <usize>(end >> 32), headSize);
  memory.copy(payload.body, <usize>end, bodySize);
  payload.head += headSize;
  payload.body += bodySize;
}

export function failUnless(payload: Payload, condition: bool): bool {
  if (!condition) payload.hasFailed = true;
  return !payload.hasFailed;
}

function isConstant(start: usize, size: u32): bool {
  const first = v128.load8_splat(start);
  for (let at: usize = 0; at < size; at += VECTOR) {
    if (v128.any_true(v128.and(v128.xor(v128.load(start + at), first), firstBytes(min(size - at, VECTOR)))))
      return false;
  }
  return true;
}

export function encodeText(payload: Payload, start: usize, size: u32, out: usize): usize {
  if (payload.mayUseBwt) return encodeSection(start, size, BITS_PER_MATCH_IN_TEXT, true, out);
  return encodeSectionQuickly(start, size, BITS_PER_MATCH_IN_TEXT, true, out);
}

function encodePlane(payload: Payload, start: usize, size: u32, out: usize): usize {
  if (payload.mayUseBwt) return encodeSection(start, size, BITS_PER_MATCH_IN_PLANES, true, out);
  return encodeSectionQuickly(start, size, BITS_PER_MATCH_IN_PLANES, false, out);
}

export function writeCount(payload: Payload, count: u32): void {
  if (failUnless(payload, payload.head <= payload.headLimit)) payload.head = storeVarint(payload.head, count);
}

function writeDensePart(payload: Payload, start: usize, size: u32, isText: bool): void {
  if (!failUnless(payload, payload.head <= payload.headLimit && payload.body <= payload.bodyLimit) || size === 0)
    return;
  if (isConstant(start, size)) {
    store<u8>(payload.head++, <u8>Location.Constant);
    store<u8>(payload.head++, load<u8>(start));
  } else if (size < MIN_SIZE_IN_BODY || (isText && size < MIN_TEXT_IN_BODY)) {
    store<u8>(payload.head++, <u8>Location.Head);
    memory.copy(payload.head, start, size);
    payload.head += size;
  } else {
    store<u8>(payload.head++, <u8>Location.Body);
    payload.body = isText
      ? encodeText(payload, start, size, payload.body)
      : encodePlane(payload, start, size, payload.body);
  }
}

export function writePart(payload: Payload, start: usize, size: u32, isText: bool): void {
  const common = isText || isConstant(start, size) ? -1 : commonByteOf(start, size);
  if (common < 0) {
    writeDensePart(payload, start, size, isText);
    return;
  }
  const exceptions = splitExceptions(start, size, common);
  writeCount(payload, Location.Sparse);
  writeCount(payload, common);
  writeDensePart(payload, SPARSE_FLAGS, flagsSize(size), false);
  writeDensePart(payload, EXCEPTIONS, exceptions, false);
}

/** After a failure it is 0, so that what depends on it does nothing. */
export function readCount(payload: Payload, most: usize): u32 {
  const count = loadVarint(payload.head);
  if (!failUnless(payload, count <= most && payload.head + varintSize(count) <= payload.headLimit)) return 0;
  payload.head += varintSize(count);
  return count;
}

function readSparsePart(payload: Payload, out: usize, size: u32): void {
  const common = readCount(payload, u8.MAX_VALUE);
  readPart(payload, SPARSE_FLAGS, flagsSize(size), false);
  readPart(payload, EXCEPTIONS, countFlags(SPARSE_FLAGS, size), false);
  if (!payload.hasFailed) mergeExceptions(out, size, common);
}

export function readPart(payload: Payload, out: usize, size: u32, mayBeSparse: bool = true): void {
  if (size === 0 || payload.hasFailed) return;
  const location: Location = readCount(payload, mayBeSparse && payload.isVersion4 ? Location.Sparse : Location.Body);
  if (location === Location.Sparse) {
    readSparsePart(payload, out, size);
    return;
  }
  if (location === Location.Body) {
    if (failUnless(payload, size >= MIN_SIZE_IN_BODY && decodeSection(payload.body, payload.bodyLimit, out, size)))
      payload.body = endOfSection(payload.body);
    return;
  }
  const sizeInHead = location === Location.Head ? size : 1;
  if (!failUnless(payload, payload.head + sizeInHead <= payload.headLimit)) return;
  if (location === Location.Head) memory.copy(out, payload.head, size);
  else memory.fill(out, load<u8>(payload.head), size);
  payload.head += sizeInHead;
}
