// Finds which columns would predict which by lookup. For a sample of a column's rows it takes the last earlier row with
// the same value, and compares the fields around the two. So it sees a key that comes back only after thousands of
// rows, at a cost that does not grow with the square of the columns.

import { VECTOR } from '../../memory';
import { Column, columnAt } from '../column';
import { columnOfLabel } from '../labels';
import { TALLIES } from '../regions';
import { Table } from '../table';
import { fieldAt, findField, labelAt } from '../tokenizers/fields';
import { areEqual, lengthOf, offsetOf, valueAt } from '../values';
import { FULL_RATE, findingsOf, offerLookup } from './findings';
import { makeCandidate, makeLink } from './sources';

/** The fields on each side of a sampled one that are compared. */
const REACH: u32 = 24;
const ROWS_PER_SAMPLE: u32 = 160;
const MIN_SAMPLES: u32 = 10;
const MAX_SAMPLES: u32 = 40;
/** A tally has its hits above the bytes that the values shared at their starts. */
const HIT: u32 = 1 << 16;

/** The bytes that two values of one length share at their starts, up to a vector. */
export function sharedStart(base: usize, first: u32, second: u32): u32 {
  const same = i8x16.eq(v128.load(base + offsetOf(first)), v128.load(base + offsetOf(second)));
  return lengthOf(first) === lengthOf(second) ? min<u32>(ctz(~i8x16.bitmask(same)), <u32>lengthOf(first)) : 0;
}

/** Walks from two fields of the source in one direction, as far as its next one, and tallies what is alike. */
function compareAround(table: Table, source: u32, laterField: u32, earlierField: u32, direction: i32): void {
  const base = table.start;
  const fields = table.fields;
  let later = laterField + direction;
  let earlier = earlierField + direction;
  for (let step: u32 = 0; step < REACH && later < fields && earlier < fields; step++) {
    const label = labelAt(later);
    if (label !== labelAt(earlier)) {
      // One of the two records may have a field that the other lacks.
      if (earlier + direction < fields && labelAt(earlier + direction) === label) earlier += direction;
      else later += direction;
      continue;
    }
    const number = columnOfLabel(label);
    const first = fieldAt(later);
    const second = fieldAt(earlier);
    const length = lengthOf(first);
    const shared = inline.always(sharedStart(base, first, second));
    let isHit = <u32>(shared === length) & <u32>(length === lengthOf(second));
    if (shared === VECTOR) isHit = <u32>areEqual(base + offsetOf(first), base + offsetOf(second), length);
    const tally = makeLink(number, direction < 0) * sizeof<u32>();
    assert((load<u32>(tally, TALLIES) % HIT) + shared < HIT);
    store<u32>(tally, load<u32>(tally, TALLIES) + isHit * HIT + shared, TALLIES);
    if (number === source) return;
    later += direction;
    earlier += direction;
  }
}

/** Turns the tallies into candidates. Each sample stands for `weight` rows of the source. */
function offerTallies(source: Column, columns: u32, weight: u32): void {
  for (let place = makeLink(1, false); place <= makeLink(columns, true); place++) {
    const tally = load<u32>(place * sizeof<u32>(), TALLIES);
    if (tally === 0) continue;
    const column = columnAt(place >> 1);
    const findings = findingsOf(column);
    const link = makeLink(source.number, <bool>(place & 1));
    const scale = <f32>(weight * FULL_RATE) / <f32>column.count;
    const rate = min(<u32>(<f32>(tally / HIT) * scale), FULL_RATE);
    if (column !== source) {
      offerLookup(findings, makeCandidate(link, rate));
      const sharedBytes = min<u32>(<u32>(<f32>(tally % HIT) * scale), <u32>VECTOR * FULL_RATE);
      findings.nearest = max(findings.nearest, makeCandidate(link, sharedBytes));
    } else if (link % 2 === 0) {
      findings.successorRate = rate;
    }
  }
}

const INDEXES_PER_VECTOR: u32 = 8;

/** The last row before this one that has its index, or a negative number. */
function lastRowLike(indexes: usize, row: u32): i32 {
  const wanted = v128.load16_splat(indexes + row * sizeof<u16>());
  for (let end = <i32>row; end > 0; end -= INDEXES_PER_VECTOR) {
    const first = end - <i32>INDEXES_PER_VECTOR;
    const found = i16x8.bitmask(i16x8.eq(v128.load(indexes + first * sizeof<u16>()), wanted));
    if (found !== 0) return first + 31 - clz(found);
  }
  return -1;
}

/** About how many rows have the index of the row before. */
function countRepeats(indexes: usize, count: u32): u32 {
  let repeats: u32 = 0;
  for (let row: u32 = 0; row + INDEXES_PER_VECTOR < count; row += INDEXES_PER_VECTOR) {
    const at = indexes + row * sizeof<u16>();
    repeats += popcnt(i16x8.bitmask(i16x8.eq(v128.load(at), v128.load(at, sizeof<u16>()))));
  }
  return repeats;
}

/** Tries a column with a dictionary as the source of all others, and as its own. */
export function surveyLookups(table: Table, source: Column): void {
  const columns = table.columns;
  const count = source.count;
  const indexes = source.keys;
  const weight = count / min(max(count / ROWS_PER_SAMPLE, MIN_SAMPLES), MAX_SAMPLES);
  memory.fill(TALLIES, 0, 2 * (columns + 1) * sizeof<u32>());
  for (let share: u32 = 0; share < count / weight; share++) {
    // Each sample has a place of its own within its share, so that no period can hide from all of them.
    const sample = share * weight + ((((share + 1) * 0x9e3779b1) >> 8) % weight);
    const earlier = lastRowLike(indexes, sample);
    if (earlier < 0) continue;
    const laterField = findField(valueAt(source.list, sample), table.fields);
    const earlierField = findField(valueAt(source.list, earlier), table.fields);
    compareAround(table, source.number, laterField, earlierField, 1);
    compareAround(table, source.number, laterField, earlierField, -1);
  }
  findingsOf(source).previousRate = (countRepeats(indexes, count) * FULL_RATE) / count;
  offerTallies(source, columns, weight);
}
