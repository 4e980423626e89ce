// Files on the points where docs/format.md is easiest to misread, and which huffd's encoder seldom or never reaches.
// Each has the checksum of the text that the page calls for, so a decoder that reads it otherwise refuses it.

import {
  bytesWide,
  column,
  DICTIONARY,
  digits,
  fileOf,
  part,
  plain,
  planesStartingWith,
  source,
  TEXT,
  text,
} from './payloads.js';

const [SUCCESSOR, LOOKUP, DELTA] = [2, 3, 4];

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
  'a plane’s payload may be larger than the plane': planesStartingWith(2),
};
