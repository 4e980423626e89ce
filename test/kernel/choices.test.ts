// What the encoder does where its first guess at a block would cost size.

import { describe, expect, it } from 'vitest';
import { choicesOf } from '../../scripts/choices.js';
import { compressSync, decompressSync } from '../../src/index.js';
import { KIB, seededRandom } from '../support/inputs.js';

function textOf(rows, write) {
  const random = seededRandom(1);
  const below = (limit) => Math.floor(random() * limit);
  return Buffer.from(Array.from({ length: rows }, (_, row) => write(row, below)).join(''));
}

/** Over `balanced`. It must come back as it was. */
function ratioOf(bytes, level = 'compact') {
  const packed = compressSync(bytes, { level });
  expect(decompressSync(packed)).toBeBytes(bytes);
  return packed.length / compressSync(bytes, { level: 'balanced' }).length;
}

const message = (row, below) =>
  `swept the cache of shard ${below(9)}: ${900_000 + 3 * row} entries were kept and ${below(50)} dropped in ${below(9)}.${below(10)} s`;

it('a message within JSON is split at its numbers', () => {
  const log = textOf(3000, (row, below) => `{"level":"info","message":"${message(row, below)}"}\n`);
  expect(choicesOf(log)[0].columns.filter(({ coding }) => coding === 'text')).toEqual([]);
  expect(ratioOf(log)).toBeLessThan(0.5);
});

it('a log whose lines all have two commas is not taken for a table', () => {
  const line = (row, below) =>
    [
      `job ${row} read ${below(999)} pages, wrote ${below(99)} of them back, and left ${5000 + row} in the queue\n`,
      `\tthe index has ${70_000 + 2 * row} leaves, of which ${below(9)} are empty, at a depth of ${3 + below(2)}\n`,
      `\twaited ${below(500)} ms for locks, ${below(50)} ms for the disk, and ${below(5)} ms for anything else\n`,
    ].join('');
  expect(choicesOf(textOf(1500, line))).toMatchObject([{ tokenizer: 'FreeText', kinds: ['columns'] }]);
});

it('XML with long texts has columns', () => {
  const about = `<about>${'Long words about it. '.repeat(25)}</about>`;
  const xml = textOf(500, (row, below) => `<item><id>${1000 + row}</id>${about}<count>${below(99)}</count></item>\n`);
  expect(choicesOf(xml)).toMatchObject([{ tokenizer: 'Xml', kinds: ['columns'] }]);
});

it('at best, JSON values are labelled by their sibling name', () => {
  const metric = (row, below) => (kind) =>
    `{"name":"metric ${'abcdefgh'[kind]}","value":${kind % 2 ? 10 ** kind + row : below(4 ** kind)}}`;
  const events = textOf(
    1500,
    (row, below) => `{"all":[${[0, 1, 2, 3, 4, 5, 6, 7].filter(() => below(3) > 0).map(metric(row, below))}]}\n`,
  );
  expect(choicesOf(events, 'best')).toMatchObject([{ tokenizer: 'KeyedJson' }]);
  expect(ratioOf(events, 'best')).toBeLessThan(0.7);
});

describe('a block whose content changes', () => {
  const random = seededRandom(1);
  const counter = Buffer.from(Uint32Array.from({ length: 64 * KIB }, (_, at) => 1e6 + 37 * at).buffer);
  const levels = Float64Array.from({ length: 40 }, () => 100 * random());
  const readings = Buffer.from(Float64Array.from({ length: 32 * KIB }, () => levels[Math.floor(40 * random())]).buffer);
  const words = textOf(30_000, (_, below) => ['north ', 'south ', 'east ', 'west ', 'calm '][below(5)]).subarray(
    0,
    128 * KIB,
  );

  it.each(['compact', 'best'])('is cut there at %s, and comes to little more than its parts', (level) => {
    const parts = [readings, words, counter, Buffer.alloc(384 * KIB, readings.subarray(0, 9000))];
    const apart = parts.reduce((sum, part) => sum + compressSync(part, { level }).length, 0);
    const whole = Buffer.concat(parts);
    expect(compressSync(whole, { level }).length / apart).toBeLessThan(1.05);
    expect(ratioOf(whole, level)).toBeLessThan(0.8);
  });

  it('stays whole where LZ77 reaches across the change', () => {
    expect(choicesOf(Buffer.concat([words, readings, words, readings]))[0].kinds).toEqual(['matched']);
  });
});

describe('columns do not stand unopposed', () => {
  it('where a long stretch repeats', () => {
    const span = (row, below) => {
      const tags = {
        [['http.path', 'db.name', 'peer'][below(3)]]: ['/api/orders', '/api/customers/search', '/health'][below(3)],
      };
      const [trace, kind] = [below(2 ** 30).toString(16), ['client', 'server'][below(2)]];
      return `${JSON.stringify({ trace, kind, at: 17e11 + below(1e6), tags, row })}\n`;
    };
    for (const rows of [70, 80, 90, 100])
      expect(ratioOf(Buffer.alloc(1000 * KIB, textOf(rows, span)))).toBeLessThanOrEqual(1.01);
  });

  it('where rows have one width, and their values are single digits', () => {
    const table = textOf(500, (_, below) => `${Array.from({ length: 1000 }, () => below(2))}\n`);
    expect(ratioOf(table)).toBeLessThanOrEqual(1.01);
  });
});
