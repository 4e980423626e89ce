// Everything that a column holds travels as parts: runs of bytes whose size the decoder knows. A long part is a section
// of the body, with codes of its own. Counts and short parts go into the head, which is one section for all of them.

import { loadVarint, storeVarint, varintSize } from '../bits/varint';
import { decodeSection, encodeSection, encodeSectionQuickly, endOfSection } from '../blocks/section';
import { VECTOR } from '../memory';
import { BODY, HEAD } from './regions';
import { firstBytes } from './values';

enum Location {
  Head = 0,
  /** The head has the one byte that it repeats. */
  Constant = 1,
  Body = 2,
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
/** What the texts that were coded in a hurry have come to. */
export let codedTextSize: u32 = 0;
/** Set when a limit is passed or a part is malformed. Every later call then does nothing. */
export let hasFailed: bool = false;

export function startParts(headEnd: usize, bodyStart: usize, bodyEnd: usize): void {
  headLimit = headEnd;
  bodyLimit = bodyEnd;
  codedTextSize = 0;
  rewindParts(HEAD, bodyStart, false);
}

/** Drops the parts that were put behind these digits. */
export function rewindParts(headEnd: usize, bodyEnd: usize, usesBwt: bool): void {
  head = headEnd;
  body = bodyEnd;
  mayUseBwt = usesBwt;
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
  const end = encodeSectionQuickly(start, size, BITS_PER_MATCH_IN_TEXT, true, out);
  codedTextSize += <u32>(end - out);
  return end;
}

function encodePlane(start: usize, size: u32, out: usize): usize {
  if (mayUseBwt) return encodeSection(start, size, BITS_PER_MATCH_IN_PLANES, true, out);
  return encodeSectionQuickly(start, size, BITS_PER_MATCH_IN_PLANES, false, out);
}

export function writeCount(count: u32): void {
  if (failUnless(head <= headLimit)) head = storeVarint(head, count);
}

export function writePart(start: usize, size: u32, isText: bool): void {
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

/** After a failure it is 0, so that what depends on it does nothing. */
export function readCount(most: usize): u32 {
  const count = loadVarint(head);
  if (!failUnless(count <= most && head + varintSize(count) <= headLimit)) return 0;
  head += varintSize(count);
  return count;
}

export function readPart(out: usize, size: u32): void {
  if (size === 0) return;
  const location: Location = readCount(Location.Body);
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
