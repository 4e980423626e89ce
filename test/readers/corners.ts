// Files on the points where docs/format.md is easiest to misread, and which huffd's encoder seldom or never reaches.
// Each has the checksum of the text that the page calls for, so a decoder that reads it otherwise refuses it.

import { sealedBlock, sectionOf, varint } from '../support/forge.js';

const [TEXT, DICTIONARY, DIGITS] = [0, 1, 2];
const [PLANES, LINKED] = [3, 9];
const [SUCCESSOR, LOOKUP, DELTA] = [2, 3, 4];

const part = (...bytes) => [0, ...bytes];
const sized = (bytes) => [...varint(bytes.length), ...part(...bytes)];
const text = (...values) => sized(Buffer.from(values.map((value) => `${value}\0`).join('')));
const bytesWide = (...numbers) => [1, ...part(...numbers)];
/** Column `number`, a row at a time. */
const source = (number, count) => [number, ...part(...Array(count).fill(1))];

/** A column is what its head has before the copies, the copies' sources, and the values that should result. */
const column = (coding, items, values, copies = []) => ({ coding, items, values, copies });
const plain = (...values) => column(TEXT, text(...values), values);

function digits({ mask, scale = 0, predictor = [0], numbers }, values) {
  const choices = part(...values.map(() => 0));
  return column(DIGITS, [...text(mask), ...choices, ...part(scale), ...predictor, 0, 1, ...numbers], values);
}

/** It makes a block larger than its head. */
const BALLAST = column(DICTIONARY, [0, ...text('b'.repeat(500)), 0, 0], Array(10).fill('b'.repeat(500)));

/** A file whose text is all values of each column in turn, each after a space. */
function fileOf(...given) {
  const columns = [...given, BALLAST];
  const steps = columns.flatMap(({ values }, index) => values.flatMap(() => [0, index + 1, 1, 0x20]));
  const items = columns.flatMap(({ items, values, copies }, index) => {
    return [index + 1, values.length, ...items, copies.length, ...copies.flat()];
  });
  const head = [...sized([...steps, 0, 0, 0]), 0, ...items];
  const start = Buffer.of(0, 0, columns.length, ...columns.map(({ coding }) => coding), ...varint(head.length));
  const original = columns.flatMap(({ values }) => values.map((value) => ` ${value}`)).join('');
  return sealedBlock(LINKED, Buffer.concat([start, sectionOf(head)]), Buffer.from(original));
}

/** Plane 0 is 20 zeros in 25 bytes of Huffman codes, and the others repeat one byte. */
function withLargePlane() {
  // The symbols 0 to 63 have 6 bits each.
  const table = [0x02, 0x81, ...Array(7).fill(0xff), 0x7f];
  const huffman = [...table, ...Array(15).fill(0)];
  const others = Array(7).fill([1, 1, 0, 0, 0]).flat();
  return sealedBlock(PLANES, Buffer.of(8, 2, huffman.length, 0, 0, ...huffman, ...others), Buffer.alloc(160));
}

export const CORNERS = {
  'a marker is known by its value, and what replaces it is not searched': fileOf(
    plain('\x02'),
    plain('two'),
    column(TEXT, text('a\x02\x01\x03\x02'), ['atwo\x02\x03two'], [source(1, 1), source(2, 1)]),
  ),
  'an index may name an entry before its 0': fileOf(
    column(DICTIONARY, [0, ...text('a', 'b'), 0, ...bytesWide(2, 0, 0)], ['b', 'a', 'b']),
  ),
  'a successor’s key is the index from 1': fileOf(
    column(DICTIONARY, [0, ...text('a', 'b'), SUCCESSOR, ...part(0b00111), ...bytesWide(0, 0, 1)], [...'ababa']),
  ),
  'a source’s number is taken after its copies': fileOf(
    plain('4'),
    column(TEXT, text('\x012'), ['42'], [source(1, 1)]),
    digits({ mask: '1', predictor: [DELTA, ...source(2, 1)], numbers: bytesWide(2) }, ['43']),
  ),
  'a dictionary’s key stays its index after copies': fileOf(
    plain('7', '8', '9'),
    column(DICTIONARY, [0, ...text('\x01', 'x'), 0, ...bytesWide(0, 0, 1)], ['7', 'x', '9'], [source(1, 3)]),
    column(DICTIONARY, [0, ...text('a', 'b'), LOOKUP, ...source(2, 3), ...part(0b011), ...bytesWide(0, 0)], [...'aba']),
  ),
  'a key is a number modulo 65,536': fileOf(
    plain('1', '2', '65537'),
    column(DICTIONARY, [0, ...text('a', 'b'), LOOKUP, ...source(1, 3), ...part(0b011), ...bytesWide(0, 0)], [...'aba']),
  ),
  'a result is divided as an unsigned number': fileOf(
    plain('0'),
    // 0 − 1 is 18,446,744,073,709,551,615.
    digits({ mask: '1', scale: 2, predictor: [DELTA, ...source(1, 1)], numbers: bytesWide(1) }, ['4467440737095516']),
  ),
  'lookup adds results from before the division': fileOf(
    plain('k', 'k'),
    digits({ mask: '1', scale: 1, predictor: [LOOKUP, ...source(1, 2)], numbers: bytesWide(30, 30) }, ['1', '3']),
  ),
  'a value’s number is its last 16 digits within its last 32 bytes': fileOf(
    plain('987654321098765432', `12${'-'.repeat(30)}3`),
    digits({ mask: '1', predictor: [DELTA, ...source(1, 2)], numbers: [0] }, ['7654321098765432', '23']),
  ),
  'a printed value may pass 2,000 bytes': fileOf(
    digits({ mask: `${'x'.repeat(1999)}1`, numbers: bytesWide(255) }, [`${'x'.repeat(1999)}255`]),
  ),
  'a plane’s payload may be larger than the plane': withLargePlane(),
};
