// A value may hold the values of up to three sources, as a URL holds an id. The column is then coded as patterns, in
// which a marker byte stands for each of those.

import { Predictor } from '../../constants';
import { copyLiterals } from '../../lz77/sequences';
import { VECTOR } from '../../memory';
import { addValues, valuesRoom } from '../codings/text';
import { Column } from '../column';
import { failUnless, Payload, readCount, writeCount } from '../parts';
import { COPIED_VALUES, COPY_LINKS, LIST_SIZE, MAX_COPIES, PATTERNS, VALUES } from '../regions';
import {
  areEqual,
  draftValue,
  firstBytes,
  lengthOf,
  MAX_LENGTH,
  makeValue,
  offsetOf,
  splat,
  VALUE_SIZE,
  valueAt,
} from '../values';
import { align, gatherValues, Link, readSource, sourceOf, writeSource } from './sources';

/** The markers are this byte and those after it. */
const FIRST_MARKER: u32 = 1;

export function copyLinkOf(column: Column, copy: u32): Link {
  return load<Link>((column.number * MAX_COPIES + copy) * sizeof<Link>(), COPY_LINKS);
}

export function setCopyLink(column: Column, copy: u32, link: Link): void {
  store<Link>((column.number * MAX_COPIES + copy) * sizeof<Link>(), link, COPY_LINKS);
}

function sourceValues(copy: u32): usize {
  return COPIED_VALUES + copy * LIST_SIZE;
}

/** The first of so many markers in the text, or else its end. */
function findMarker(start: usize, end: usize, markers: u32): usize {
  for (let at = start; at < end; at += VECTOR) {
    const shifted = i8x16.sub(v128.load(at), splat(FIRST_MARKER));
    const found = i8x16.bitmask(i8x16.eq(i8x16.min_u(shifted, splat(markers - 1)), shifted));
    if (found !== 0) return min(at + ctz(found), end);
  }
  return end;
}

/** Where a value first occurs in the text, or else the text's end. An empty one never does. */
export function findValue(start: usize, end: usize, base: usize, value: u32): usize {
  const length = lengthOf(value);
  const wanted = base + offsetOf(value);
  if (length === 0) return end;
  const first = v128.load8_splat(wanted);
  const last = v128.load8_splat(wanted + length - 1);
  for (let at = start; at + length <= end; at += VECTOR) {
    const ends = v128.and(i8x16.eq(v128.load(at), first), i8x16.eq(v128.load(at + length - 1), last));
    for (
      let found = i8x16.bitmask(v128.and(ends, firstBytes(end - length + 1 - at)));
      found !== 0;
      found &= found - 1
    ) {
      if (areEqual(at + ctz(found), wanted, length)) return at + ctz(found);
    }
  }
  return end;
}

/** Whether a value of the column holds a marker of its own. */
export function holdsMarkers(column: Column): bool {
  for (let row: u32 = 0; row < column.count; row++) {
    const start = column.base + offsetOf(valueAt(column.list, row));
    const end = start + lengthOf(valueAt(column.list, row));
    if (findMarker(start, end, MAX_COPIES) < end) return true;
  }
  return false;
}

export function writeCopies(payload: Payload, column: Column, copies: u32): void {
  writeCount(payload, copies);
  for (let copy: u32 = 0; copy < copies; copy++) {
    align(column.list, column.count, copyLinkOf(column, copy));
    writeSource(payload, copyLinkOf(column, copy), column.count);
  }
}

/** Lists the column's patterns at `out`, with offsets from `PATTERNS`. */
export function makePatterns(payload: Payload, column: Column, copies: u32, out: usize): void {
  for (let copy: u32 = 0; copy < copies; copy++) {
    align(column.list, column.count, copyLinkOf(column, copy));
    gatherValues(sourceOf(copyLinkOf(column, copy)), column.count, sourceValues(copy));
  }
  let pattern = PATTERNS;
  for (let row: u32 = 0; row < column.count; row++) {
    const value = valueAt(column.list, row);
    let end = pattern + lengthOf(value);
    copyLiterals(pattern, column.base + offsetOf(value), lengthOf(value));
    addValues(payload, lengthOf(value));
    for (let copy: u32 = 0; copy < copies; copy++) {
      const part = valueAt(sourceValues(copy), row);
      const at = findValue(pattern, end, column.base, part);
      // A source's value that holds a marker could match one that was put here.
      if (at === end || findMarker(at, at + lengthOf(part), MAX_COPIES) < at + lengthOf(part)) continue;
      store<u8>(at, <u8>(FIRST_MARKER + copy));
      end -= lengthOf(part) - 1;
      memory.copy(at + 1, at + lengthOf(part), end - at - 1);
    }
    store<u32>(out + row * VALUE_SIZE, makeValue(pattern - PATTERNS, end - pattern));
    pattern = end;
  }
}

/** Replaces the markers in a column's values. A marker never stands for nothing, so the room bounds the work. */
export function readCopies(payload: Payload, column: Column): void {
  const copies = payload.isVersion4 ? readCount(payload, MAX_COPIES) : 0;
  for (let copy: u32 = 0; copy < copies; copy++) {
    const source = readSource(payload, column, Predictor.Copy, column.count);
    if (!payload.hasFailed) gatherValues(source, column.count, sourceValues(copy));
  }
  const first = VALUES + payload.valuesSize;
  const limit = first + valuesRoom(payload);
  let out = first;
  for (let row: u32 = 0; row < column.count && copies > 0 && failUnless(payload, out <= limit); row++) {
    const start = out;
    let at = VALUES + offsetOf(valueAt(column.list, row));
    const end = at + lengthOf(valueAt(column.list, row));
    while (true) {
      const marker = findMarker(at, end, copies);
      copyLiterals(out, at, marker - at);
      out += marker - at;
      if (!failUnless(payload, out - start <= MAX_LENGTH) || marker === end) break;
      const part = valueAt(sourceValues(load<u8>(marker) - FIRST_MARKER), row);
      failUnless(payload, lengthOf(part) > 0);
      copyLiterals(out, VALUES + offsetOf(part), lengthOf(part));
      out += lengthOf(part);
      at = marker + 1;
    }
    store<u32>(column.list + row * VALUE_SIZE, draftValue(start - VALUES, out - start));
  }
  addValues(payload, out - first);
}
