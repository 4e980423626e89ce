// Whole files on both sides of the bounds that support/bounds.ts lacks, and that mutations seldom isolate.

import { huffFile, recordsPayload, sealedBlock, streamOf } from '../support/forge.js';
import { readBlocks } from '../support/reference/decoder.js';
import { column, DIGITS, digits, fileOf, huffmanZeros, planesStartingWith } from './payloads.js';
import { GOLDEN } from './seeds.js';

const [HUFFMAN, MATCHED, RECORDS] = [2, 5, 6];

const withLengths = (lengths) => sealedBlock(HUFFMAN, huffmanZeros(lengths, 800), Buffer.alloc(800));
const withLongest = (longest) => withLengths([...Array.from({ length: longest }, (_, at) => at + 1), longest]);

function records(recordSize, wordSize) {
  const layout = { recordSize, wordSize, isBigEndian: false, phase: 0, distances: [] };
  const planes = Array(recordSize).fill(Buffer.alloc(32));
  return sealedBlock(RECORDS, recordsPayload(layout, planes), Buffer.alloc(32 * Math.max(1, recordSize)));
}

/** One match, of 33 bytes at the distance 3. */
function withDistanceCodes(codes) {
  const payload = Buffer.concat(['abc', [3 + 8 * 29], codes, []].map(streamOf));
  return sealedBlock(MATCHED, payload, Buffer.from('abc'.repeat(12)));
}

const [SORTED] = readBlocks(GOLDEN.find(({ name }) => name === 'v2-sorted.huff').file);
const START_ROW = SORTED.payload.readUIntLE(0, 3) % 2 ** 21;

function withStartRow(row) {
  const payload = Buffer.from(SORTED.payload);
  payload.writeUIntLE(payload.readUIntLE(0, 3) - START_ROW + row, 0, 3);
  return huffFile([{ ...SORTED, payload }]);
}

/** No masks, no predictor, no stride, a divisor of 1 and a width of 0. */
const NO_DIGITS = column(DIGITS, [0, 0, 0, 1, 0], []);

/** By what is bounded: a function to a file, then its argument within the bound, and one past it. */
export const LIMITS = {
  'a code, to 11 bits': [withLongest, 11, 12],
  'a code table, to a sum of 1': [withLengths, [1, 1], [1, 1, 1]],
  'a plane, to the simple kinds': [planesStartingWith, 2, 3],
  'a record, to 128 bytes': [(size) => records(size, 1), 128, 129],
  'a record, to 1 byte or more': [(size) => records(size, 1), 1, 0],
  'a word, to its five sizes': [(size) => records(1, size), 4, 5],
  'distance codes, to the tokens': [withDistanceCodes, [3], [3, 3]],
  'a start row, to 1 or more': [withStartRow, START_ROW, 0],
  'a start row, to the size': [withStartRow, START_ROW, SORTED.size + 1],
  'digits, to 1 value or more': [fileOf, digits({ mask: '0', numbers: [0] }, ['0']), NO_DIGITS],
};
