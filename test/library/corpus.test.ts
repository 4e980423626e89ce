/** @module-tag sweep */

import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { compressSync, decompressSync } from '../../src/index.js';
import { corpusFiles, SHARED } from '../support/inputs.js';
import { startService } from '../support/service.js';

const files = corpusFiles();
const fileNamed = (wanted) => files.find(({ name }) => name === wanted).bytes;
const totalSize = (options) => files.reduce((sum, { bytes }) => sum + compressSync(bytes, options).length, 0);

function peerSize(file, peer, table = 'peer-sizes.tsv') {
  const [columns, ...rows] = readFileSync(`${SHARED}/${table}`, 'utf8')
    .split('\n')
    .map((line) => line.split('\t'));
  return Number(rows.find(([name]) => name === file)[columns.indexOf(peer)]);
}

describe.skipIf(files.length === 0)('the corpus', () => {
  it('comes back byte for byte, raw and multipart, with exact sizes', async () => {
    const { call, post } = await startService();
    for (const { name, bytes } of files) {
      const packed = await post('/compress', bytes);
      expect((await call('post', '/compress').attach('file', bytes, name)).body).toBeBytes(packed.body);
      const raw = await post('/decompress', packed.body);
      const form = await call('post', '/decompress').attach('file', packed.body, `${name}.huff`);
      for (const { body } of [raw, form]) expect(body).toBeBytes(bytes);
      for (const { headers } of [packed, raw, form]) {
        expect([headers['x-original-size'], headers['x-compressed-size']]).toEqual([
          `${bytes.length}`,
          `${packed.body.length}`,
        ]);
      }
    }
  });

  it('has no file more than 0.1% and 24 bytes larger than huff0 makes it', () => {
    for (const { name, bytes } of files) {
      expect(compressSync(bytes).length, name).toBeLessThanOrEqual(1.001 * peerSize(name, 'huff0') + 24);
    }
  });

  it('meets the targets in total', () => {
    expect(totalSize({})).toBeLessThanOrEqual(0.99 * peerSize('total', 'zlib_huffman_only'));
    expect(totalSize({ format: 'gzip', level: 'fast' })).toBeLessThanOrEqual(
      1.005 * peerSize('total', 'zlib_huffman_only'),
    );
    expect(totalSize({ level: 'best' })).toBeLessThanOrEqual(peerSize('total', 'bzip2_9'));
  });

  it('has its float16 weights at 85.5% or less', () => {
    const weights = fileNamed('facemesh-fp16.bin');
    expect(compressSync(weights).length).toBeLessThanOrEqual(0.855 * weights.length);
  });

  it('agrees with the original classic program', () => {
    const original = readFileSync(`${SHARED}/classic/lorem.huf`);
    expect(decompressSync(original)).toBeBytes(fileNamed('lorem.txt'));
    expect(compressSync(fileNamed('lorem.txt'), { format: 'classic' }).length).toBe(original.length);
  });
});

const [records, numbers] = ['records', 'numbers'].map((folder) =>
  corpusFiles(folder).map(({ name, bytes }) => ({ name: `${folder}/${name}`, bytes })),
);

describe.skipIf(records.length === 0 || numbers.length === 0)('the records and the numbers', () => {
  function ratios(samples, options, peer) {
    return samples.map(({ name, bytes }) => {
      const packed = compressSync(bytes, options);
      expect(decompressSync(packed)).toBeBytes(bytes);
      return packed.length / peerSize(name, peer, 'more-peer-sizes.tsv');
    });
  }

  it.each([
    ['records', { level: 'balanced' }, 'zstd-3', 1, 1.1],
    ['records', { level: 'balanced', format: 'gzip' }, 'gzip-6', 1.08, 1.2],
    ['records', { level: 'compact', format: 'gzip' }, 'gzip-6', 1, 1.03],
    ['records', { level: 'best', format: 'gzip' }, 'gzip-6', 0.94, 1],
    ['numbers', { level: 'balanced' }, 'xz-6', 0.9, 1.2],
    ['numbers', { level: 'best' }, 'xz-6', 0.85, 1.2],
  ])(
    '%s with %j, against %s, have a geometric mean within %d and none past %d',
    (folder, options, peer, mean, worst) => {
      const all = ratios({ records, numbers }[folder], options, peer);
      expect(all.reduce((product, ratio) => product * ratio) ** (1 / all.length)).toBeLessThanOrEqual(mean);
      expect(Math.max(...all)).toBeLessThanOrEqual(worst);
    },
  );

  it('change their size by under 2% when 1 to 7 bytes are dropped from the front', () => {
    for (const { name, bytes } of [...records, ...numbers]) {
      const [whole, ...cut] = Array.from(
        { length: 8 },
        (_, count) => compressSync(bytes.subarray(count), { level: 'balanced' }).length,
      );
      expect(Math.max(...cut.map((size) => Math.abs(size / whole - 1))), name).toBeLessThan(0.02);
    }
  });
});

const tables = [
  ...corpusFiles('tables'),
  ...corpusFiles('records').filter(({ name }) => /\.(csv|json|fastq)$/.test(name)),
];

it.skipIf(tables.length === 0)('the tables and logs come back from compact, at under 0.57 of balanced', () => {
  const ratios = tables.map(({ bytes }) => {
    const packed = compressSync(bytes, { level: 'compact' });
    expect(decompressSync(packed)).toBeBytes(bytes);
    return packed.length / compressSync(bytes, { level: 'balanced' }).length;
  });
  expect(ratios.reduce((product, ratio) => product * ratio) ** (1 / ratios.length)).toBeLessThan(0.57);
});
