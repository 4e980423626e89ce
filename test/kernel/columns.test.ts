import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { choicesOf } from '../../scripts/choices.js';
import { compress, compressSync, decompressSync, inspect, openCompressed } from '../../src/index.js';
import { sealedBlock, withHead } from '../support/forge.js';
import { MIB, noise, prose, seededRandom } from '../support/inputs.js';
import { failureOf } from '../support/outcomes.js';
import { decodePayload, FormatError, kindsIn, readBlocks, referenceDecode } from '../support/reference/decoder.js';
import { csvOf, LINKED_SAMPLES, ordersOf, rowsOf, SYNTAXES, utf16Of } from '../support/tables.js';

const COMPACT = { level: 'compact' };
const sizeOf = (text, level = 'compact') => compressSync(text, { level }).length;
const rows = rowsOf(3000);

const log = SYNTAXES.log(rows);
const inMiddle = (text, extra) => text.slice(0, text.length / 2) + extra + text.slice(text.length / 2);

/** Each column is a random walk of its own. */
function wideTable(columns, count) {
  const random = seededRandom(columns);
  const levels = Array.from({ length: columns }, () => Math.floor(random() * 1e6));
  const step = (_, column) => {
    levels[column] += Math.floor(random() * 9);
    return levels[column];
  };
  return Array.from({ length: count }, () => `${levels.map(step)}\n`).join('');
}

function inHalves(table, width) {
  const lines = table.trimEnd().split('\n');
  return [0, width].map((first) => lines.map((line) => `${line.split(',').slice(first, first + width)}\n`).join(''));
}

const TOKENIZERS = {
  csv: 'Delimited',
  tsv: 'Delimited',
  bars: 'Delimited',
  json: 'Json',
  'indented-json': 'Json',
  'json-lines': 'Json',
  'access-log': 'Delimited',
  log: 'FreeText',
  logfmt: 'Pairs',
  yaml: 'Outline',
  sql: 'Delimited',
  xml: 'Xml',
  fastq: 'Fastq',
};

describe('level=compact', () => {
  it.each(Object.entries(SYNTAXES))('finds the columns of %s', (name, write) => {
    const text = write(rows);
    expect(choicesOf(Buffer.from(text))).toMatchObject([{ tokenizer: TOKENIZERS[name], kinds: ['columns'] }]);
    for (const level of ['compact', 'best']) {
      const packed = compressSync(text, { level });
      expect([packed[3], ...kindsIn(packed)]).toEqual([4, 'linked']);
      expect(decompressSync(packed)).toBeBytes(text);
      expect(packed.length / sizeOf(text, 'balanced')).toBeLessThan(name === 'fastq' ? 0.9 : 0.65);
    }
  });

  it.each([
    ['CRLF', csvOf(rows, { lineEnd: '\r\n' })],
    ['CR', csvOf(rows, { lineEnd: '\r' })],
    ['a BOM and a title', `\ufeffReadings, "all" towns\n\n${csvOf(rows)}`],
    ['empty rows', csvOf(rows.flatMap((row, index) => (index % 9 ? [row] : [row, []])))],
    [
      'decimal commas',
      csvOf(
        rows.map((row) => row.map((text) => text.replace('.', ','))),
        { separator: ';' },
      ),
    ],
    ['every field quoted', csvOf(rows, { quotesAll: true })],
    ['line breaks in quotes', csvOf(rows.map((row) => row.map((text) => text.replace(' H', '\nH'))))],
    ['a stray quote', csvOf(rows).replace('\n1010,', '\n"1010,')],
    ['the bytes 0 and 1', csvOf(rows).replace('Dunmore', 'Dun\0\x01more')],
  ])('does within a fifth as well on a table with %s', (_, text) => {
    expect(sizeOf(text) / sizeOf(csvOf(rows))).toBeLessThan(1.2);
    expect(decompressSync(compressSync(text, COMPACT))).toBeBytes(text);
  });

  it.each([
    ['a table separated by \\x01', csvOf(rows, { separator: '\x01' }), csvOf(rows)],
    ['a table in ASCII’s own separators', csvOf(rows, { separator: '\x1f', lineEnd: '\x1e' }), csvOf(rows)],
    ['logfmt', SYNTAXES.logfmt(rows), csvOf(rows)],
    ['UTF-16', utf16Of(csvOf(rows)), csvOf(rows)],
    ['big-endian UTF-16', utf16Of(csvOf(rows), true), csvOf(rows)],
    ['a log with 4 KiB of zeros in its middle', inMiddle(log, '\0'.repeat(4096)), log],
    ['a log with each control byte once', inMiddle(log, String.fromCharCode(...Array(32).keys())), log],
    ['a table of 400 columns', wideTable(400, 200), inHalves(wideTable(400, 200), 200)],
    ['rows longer than a sample', wideTable(900, 100), inHalves(wideTable(900, 100), 450)],
  ])('keeps %s within 1.3 times its twin', (_, text, twin) => {
    expect(sizeOf(text) / [twin].flat().reduce((sum, part) => sum + sizeOf(part), 0)).toBeLessThan(1.3);
    expect(kindsIn(compressSync(text, COMPACT))).toEqual(['linked']);
    expect(decompressSync(compressSync(text, COMPACT))).toBeBytes(text);
  });

  it('is never smaller than best, even where columns are too short for a trial to judge', () => {
    const random = seededRandom(7);
    const answers = () => Array.from({ length: 150 }, () => ['Yes', 'No', '', 'Unsure'][Math.floor(4 * random() ** 3)]);
    const survey = Array.from({ length: 600 }, () => `${answers()}\n`).join('');
    for (const text of [survey, wideTable(1100, 60), ...Object.values(SYNTAXES).map((write) => write(rowsOf(400)))]) {
      expect(sizeOf(text, 'best')).toBeLessThanOrEqual(sizeOf(text));
    }
  });

  it('predicts columns from each other, and inspect names them', () => {
    const { columns } = inspect(compressSync(`Orders, all\r\n${ordersOf(3000)}`, COMPACT)).container;
    const predictions = columns.flatMap(({ name, predictedBy, predictedFrom }) =>
      predictedBy ? `${name} by ${predictedBy} of ${columns[predictedFrom].name}` : [],
    );
    expect(predictions.sort()).toEqual([
      expect.stringMatching(/^link by copy of (item|customer)$/),
      'points by lookup of customer',
      'start by delta of end',
      'town by lookup of customer',
    ]);
  });

  it.each(['json', 'indented-json', 'logfmt', 'yaml', 'xml', 'tsv'])('names the columns of %s', (syntax) => {
    const { columns } = inspect(compressSync(SYNTAXES[syntax](rows), COMPACT)).container;
    expect(columns.map(({ name }) => name)).toEqual(expect.arrayContaining(['id', 'time', 'town', 'price']));
  });

  it.each(['log', 'access-log', 'sql'])('names no column of %s but by its own key', (syntax) => {
    const { columns } = inspect(compressSync(SYNTAXES[syntax](rows), COMPACT)).container;
    expect(columns.filter(({ name }) => name !== undefined && name !== 'meter')).toEqual([]);
  });

  it('is no larger than balanced on rows that come back whole, on prose or on noise', () => {
    const random = seededRandom(5);
    const drawn = Array.from({ length: 18_000 }, () => rows[Math.floor(random() * 700)]);
    for (const bytes of [csvOf(drawn), csvOf(rows).repeat(6), prose(200_000), noise(200_000)]) {
      expect(sizeOf(bytes) / sizeOf(bytes, 'balanced')).toBeLessThanOrEqual(1.01);
    }
  });

  it('gives the same on threads, and any range, where blocks cut records', async () => {
    const text = Buffer.from(SYNTAXES['json-lines'](rowsOf(30_000)));
    const packed = await compress(text, COMPACT);
    expect(packed).toBeBytes(compressSync(text, COMPACT));
    expect(kindsIn(packed)).toEqual(['linked', 'linked', 'linked', 'linked']);
    expect(await (await openCompressed(packed)).read(MIB - 99, MIB)).toBeBytes(text.subarray(MIB - 99, 2 * MIB - 99));
  });

  it.each([
    [
      'more fields than a block may have values',
      Array.from({ length: 9000 }, (_, row) => `${row % 7}${','.repeat(115)}`),
    ],
    ['more places than there are columns', Array.from({ length: 300 }, (_, row) => [...noise(400, row + 1)].join())],
    [
      'more words than a dictionary holds',
      Array.from(
        { length: 150_000 },
        (_, row) => `${(row >> 1).toString(36).replace(/\d/g, (d) => 'ABCDEFGHIJ'[d])},1,`,
      ),
    ],
  ])('keeps a table with %s', (_, lines) => {
    const text = lines.join('\n');
    for (const level of ['compact', 'best']) expect(decompressSync(compressSync(text, { level }))).toBeBytes(text);
  });

  it('offers each kind that may win, and writes the smallest', () => {
    const [{ offers, columns, kinds, compressedSize }] = choicesOf(Buffer.from(csvOf(rows)), 'best');
    expect(Object.keys(offers)).toEqual(expect.arrayContaining(['columns', 'matched', 'sorted']));
    expect([kinds, columns.length]).toEqual([['columns'], 8]);
    expect(compressedSize - Math.min(...Object.values(offers))).toBeLessThanOrEqual(11);
  });

  it('is said in words by inspect', () => {
    const { container } = inspect(compressSync(csvOf(rows), COMPACT));
    expect(container.layouts).toEqual({ '8 columns: 4 of digits, 4 from dictionaries': 1 });
    expect(container.columns.find(({ example }) => example === 'ok')).toMatchObject({
      coding: 'dictionary',
      // The very last value is in the template.
      values: rows.length - 1,
      lead: ',',
      example: 'ok',
    });
    const share = container.columns.reduce((sum, { size }) => sum + size, 0) / container.compressedSize;
    expect(share).toBeCloseTo(1, 1);
  });
});

describe('any value', () => {
  const odd = [
    '007',
    '-0',
    '1.',
    '.5',
    '1e3',
    '+1',
    '0',
    '00',
    '',
    ' ',
    '1'.repeat(40),
    '9'.repeat(16),
    '9'.repeat(17),
  ];
  const pieces = [
    ...odd,
    '"',
    "'",
    '""',
    '\\',
    ',',
    '\n',
    '\r',
    '\0',
    '\x01',
    '\xff\xfe',
    'x'.repeat(31),
    'y'.repeat(2001),
    '12:30',
    '2016-12-31 23:59:60',
    '2026-02-30',
    '0xDeadBEEF',
    '\x02\x04\x05\x06',
    '),(',
    '<',
    '{',
  ];
  const value = fc.array(fc.constantFrom(...pieces), { maxLength: 3 }).map((list) => list.join(''));
  const changes = fc.array(fc.tuple(fc.nat(299), fc.nat(8), value), { maxLength: 40, size: 'max' });

  it('comes back exactly, here and in the reference decoder, whatever the kernel held before', {
    tags: 'sweep',
  }, () => {
    const kinds = [];
    fc.assert(
      fc.property(
        fc.constantFrom(...Object.values(SYNTAXES)),
        changes,
        fc.nat(60),
        fc.boolean(),
        (write, list, cut, isBest) => {
          const changed = rowsOf(300, cut + 1);
          for (const [row, place, text] of list) changed[row].splice(place, 1, text);
          const bytes = Buffer.from(write(changed), 'latin1').subarray(cut, -1 - cut);
          const options = { level: isBest ? 'best' : 'compact' };
          const packed = compressSync(bytes, options);
          kinds.push(...kindsIn(packed));
          expect(decompressSync(packed)).toBeBytes(bytes);
          expect(referenceDecode(packed)).toBeBytes(bytes);
          compressSync(Buffer.alloc(bytes.length + 999, '1,"\n:'), COMPACT);
          expect(compressSync(bytes, options)).toBeBytes(packed);
        },
      ),
      { numRuns: 250 },
    );
    expect(kinds.filter((kind) => kind === 'linked').length).toBeGreaterThan(200);
  });
});

describe('a damaged block of columns', () => {
  /** What a decoder makes of a payload, or nothing if it refuses it. */
  function plainly(kind, payload, size) {
    try {
      return decodePayload(kind, payload, size);
    } catch (error) {
      if (!(error instanceof FormatError)) throw error;
    }
  }

  const files = {
    'version 3': readFileSync('test/golden/files/v3-columns-log.huff'),
    ...Object.fromEntries(Object.entries(LINKED_SAMPLES).map(([name, bytes]) => [name, compressSync(bytes, COMPACT)])),
  };

  it.each(Object.keys(files))('is taken or refused exactly as the format says: %s', { tags: 'sweep' }, (name) => {
    const [{ kind, payload, size }] = readBlocks(files[name]);
    const random = seededRandom(size);
    for (let round = 0; round < 400; round++) {
      const change = [(byte) => byte + 1, (byte) => byte ^ 0x80, () => 0][round % 3];
      const changeOne = (head) => {
        // Most of a head is parts, whose bytes may be anything. Its counts are small.
        const positions = [...head.keys()].filter((at) => round % 4 === 0 || head[at] < 9);
        const at = positions[Math.floor(random() * positions.length)];
        return head.fill(change(head[at]), at, at + 1);
      };
      const changed = withHead(payload, changeOne, name !== 'version 3');
      const expected = plainly(kind, changed, size);
      const file = sealedBlock(kind, changed, expected ?? Buffer.alloc(size));
      if (expected) expect(decompressSync(file)).toBeBytes(expected);
      else expect(failureOf(() => decompressSync(file)).message).toMatch(/cannot be decoded/);
    }
  });
});

it('explain shows each column’s predictor', () => {
  const lines = Array.from({ length: 3000 }, (_, row) => (row * 2_654_435_761) % 1e9).map(
    (id) => `${id},/orders/x${id}y/${id % 7}\n`,
  );
  const [{ columns }] = choicesOf(Buffer.from(`id,link\n${lines.join('')}`));
  expect(columns.filter(({ predictedBy }) => predictedBy === 'copy').map(({ name }) => name)).toEqual(['link']);
});
