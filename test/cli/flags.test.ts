import { describe, expect, it } from 'vitest';
import { compressSync } from '../../src/index.js';
import { longText, noise } from '../support/inputs.js';
import { workspace } from '../support/system.js';

const text = longText(20_000);

it.each([
  ['huffd -c a', 'fast'],
  ['huffd < a', 'fast'],
  ['huffd -12 -c a', 'best'],
  ['huffd compress -k19c a', 'best'],
  ['huffd --best -cT12 a', 'best'],
  ['huffd -9 --fast -cT 0 a', 'fast'],
  ['HUFFD_LEVEL=compact huffd -c a', 'compact'],
  ['HUFFD_LEVEL=nonsense huffd -3c a', 'balanced'],
  ['huffd -o -12 a && huffd -dc -- -12 | huffd', 'fast'],
])('%s writes at %s, and as a filter says nothing', async (line, level) => {
  const { stdout, stderr } = await workspace({ a: text }).shell(line);
  expect(stdout).toBeBytes(compressSync(text, { level }));
  expect(stderr.replace(/.*in -12.*\n/, '')).toBe('');
});

it.each(['huffd -23 a', 'huffd decompres a', 'huffd -T many a', 'HUFFD_LEVEL=9 huffd a', 'huffd -r -o b .'])(
  '%s is wrong usage',
  async (line) => {
    const { shell, list } = workspace({ a: text });
    expect([(await shell(line)).code, list()]).toEqual([2, ['a']]);
  },
);

it('-v makes a filter say what it did', async () => {
  expect((await workspace({}).huffd('-v', text)).stderr).toMatch(/^stdin: 20,000 -> /);
});

describe('the closing line advises -8', () => {
  it('for text with no level', async () => {
    expect((await workspace({ a: text }).huffd('a')).stderr).toMatch(/in a\.huff\. -8 makes text far smaller\n$/);
  });

  it.each(['huffd -1 a', 'HUFFD_LEVEL=fast huffd a', 'huffd --format gzip a', 'huffd b'])(
    'but not after %s',
    async (line) => {
      expect((await workspace({ a: text, b: noise(9000) }).shell(line)).stderr).toMatch(/, in [\w.]+\n$/);
    },
  );

  it('and so does the hint for a folder', async () => {
    expect((await workspace({ 'd/a': text }).huffd('d')).stderr).toMatch(/huffd -8 -r FOLDER.*huffd -8 -o/);
  });
});
