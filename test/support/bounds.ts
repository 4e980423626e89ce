// For each bound in a payload, two payloads that differ only in it: one just within, and one just past.

import { sectionOf, streamOf, varint } from './forge.js';

const [TEXT, DICTIONARY, DIGITS] = [0, 1, 2];
const [PLANES, MATCHED, RECORDS, LINKED] = [3, 5, 6, 9];
const repeat = (count, byte) => Array(count).fill(byte);
const isConstant = (bytes) => bytes.every((byte) => byte === bytes[0]);
const part = (bytes) => (bytes.length === 0 ? [] : isConstant(bytes) ? [1, bytes[0]] : [0, ...bytes]);
const sized = (bytes) => [...varint(bytes.length), ...part(bytes)];
const text = (...values) => sized([...Buffer.from(values.map((value) => `${value}\0`).join(''))]);

/** Columns. `size` is that of their values, and `copies` their sources, each a column's number and its advances. */
const plain = (...values) => ({
  coding: TEXT,
  count: values.length,
  size: values.join('').length,
  items: text(...values),
});
const dictionary = (entries, count, indexes, size = count * entries[0].length) => {
  return { coding: DICTIONARY, count, size, items: [0, ...text(...entries), ...indexes] };
};
const repeated = (value, count) => dictionary([value], count, [0, 0]);
function digits({
  masks = ['0'],
  count = 4,
  mask = 0,
  scale = 0,
  predictor = [0],
  stride = [0],
  divisor = 1,
  width = 1,
}) {
  const perMask = [...part(repeat(count, mask)), ...part(repeat(masks.length, scale))];
  const planes = repeat(width, part(repeat(count, 0))).flat();
  const items = [...text(...masks), ...perMask, ...predictor, ...stride, divisor, width, ...planes];
  return { coding: DIGITS, count, size: count * masks[0].length, items };
}
const copying = (column, size, ...copies) => ({ ...column, size, copies });

/** It makes a block larger than its head. */
const BALLAST = repeated('b'.repeat(100), 100);

/** Steps that take all values of each column in turn, and then a literal. */
function stepsFor(columns, literal) {
  let predicted = 0;
  const steps = columns.flatMap(({ count }, index) => {
    if (count === 0) return [];
    const first = [...varint(predicted), ...varint(index + 1), 0];
    predicted = Math.max(0, count - 2);
    return count === 1 ? first : [...first, 0, ...varint(index + 1), 0];
  });
  return [...steps, ...varint(predicted), 0, literal.length, ...Buffer.from(literal)];
}

function linked(
  columns,
  { literal = '', steps = [], lines = [0], numbers = [], after = [], body = [], grown = 0, used = columns.length } = {},
) {
  const items = columns.flatMap(({ count, items, copies = [] }, index) => [
    ...varint(numbers[index] ?? index + 1),
    ...varint(count),
    ...items,
    copies.length,
    ...copies.flatMap(([source, advances]) => [source, ...part(advances)]),
  ]);
  const head = [...sized([...stepsFor(columns.slice(0, used), literal), ...steps]), ...lines, ...items, ...after];
  const start = [0, 0, ...varint(columns.length), ...columns.map(({ coding }) => coding), ...varint(head.length)];
  const size = columns.reduce((sum, column) => sum + column.size, literal.length + grown);
  return { kind: LINKED, size, payload: Buffer.concat([Buffer.from(start), sectionOf(head), Buffer.from(body)]) };
}

const holding = (...columns) => linked([...columns, BALLAST]);
/** Its entries are empty, as is one that is read from memory full of zeros. So a wrong index changes no size. */
const withIndexes = (...indexes) => holding(dictionary(['', ''], 3, indexes));
/** The first line holds all values, and the others are empty. */
function inLines(entries, count) {
  const steps = repeat(3 * (entries - 1), 0);
  const indexes = [...repeat(entries, 0), ...repeat(count - entries, 2)];
  return linked([repeated('b'.repeat(2000), 500)], { steps, lines: [...varint(count), 0, 1, ...part(indexes)] });
}

/** A hundred of one character. */
function widened(encoding, character) {
  const textSize = 100 * Buffer.byteLength(character);
  const { payload } = linked([repeated(character, 100)]);
  return { kind: LINKED, size: 200, payload: Buffer.of(encoding, ...varint(textSize), ...payload.subarray(1)) };
}

/** One plane of 2,048 sevens, as a section with this coding. */
const asRecords = (coding, bytes) => {
  const section = [coding, bytes.length % 256, bytes.length >> 8, 0, ...bytes];
  return { kind: RECORDS, size: 2048, payload: Buffer.of(1, 1, 0, 0, 0, ...section) };
};
const inPieces = (first) => [1, ...varint(first), 7, 0x81, ...varint(2048 - first), 7];
const matchedOf = (literals, ...streams) => Buffer.concat([literals, ...streams].flatMap((bytes) => streamOf(bytes)));

/** By what is bounded: a function to a block, then its argument within the bound, and one past it. */
export const BOUNDS = {
  'texts, printed values and copies, to twice the size': [
    (size) => {
      const printed = digits({ masks: ['x'.repeat(99)], count: 50, width: 0 });
      return linked([plain(), copying(printed, 4950, [1, repeat(50, 0)])], { literal: 'y'.repeat(size) });
    },
    50,
    49,
  ],
  'a value, to 2,000 bytes': [(size) => holding(repeated('x'.repeat(size), 2)), 2000, 2001],
  'a value with copies, to 2,000 bytes': [
    (size) => holding(plain('x'.repeat(1000)), copying(plain(`\x01${'y'.repeat(size - 1000)}`), size, [1, [1]])),
    2000,
    2001,
  ],
  'a copy, to a value that is not empty': [
    (value) => holding(plain(value), copying(plain('\x01'), value.length, [1, [1]])),
    'x',
    '',
  ],
  'copies, to three': [(count) => holding(plain('x'), copying(plain('y'), 1, ...repeat(count, [1, [1]]))), 3, 4],
  'advances, to the source’s rows': [(rows) => holding(plain('x'), copying(plain('y'), 1, [1, [rows]])), 1, 2],
  'a source, to those read before': [(source) => holding(plain('x'), copying(plain('y'), 1, [source, [0]])), 1, 3],
  'a source, to a column that is not 0': [(source) => holding(plain('x'), copying(plain('y'), 1, [source, [0]])), 1, 0],
  'a text, to all of its values': [(last) => holding({ ...plain('x', ''), items: text('x', ...last) }), [''], []],
  'a text, to terminated values': [(rest) => holding({ ...plain('x'), items: sized([120, 0, ...rest]) }), [], [120]],
  'entries, to 65,535': [
    (count) => linked([dictionary(repeat(count, ''), count, [0, 1, 1, 0]), repeated('b'.repeat(2000), 50)]),
    65_535,
    65_536,
  ],
  'an index, to the entries': [(index) => withIndexes(0, 1, ...part([0, 0, index])), 2, 3],
  'entries, to those that are used': [(index) => withIndexes(0, 1, ...part([0, index, 1])), 0, 1],
  'indexes, to two bytes': [
    (width) => holding(dictionary([''], 3, [0, width, ...part([0, 1, 1]), ...repeat(width - 1, [1, 0]).flat()])),
    2,
    3,
  ],
  'indexes of no bytes, to one entry': [(entries) => holding(dictionary(entries, 3, [0, 0])), ['a'], ['a', 'b']],
  'a repeated index, to one with another before it': [(flags) => withIndexes(1, 1, flags, 1, 1, 0), 0b101, 0b110],
  'a successor, to a key that has been seen': [
    (flags) => holding(dictionary([''], 3, [2, 1, flags, 1, ...part([0, 1])])),
    0b011,
    0b101,
  ],
  'a predictor of indexes, to 3': [(by) => holding(dictionary([''], 2, [by, 1, 0b11, 0])), 2, 4],
  'masks, to 256': [(count) => holding(digits({ masks: repeat(count, '0'), count: 300 })), 256, 257],
  'a value’s mask, to those there are': [
    (mask) => holding(...[3, 2].map((count) => digits({ masks: repeat(count, ''), mask, width: 0 }))),
    1,
    2,
  ],
  'a scale, to 15': [(scale) => holding(digits({ scale })), 15, 16],
  'a predictor of numbers, to lookup and delta': [
    (by) => holding(plain('0'), digits({ predictor: [by, 1, 1, 0] })),
    3,
    2,
  ],
  'a predictor of numbers, to 4': [(by) => holding(plain('0'), digits({ predictor: [by, 1, 1, 0] })), 4, 5],
  'a stride, to 32': [(stride) => holding(digits({ stride: [stride, 1, 0] })), 32, 33],
  'a divisor, to one that is not 0': [(divisor) => holding(digits({ divisor })), 1, 0],
  'numbers, to seven bytes': [(width) => holding(digits({ width })), 7, 8],
  'a part in the body, to 512 bytes or more': [
    (size) => {
      const column = { ...plain(...repeat(size, '')), items: [...varint(size), 2] };
      return linked([column, BALLAST], { body: sectionOf(repeat(size, 0)) });
    },
    512,
    511,
  ],
  'a sparse part, to flags that are not sparse': [
    (flags) => holding({ ...plain(''), items: [1, 3, 0, ...flags] }),
    [1, 0],
    [3, 0, 1, 0],
  ],
  'a sparse part’s common byte, to 255': [
    (byte) => holding({ ...plain(''), items: [1, 3, ...varint(byte), 1, 1, 1, 0] }),
    255,
    256,
  ],
  'a coding, to three': [(coding) => holding({ ...digits({}), coding }), 2, 3],
  'a column, to once': [(number) => linked([plain(), plain(), BALLAST], { numbers: [1, number] }), 2, 1],
  'columns, to 1,023': [(count) => holding(...repeat(count - 1, plain())), 1023, 1024],
  'values, to 524,288': [(count) => linked([repeated('x', count)]), 524_288, 524_289],
  'values, to the size': [(count) => holding(repeated('', count - 100)), 10_000, 10_001],
  'the head, to the size': [(count) => linked([repeated('x', count)]), 22, 21],
  'the head, to its items': [(after) => linked([BALLAST], { after }), [], [0]],
  'the body, to its sections': [(body) => linked([BALLAST], { body }), [], [0]],
  'the text, to no less than the size': [(grown) => linked([BALLAST], { grown }), 0, 1],
  'the text, to no more than the size': [(grown) => linked([BALLAST], { grown }), 0, -1],
  'a column, to values that are used': [(count) => linked([BALLAST, plain(...repeat(count, ''))], { used: 1 }), 0, 1],
  'a template with no count, to one line': [(steps) => linked([BALLAST], { steps }), [], [0, 0, 0]],
  'a template, to whole lines': [(steps) => linked([BALLAST], { steps }), [], [0]],
  'UTF-16, to two byte orders': [(encoding) => widened(encoding, 'a'), 2, 3],
  'the text of UTF-16, to the block’s size': [(unit) => widened(1, unit), 'é', '要'],
  'different lines, to 65,535': [(count) => inLines(count, count), 65_535, 65_536],
  'lines, to 524,288': [(count) => inLines(2, count), 524_288, 524_289],

  'a piece that is not the last, to 1,024 bytes or more': [(size) => asRecords(0, inPieces(size)), 1024, 1023],
  'a section’s stream, to its payload': [(more) => asRecords(0, [...inPieces(1024), ...more]), [], [0]],
  'a matched section, to less than its bytes': [
    (count) => {
      const literals = Array.from({ length: count }, (_, at) => at % 251);
      return asRecords(
        1,
        matchedOf(literals, [7 + 8 * (2048 - count - 4)], [0], [255, (count - 262) % 256, (count - 262) >> 8, 0]),
      );
    },
    2032,
    2033,
  ],
  'a distance, to the block’s start': [
    (code) => ({ kind: MATCHED, size: 7, payload: matchedOf('abc', [3], [code], []) }),
    3,
    4,
  ],
  'stored bytes, to the size': [(count) => ({ kind: 0, size: 9, payload: Buffer.alloc(count) }), 9, 8],
  'a repeated byte, to one': [(count) => ({ kind: 1, size: 9, payload: Buffer.alloc(count) }), 1, 2],
  'planes, to 2, 4 or 8': [
    (count) => ({ kind: PLANES, size: 48, payload: Buffer.of(count, ...repeat(count, [1, 1, 0, 0, 7]).flat()) }),
    4,
    3,
  ],
  'planes, to their payload': [
    (more) => ({ kind: PLANES, size: 48, payload: Buffer.of(2, 1, 1, 0, 0, 7, 1, 1, 0, 0, 7, ...more) }),
    [],
    [0],
  ],
};
