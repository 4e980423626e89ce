// Looks among the fields around a few of a column's values for sources of a copy or of a delta.

import { bitsOf } from '../codings/number-list';
import { Column, ColumnState, columnAt, valueAt } from '../column';
import { columnOfLabel } from '../labels';
import { MAX_COPIES, TALLIES } from '../regions';
import { fieldAt, findField, labelAt } from '../tokenizers/fields';
import { lengthOf, offsetOf, valueBase } from '../values';
import { findValue, holdsMarkers } from './copy';
import { Candidate, Link, linkOf, makeCandidate, makeLink, numberIn } from './sources';

const SAMPLES: u32 = 12;
const COPY_REACH: i32 = 16;
const DELTA_REACH: i32 = 6;
/** A shorter value is found in another by chance. */
const MIN_COPY_LENGTH: u32 = 3;
/** A copy must save so many bytes a value, on average. */
const MIN_BYTES_COPIED: u32 = 3;

let columnCount: u32 = 0;
let fieldCount: u32 = 0;

export function startNeighbours(columns: u32, fields: u32): void {
  columnCount = columns;
  fieldCount = fields;
}

function sampleRow(column: Column, sample: u32): u32 {
  return 1 + ((2 * sample + 1) * (column.count - 1)) / (2 * SAMPLES);
}

/**
 * Tallies for each neighbour what it would save: the bytes of a copy, or the bits of a delta. `plain` is what a number
 * takes without one.
 */
function tallyNeighbours(column: Column, reach: i32, plainBits: i32): void {
  memory.fill(TALLIES, 0, 2 * (columnCount + 1) * sizeof<i32>());
  for (let sample: u32 = 0; sample < SAMPLES; sample++) {
    const value = valueAt(column.list, sampleRow(column, sample));
    const start = valueBase + offsetOf(value);
    const end = start + lengthOf(value);
    const number: u64 = plainBits > 0 ? numberIn(value) : 0;
    const field = findField(value, fieldCount);
    for (let direction = -1; direction <= 1; direction += 2) {
      for (let step = 1, other = field + direction; step <= reach && other < fieldCount; step++, other += direction) {
        const source = columnOfLabel(labelAt(other));
        if (source === column.number) break;
        const neighbour = fieldAt(other);
        const length = lengthOf(neighbour);
        let saving: i32 = 0;
        if (plainBits > 0) saving = plainBits - bitsOf(number - numberIn(neighbour));
        else if (length >= MIN_COPY_LENGTH && findValue(start, end, neighbour) < end) saving = <i32>length;
        const tally = makeLink(source, direction > 0) * sizeof<i32>();
        store<i32>(tally, load<i32>(tally, TALLIES) + saving, TALLIES);
      }
    }
  }
}

/** Takes the best tally out of the running. Its score is what it saves a value, which must be at least `least`. */
function takeBest(least: i32): Candidate {
  let best: Link = 0;
  let toBeat = least * SAMPLES - 1;
  for (let link = makeLink(1, false); link <= makeLink(columnCount, true); link++) {
    const tally = load<i32>(link * sizeof<i32>(), TALLIES);
    if (tally <= toBeat || columnAt(link >> 1).state === ColumnState.Started) continue;
    best = link;
    toBeat = tally;
  }
  store<u64>((best & ~1) * sizeof<i32>(), 0, TALLIES);
  return best === 0 ? 0 : makeCandidate(best, toBeat / SAMPLES);
}

/** Writes the links of the column's copies to `links`, longest first, and returns their count. */
export function findCopies(column: Column, links: usize): u32 {
  tallyNeighbours(column, COPY_REACH, 0);
  let copies: u32 = 0;
  for (let best = takeBest(MIN_BYTES_COPIED); best !== 0 && copies < MAX_COPIES; best = takeBest(MIN_BYTES_COPIED)) {
    store<Link>(links + copies++ * sizeof<Link>(), linkOf(best));
  }
  return copies > 0 && holdsMarkers(column) ? 0 : copies;
}

/** The neighbour whose numbers are nearest to the column's, if they are clearly nearer than its own previous ones. */
export function findDelta(column: Column): Candidate {
  let bits: i32 = 0;
  for (let sample: u32 = 0; sample < SAMPLES; sample++) {
    const row = sampleRow(column, sample);
    bits += bitsOf(numberIn(valueAt(column.list, row)) - numberIn(valueAt(column.list, row - 1)));
  }
  if (bits < 3 * SAMPLES) return 0;
  tallyNeighbours(column, DELTA_REACH, bits / SAMPLES);
  return takeBest(1);
}
