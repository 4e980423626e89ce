// -l, -cf and --salvage.

import { deflateSync, gzipSync } from 'node:zlib';
import { describe, expect, it } from 'vitest';
import { compressSync } from '../../src/index.js';
import { flipped, KIB, longText, noise } from '../support/inputs.js';
import { workspace } from '../support/system.js';

const text = longText(768 * KIB);
const packed = compressSync(text);
const damaged = flipped(packed, 4 * packed.length);

describe('-l', () => {
  const rowsOf = ({ stdout }) =>
    String(stdout)
      .trim()
      .split('\n')
      .map((row) => row.trim().split(/ +/));

  it('lists sizes from the headers alone, with a total, and fails for what is no whole .huff file', async () => {
    const small = compressSync('a'.repeat(130), { level: 'compact' });
    const { huffd } = workspace({ a: damaged, b: small, cut: packed.subarray(0, -1), gz: gzipSync('a'), plain: text });
    const result = await huffd('-l a cut gz plain b');
    expect(rowsOf(result)).toEqual([
      ['compressed', 'original', 'ratio', 'version', 'name'],
      [`${packed.length}`, '786432', (786_432 / packed.length).toFixed(2), '1', 'a'],
      ['13', '130', '10.00', '4', 'b'],
      [`${packed.length + 13}`, '786562', expect.any(String), '-', '(total)'],
    ]);
    expect([result.code, result.stderr]).toEqual([1, expect.stringMatching(/cut short.*\n.*gzip.*\n.*no \.huff/)]);
  });

  it('takes a pipe, and with -r a folder’s .huff files', async () => {
    const { shell } = workspace({ 'd/a.huff': packed, 'd/b': text });
    const names = rowsOf(await shell('cat d/a.huff | huffd -lr d -')).map((row) => row.at(-1));
    expect(names).toEqual(['name', 'd/a.huff', 'stdin', '(total)']);
  });
});

describe('-dcf', () => {
  it('passes on what is in no known format', async () => {
    const files = {
      plain: text,
      'a.gz': gzipSync('gz'),
      huff: packed,
      zlib: deflateSync('zlib'),
      empty: '',
      binary: noise(9000),
      likeZlib: 'x^2\n',
    };
    const { code, stdout } = await workspace(files).huffd(`-dcf ${Object.keys(files).join(' ')}`);
    expect(code).toBe(0);
    expect(stdout).toBeBytes(
      Buffer.concat([text, 'gz', text, 'zlib', files.binary, 'x^2\n'].map((part) => Buffer.from(part))),
    );
  });

  it.each([
    ['a.huff', text],
    ['a.GZ', ''],
    ['a.br', noise(99)],
    ['a', flipped(packed, 9)],
    ['a', packed.subarray(0, 2)],
    ['a', gzipSync(text).subarray(0, 9)],
  ])('never passes on a damaged file (%#)', async (name, bytes) => {
    expect(await workspace({ [name]: bytes }).huffd(`-dcf ${name}`)).toMatchObject({
      code: 1,
      stdout: Buffer.alloc(0),
    });
  });
});

describe('--salvage', () => {
  const intact = Buffer.concat([text.subarray(0, 256 * KIB), text.subarray(512 * KIB)]);

  it('is named by the plain error, writes the intact blocks, names the loss and exits 1', async () => {
    const { huffd, read } = workspace({ 'a.huff': damaged });
    expect((await huffd('-d a.huff')).stderr).toMatch(/--salvage/);
    expect(await huffd('-dq --salvage a.huff')).toMatchObject({
      code: 1,
      stderr: expect.stringMatching(/a\.huff: Lost: bytes 262144-524287 /),
    });
    expect(read('a')).toBeBytes(intact);
  });

  it('takes a pipe, and exits 0 if nothing is lost', async () => {
    const { shell } = workspace({ damaged, packed });
    expect((await shell('cat damaged | huffd -d --salvage')).stdout).toBeBytes(intact);
    expect((await shell('huffd -d --salvage -c packed')).code).toBe(0);
  });

  it.each([gzipSync(text), noise(99_999), packed.subarray(0, 99)])(
    'writes nothing of a file with no intact block (%#)',
    async (bytes) => {
      const { huffd, list } = workspace({ 'a.huff': bytes });
      expect([(await huffd('-d --salvage a.huff')).code, list()]).toEqual([1, ['a.huff']]);
    },
  );
});
