// These files were written by huffd from made-up data. They stand for files that users keep, so they
// are never written again: a change that breaks one breaks the format. New kinds add new files.

import { createHash } from 'node:crypto';
import { readdirSync, readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { decompressSync } from '../../src/index.js';
import {
  KINDS,
  kindsIn,
  readBlocks,
  readPlanes,
  referenceDecode,
  surveyColumns,
} from '../support/reference/decoder.js';
import digests from './sha256-of-originals.json';

const read = (name) => readFileSync(new URL(`files/${name}`, import.meta.url));
const sha256 = (bytes) => createHash('sha256').update(bytes).digest('hex');
const names = readdirSync(new URL('files', import.meta.url));

it.each(names)('opens %s', (name) => {
  expect(sha256(decompressSync(read(name)))).toBe(digests[name]);
  if (name.endsWith('.huff')) expect(sha256(referenceDecode(read(name)))).toBe(digests[name]);
});

it('has a file for every digest and every kind of block', () => {
  expect(names.sort()).toEqual(Object.keys(digests).sort());
  const kinds = names.filter((name) => name.endsWith('.huff')).flatMap((name) => kindsIn(read(name)));
  expect(new Set(kinds)).toEqual(new Set(KINDS.map(({ name }) => name)));
});

it('has a file for every choice that a block of records has', () => {
  const blocks = names.filter((name) => name.endsWith('.huff')).flatMap((name) => readBlocks(read(name)));
  const found = blocks.filter(({ kind }) => KINDS[kind].name === 'records').map(({ payload }) => readPlanes(payload));
  const valuesOf = (pick) => [...new Set(found.flatMap(pick))].sort();
  expect(valuesOf(({ planes }) => planes.map(([coding]) => coding))).toEqual([0, 1, 2]);
  expect(valuesOf(({ layout }) => layout.wordSize)).toEqual([1, 2, 3, 4, 8]);
  expect(valuesOf(({ layout }) => layout.isBigEndian)).toEqual([false, true]);
  expect(valuesOf(({ layout }) => layout.phase > 0)).toEqual([false, true]);
  expect(valuesOf(({ layout }) => layout.distances.length)).toEqual([0, 1, 2, 3]);
  expect(valuesOf(({ layout }) => layout.distances.map((distance) => Math.sign(distance - layout.recordSize)))).toEqual(
    [-1, 0, 1],
  );
});

it('has a file for every choice that a block of columns has', () => {
  const blocks = names.filter((name) => name.endsWith('.huff')).flatMap((name) => readBlocks(read(name)));
  const found = blocks.filter(({ kind }) => KINDS[kind].name === 'columns');
  const choices = found.flatMap(({ payload, size }) => [...surveyColumns(payload, size).choices]);
  const all = ['coding', 'indexes of', 'place', 'stride'].flatMap((name) =>
    [0, 1, 2].map((value) => `${name} ${value}`),
  );
  expect([...new Set(choices)].sort()).toEqual(all);
});

it('has a file for every choice that a block of linked columns has', () => {
  const blocks = names.filter((name) => name.startsWith('v4-')).flatMap((name) => readBlocks(read(name)));
  const found = blocks.filter(({ kind }) => KINDS[kind].name === 'linked');
  const choices = found.flatMap(({ payload, size }) => [...surveyColumns(payload, size, true).choices]);
  const valuesOf = (name, ...values) => values.map((value) => `${name} ${value}`);
  expect([...new Set(choices)]).toEqual(
    expect.arrayContaining([
      ...['coding', 'encoding'].flatMap((name) => valuesOf(name, 0, 1, 2)),
      ...['place', 'index predictor'].flatMap((name) => valuesOf(name, 0, 1, 2, 3)),
      ...valuesOf('copies', 0, 2),
      ...valuesOf('number predictor', 0, 3, 4),
      ...['divisor', 'entries as digits', 'lines', 'scales'],
    ]),
  );
});
