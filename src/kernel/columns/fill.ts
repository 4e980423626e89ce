// The decoder's side of a template: its steps are checked and parsed once, and then its placeholders are filled.

import { loadVarint, varintSize } from '../bits/varint';
import { copyLiterals } from '../lz77/sequences';
import { Column, columnAt } from './column';
import { failUnless, Payload } from './parts';
import { LINE_STARTS, MAX_ENTRIES, PARSED_STEPS, TEMPLATE, VALUES } from './regions';
import { reportOf } from './report';
import { lengthOf, offsetOf, VALUE_SIZE } from './values';

/** A step as the decoder has checked it. Those of a line lie one after the other in `PARSED_STEPS`. */
@unmanaged
class Step {
  /** The placeholders to fill before it: that of the line's previous step, and those that are predicted. */
  placeholders: u32;
  /** The column of its own placeholder, or 0 at the line's end. */
  number: u32;
  literal: usize;
  literalSize: usize;
}

const STEP_SIZE: usize = offsetof<Step>();

/** Most of a step's varints are one byte. */
function loadSmall(at: usize): u32 {
  return load<u8>(at) < 0x80 ? load<u8>(at) : loadVarint(at);
}

/** Parses `TEMPLATE`, and lists each line's first step in `LINE_STARTS`, from 1 on. Returns the count of lines. */
export function parseSteps(payload: Payload, end: usize): u32 {
  const columns = payload.columns;
  const isVersion4 = payload.isVersion4;
  let lines: u32 = 0;
  let number: u32 = 0;
  let at = TEMPLATE;
  for (let out = PARSED_STEPS; at < end && number <= columns && lines <= MAX_ENTRIES; out += STEP_SIZE) {
    const step = changetype<Step>(out);
    if (number === 0) store<usize>(++lines * sizeof<usize>(), out, LINE_STARTS);
    const predicted = inline.always(loadSmall(at));
    step.placeholders = predicted + <u32>(number > 0);
    at += varintSize(predicted);
    step.number = number = isVersion4 ? inline.always(loadSmall(at)) : load<u8>(at);
    at += isVersion4 ? varintSize(number) : 1;
    step.literalSize = inline.always(loadSmall(at));
    step.literal = at + varintSize(<u32>step.literalSize);
    at = step.literal + step.literalSize;
  }
  return failUnless(payload, at === end && number === 0 && lines <= MAX_ENTRIES) ? lines : 0;
}

/**
 * Fills the placeholders of the line that starts with this step. Returns the end of its text, or 0 if that passes
 * `outEnd`. A column that runs out is read on into other values, but the check at the block's end then refuses it, and
 * no byte of a refused block leaves the kernel.
 */
export function fillLine(payload: Payload, firstStep: usize, out: usize, outEnd: usize): usize {
  let to = out;
  let last = columnAt(0);
  let at = firstStep;
  while (true) {
    const step = changetype<Step>(at);
    at += STEP_SIZE;
    if (step.placeholders > payload.unplacedValues) return 0;
    payload.unplacedValues -= step.placeholders;
    for (let placeholders = step.placeholders; placeholders > 0; placeholders--) {
      const literalSize = last.literalSize;
      const literal = last.literal;
      last = changetype<Column>(last.next);
      const cursor = last.cursor;
      const value = load<u32>(cursor);
      last.cursor = cursor + VALUE_SIZE;
      inline.always(copyLiterals(to, literal, literalSize));
      to += literalSize;
      inline.always(copyLiterals(to, VALUES + offsetOf(value), lengthOf(value)));
      to += lengthOf(value);
      if (to > outEnd) return 0;
    }

    if (step.number === 0) {
      copyLiterals(to, step.literal, step.literalSize);
      return to + step.literalSize > outEnd ? 0 : to + step.literalSize;
    }
    const column = columnAt(step.number);
    if (column.cursor === column.list) reportOf(column).firstValue = to + step.literalSize;
    last.literal = step.literal;
    last.literalSize = step.literalSize;
    last.next = changetype<usize>(column);
  }
}
