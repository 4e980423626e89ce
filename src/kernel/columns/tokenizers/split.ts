// Splits long fields at their numbers. A log's message is often one field, in JSON or in a table, and few such values are
// alike, though they are a few sentences with other numbers in them:
//
//     "removed 26 rows in 0.4 s"    "removed 7 rows in 12.1 s"
//
// As one column they are text. With the numbers as fields of their own, the sentence goes into the template. It pays only
// for a label whose values have few shapes, a shape being a value less its words with digits.

import { KIB } from '../../constants';
import { excerptStart } from '../../huffman/sample';
import {
  FIELD_LABELS,
  FIELDS,
  LABEL_BITS,
  MAX_VALUES,
  SPLIT_HASHES,
  SPLIT_VERDICTS,
  UNSPLIT_FIELDS,
  UNSPLIT_LABELS,
} from '../regions';
import { Table } from '../table';
import { lengthOf, makeValue, offsetOf, VALUE_SIZE, valueAt } from '../values';
import { addField, Character, fieldAt, findField, hashOfText, labelAt } from './fields';
import { tokenizeFreeText } from './free-text';

/** The fields at so many places in the text are looked at, so a label is found by its share of the bytes. */
const PROBES: u32 = 16;
const SAMPLES: u32 = 32;
/** A label's values are looked for among so many fields. One that is rarer is not worth splitting. */
const MAX_FIELDS_SEARCHED: u32 = 16 * KIB;
/** Shorter values, and those with one number, are served as well by format masks. */
const MIN_LENGTH: u32 = 40;
const MIN_NUMBERS: u32 = 2;
/** A hash or an address that is cut at its punctuation leaves next to nothing for the template. */
const MIN_BYTES_OF_WORDS: u32 = 16;
/** If fewer of the samples differ, a dictionary serves them. */
const MIN_DIFFERENT: u32 = 12;
const MIN_VALUES_PER_SHAPE: u32 = 2;

const SHAPE_HASHES: usize = SPLIT_HASHES;
const VALUE_HASHES: usize = SPLIT_HASHES + SAMPLES * sizeof<u64>();

enum Verdict {
  None = 0,
  Whole = 1,
  Split = 2,
}

/** Returns the new size of the set. */
function addToSet(set: usize, size: u32, hash: u64): u32 {
  for (let index: u32 = 0; index < size; index++) if (load<u64>(set + index * sizeof<u64>()) === hash) return size;
  store<u64>(set + size * sizeof<u64>(), hash);
  return size + 1;
}

/** Adds the field's words with digits after so many fields, and returns the new count. */
function addNumbersOf(table: Table, field: u32, count: u32, label: u32): u32 {
  // A word is found by the byte after it.
  const end = min<usize>(offsetOf(field) + lengthOf(field) + 1, table.size);
  return tokenizeFreeText(
    table.start,
    table.start + offsetOf(field),
    table.start + end,
    Character.LineFeed,
    count,
    label + 1,
  );
}

/** By the label's values from this field on. Their numbers are listed past the table's fields, and then forgotten. */
function judgeLabel(table: Table, first: u32): Verdict {
  const label = labelAt(first);
  let samples: u32 = 0;
  let values: u32 = 0;
  let shapes: u32 = 0;
  let numbers: u32 = 0;
  let words: usize = 0;
  for (let step: u32 = 0; step < min(table.fields, MAX_FIELDS_SEARCHED) && samples < SAMPLES; step++) {
    const index = first + step - select<u32>(table.fields, 0, first + step >= table.fields);
    if (labelAt(index) !== label) continue;
    const field = fieldAt(index);
    let at = table.start + offsetOf(field);
    const end = at + lengthOf(field);
    const known = values;
    samples++;
    values = addToSet(VALUE_HASHES, values, hashOfText(at, end - at));
    if (values === known) continue;

    const last = addNumbersOf(table, field, table.fields, label);
    let shape: u64 = 0;
    for (let number = table.fields; number < last; number++) {
      const start = table.start + offsetOf(fieldAt(number));
      words += start - at;
      shape = rotl<u64>(shape, 7) + hashOfText(at, start - at);
      at = start + lengthOf(fieldAt(number));
    }
    shapes = addToSet(SHAPE_HASHES, shapes, shape + hashOfText(at, end - at));
    numbers += last - table.fields;
  }
  const areSentences = numbers >= MIN_NUMBERS * values && words >= MIN_BYTES_OF_WORDS * values;
  return areSentences && values >= max(MIN_DIFFERENT, MIN_VALUES_PER_SHAPE * shapes) ? Verdict.Split : Verdict.Whole;
}

function isAnyLabelSplit(table: Table): bool {
  let isAny = false;
  memory.fill(SPLIT_VERDICTS, 0, 1 << LABEL_BITS);
  for (let probe: u32 = 0; probe < PROBES; probe++) {
    const index = findField(makeValue(excerptStart(table.size, probe, PROBES, 1), 0), table.fields);
    if (lengthOf(fieldAt(index)) < MIN_LENGTH || load<u8>(labelAt(index), SPLIT_VERDICTS) !== Verdict.None) continue;
    const verdict = judgeLabel(table, index);
    store<u8>(labelAt(index), <u8>verdict, SPLIT_VERDICTS);
    isAny = isAny || verdict === Verdict.Split;
  }
  return isAny;
}

/** Returns the new count of fields. */
export function splitLongFields(table: Table): u32 {
  const fields = table.fields;
  // A table that full has short fields, and no room for more.
  if (fields > MAX_VALUES / 2 || !isAnyLabelSplit(table)) return fields;
  memory.copy(UNSPLIT_FIELDS, FIELDS, fields * VALUE_SIZE);
  memory.copy(UNSPLIT_LABELS, FIELD_LABELS, fields * sizeof<u16>());
  let count: u32 = 0;
  for (let index: u32 = 0; index < fields && count < MAX_VALUES; index++) {
    const field = valueAt(UNSPLIT_FIELDS, index);
    const label: u32 = load<u16>(index * sizeof<u16>(), UNSPLIT_LABELS);
    if (load<u8>(label, SPLIT_VERDICTS) === Verdict.Split) count = addNumbersOf(table, field, count, label);
    else count = addField(count, offsetOf(field), lengthOf(field), label);
  }
  return min(count, MAX_VALUES);
}
