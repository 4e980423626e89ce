// Everything that a column holds travels as parts: runs of bytes whose size the decoder knows. A long part is a section
// of the body, with codes of its own. Counts and short parts go into the head, which is one section for all of them.

import { loadVarint, storeVarint, varintSize } from '../bits/varint';
import { decodeSection, encodeSection, encodeSectionQuickly, endOfSection } from '../blocks/section';
import { VECTOR } from '../memory';
import { estimatePlane } from './estimate';
import { BODY, EXCEPTIONS, HEAD, SPARSE_FLAGS } from './regions';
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

/** Where both have come to, when writing and when reading. */
export let head: usize = HEAD;
export let body: usize = BODY;
let headLimit: usize = HEAD;
let bodyLimit: usize = BODY;
let mayUseBwt: bool = false;
/** Whether the block is of linked columns. Those of version 3 lack some of their items. */
export let isLinked: bool = true;
/** Set when a limit is passed or a part is malformed. Every later call then does nothing. */
export let hasFailed: bool = false;

export function startParts(headEnd: usize, bodyStart: usize, bodyEnd: usize, areLinked: bool): void {
  isLinked = areLinked;
  headLimit = headEnd;
  bodyLimit = bodyEnd;
  head = HEAD;
  body = bodyStart;
  hasFailed = false;
}

export function allowBwt(isAllowed: bool): void {
  mayUseBwt = isAllowed;
}

/** Where the head and the body have come to. */
export type Mark = u64;

export function markParts(): Mark {
  return ((<u64>head) << 32) | <u64>body;
}

/** About what the parts behind the mark take. The head has yet to be compressed, so it counts by its entropy. */
export function costSince(mark: Mark): usize {
  const start = <usize>(mark >> 32);
  return <usize>(estimatePlane(start, <u32>(head - start), 1) / 8) + (body - <usize>mark);
}

/** Drops the parts behind the mark. */
export function rewindParts(mark: Mark): void {
  head = <usize>(mark >> 32);
  body = <usize>mark;
  hasFailed = false;
}

export function failUnless(condition: bool): bool {
  if (!condition) hasFailed = true;
  return !hasFailed;
}

function isConstant(start: usize, size: u32): bool {
  const first = v128.load8_splat(start);
  for (let at: usize = 0; at < size; at += VECTOR) {
    if (v128.any_true(v128.and(v128.xor(v128.load(start + at), first), firstBytes(min(size - at, VECTOR)))))
      return false;
  }
  return true;
}

export function encodeText(start: usize, size: u32, out: usize): usize {
  if (mayUseBwt) return encodeSection(start, size, BITS_PER_MATCH_IN_TEXT, true, out);
  return encodeSectionQuickly(start, size, BITS_PER_MATCH_IN_TEXT, true, out);
}

function encodePlane(start: usize, size: u32, out: usize): usize {
  if (mayUseBwt) return encodeSection(start, size, BITS_PER_MATCH_IN_PLANES, true, out);
  return encodeSectionQuickly(start, size, BITS_PER_MATCH_IN_PLANES, false, out);
}

export function writeCount(count: u32): void {
  if (failUnless(head <= headLimit)) head = storeVarint(head, count);
}

function writeDensePart(start: usize, size: u32, isText: bool): void {
  if (!failUnless(head <= headLimit && body <= bodyLimit) || size === 0) return;
  if (isConstant(start, size)) {
    store<u8>(head++, <u8>Location.Constant);
    store<u8>(head++, load<u8>(start));
  } else if (size < MIN_SIZE_IN_BODY || (isText && size < MIN_TEXT_IN_BODY)) {
    store<u8>(head++, <u8>Location.Head);
    memory.copy(head, start, size);
    head += size;
  } else {
    store<u8>(head++, <u8>Location.Body);
    body = isText ? encodeText(start, size, body) : encodePlane(start, size, body);
  }
}

export function writePart(start: usize, size: u32, isText: bool): void {
  const common = isText || isConstant(start, size) ? -1 : commonByteOf(start, size);
  if (common < 0) {
    writeDensePart(start, size, isText);
    return;
  }
  const exceptions = splitExceptions(start, size, common);
  writeCount(Location.Sparse);
  writeCount(common);
  writeDensePart(SPARSE_FLAGS, flagsSize(size), false);
  writeDensePart(EXCEPTIONS, exceptions, false);
}

/** After a failure it is 0, so that what depends on it does nothing. */
export function readCount(most: usize): u32 {
  const count = loadVarint(head);
  if (!failUnless(count <= most && head + varintSize(count) <= headLimit)) return 0;
  head += varintSize(count);
  return count;
}

function readSparsePart(out: usize, size: u32): void {
  const common = readCount(u8.MAX_VALUE);
  readPart(SPARSE_FLAGS, flagsSize(size), false);
  readPart(EXCEPTIONS, countFlags(SPARSE_FLAGS, size), false);
  if (!hasFailed) mergeExceptions(out, size, common);
}

export function readPart(out: usize, size: u32, mayBeSparse: bool = isLinked): void {
  if (size === 0 || hasFailed) return;
  const location: Location = readCount(mayBeSparse ? Location.Sparse : Location.Body);
  if (location === Location.Sparse) {
    readSparsePart(out, size);
    return;
  }
  if (location === Location.Body) {
    if (failUnless(size >= MIN_SIZE_IN_BODY && decodeSection(body, bodyLimit, out, size))) body = endOfSection(body);
    return;
  }
  const sizeInHead = location === Location.Head ? size : 1;
  if (!failUnless(head + sizeInHead <= headLimit)) return;
  if (location === Location.Head) memory.copy(out, head, size);
  else memory.fill(out, load<u8>(head), size);
  head += sizeInHead;
}
