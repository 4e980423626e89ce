// Looks among the fields around a few of a column's values for sources of a copy or of a delta.

import { bitsOf } from '../codings/number-list';
import { Column, ColumnState, columnAt } from '../column';
import { columnOfLabel } from '../labels';
import { MAX_COPIES, TALLIES } from '../regions';
import { Table } from '../table';
import { fieldAt, findField, labelAt } from '../tokenizers/fields';
import { lengthOf, offsetOf, valueAt } from '../values';
import { findValue, holdsMarkers, setCopyLink } from './copy';
import { Candidate, Link, linkOf, makeCandidate, makeLink, numberIn } from './sources';

const SAMPLES: u32 = 12;
const COPY_REACH: i32 = 16;
const DELTA_REACH: i32 = 6;
/** A shorter value is found in another by chance. */
const MIN_COPY_LENGTH: u32 = 3;
/** A copy must save so many bytes a value, on average. */
const MIN_BYTES_COPIED: u32 = 3;

function sampleRow(column: Column, sample: u32): u32 {
  return 1 + ((2 * sample + 1) * (column.count - 1)) / (2 * SAMPLES);
}

/**
 * Tallies for each neighbour what it would save: the bytes of a copy, or the bits of a delta. `plain` is what a number
 * takes without one.
 */
function tallyNeighbours(table: Table, column: Column, reach: i32, plainBits: i32): void {
  memory.fill(TALLIES, 0, 2 * (table.columns + 1) * sizeof<i32>());
  for (let sample: u32 = 0; sample < SAMPLES; sample++) {
    const value = valueAt(column.list, sampleRow(column, sample));
    const start = column.base + offsetOf(value);
    const end = start + lengthOf(value);
    const number: u64 = plainBits > 0 ? numberIn(column.base, value) : 0;
    const field = findField(value, table.fields);
    for (let direction = -1; direction <= 1; direction += 2) {
      for (let step = 1, other = field + direction; step <= reach && other < table.fields; step++, other += direction) {
        const source = columnOfLabel(labelAt(other));
        if (source === column.number) break;
        const neighbour = fieldAt(other);
        const length = lengthOf(neighbour);
        let saving: i32 = 0;
        if (plainBits > 0) saving = plainBits - bitsOf(number - numberIn(column.base, neighbour));
        else if (length >= MIN_COPY_LENGTH && findValue(start, end, column.base, neighbour) < end) saving = <i32>length;
        const tally = makeLink(source, direction > 0) * sizeof<i32>();
        store<i32>(tally, load<i32>(tally, TALLIES) + saving, TALLIES);
      }
    }
  }
}

/** Takes the best tally out of the running. Its score is what it saves a value, which must be at least `least`. */
function takeBest(table: Table, least: i32): Candidate {
  let best: Link = 0;
  let toBeat = least * SAMPLES - 1;
  for (let link = makeLink(1, false); link <= makeLink(table.columns, true); link++) {
    const tally = load<i32>(link * sizeof<i32>(), TALLIES);
    if (tally <= toBeat || columnAt(link >> 1).state === ColumnState.Started) continue;
    best = link;
    toBeat = tally;
  }
  store<u64>((best & ~1) * sizeof<i32>(), 0, TALLIES);
  return best === 0 ? 0 : makeCandidate(best, toBeat / SAMPLES);
}

/** Sets the links of the column's copies, longest first, and returns their count. */
export function findCopies(table: Table, column: Column): u32 {
  tallyNeighbours(table, column, COPY_REACH, 0);
  let copies: u32 = 0;
  for (
    let best = takeBest(table, MIN_BYTES_COPIED);
    best !== 0 && copies < MAX_COPIES;
    best = takeBest(table, MIN_BYTES_COPIED)
  ) {
    setCopyLink(column, copies++, linkOf(best));
  }
  return copies > 0 && holdsMarkers(column) ? 0 : copies;
}

/** The neighbour whose numbers are nearest to the column's, if they are clearly nearer than its own previous ones. */
export function findDelta(table: Table, column: Column): Candidate {
  let bits: i32 = 0;
  for (let sample: u32 = 0; sample < SAMPLES; sample++) {
    const row = sampleRow(column, sample);
    bits += bitsOf(
      numberIn(column.base, valueAt(column.list, row)) - numberIn(column.base, valueAt(column.list, row - 1)),
    );
  }
  if (bits < 3 * SAMPLES) return 0;
  tallyNeighbours(table, column, DELTA_REACH, bits / SAMPLES);
  return takeBest(table, 1);
}
