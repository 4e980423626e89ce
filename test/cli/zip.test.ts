import { expect, it } from 'vitest';
import { EXAMPLE, longText, MIB } from '../support/inputs.js';
import { workspace } from '../support/system.js';
import { entriesOf } from '../support/zip-readers.js';

const text = longText(8 * MIB);

async function site() {
  const space = workspace({ text, small: EXAMPLE });
  await space.shell(
    'umask 022; mkdir -p site/b site/empty && mv text site/b/ && cp small site/Z && chmod 750 site/Z && ln -s b/text site/a',
  );
  return space;
}

const namesIn = async (archive) => (await entriesOf(archive)).map(({ name }) => name);
const NAMES = ['site/', 'site/Z', 'site/a', 'site/b/', 'site/b/text', 'site/empty/'];

it('walks a folder in a fixed order, with modes, links and empty folders', async () => {
  const { huffd, read } = await site();
  expect((await huffd('compress --format zip site/')).stderr).toMatch(/^site\.zip: 6 entries, /);
  const entries = await entriesOf(read('site.zip'));
  expect(entries.map(({ name }) => name)).toEqual(NAMES);
  expect(entries.map(({ mode }) => mode.toString(8))).toEqual([
    '40755',
    '100750',
    '120777',
    '40755',
    '100644',
    '40755',
  ]);
  expect(String(entries[2].bytes)).toBe('b/text');
  expect(entries[4].bytes).toBeBytes(text);
});

it.each(['-f -o site/in.zip site', '-c ./site > site/in.zip'])('never includes itself: %s', async (rest) => {
  const { shell, read } = await site();
  expect((await shell(`echo old > site/in.zip; huffd compress --format zip ${rest}`)).code).toBe(0);
  expect(await namesIn(read('site/in.zip'))).toEqual(NAMES);
});

it.each(['-f -o small small site', '-c site small >> small', '-f -o site/Z site'])(
  'destroys no input: %s',
  async (rest) => {
    const { shell, read } = await site();
    const { code, stderr } = await shell(`huffd compress --format zip ${rest}`);
    expect([code, stderr]).toEqual([1, expect.stringMatching(/are the same file/)]);
    for (const name of ['small', 'site/Z']) expect(read(name)).toBeBytes(EXAMPLE);
  },
);

it('skips a pipe inside a folder, and says so', async () => {
  const { shell, read } = await site();
  const { code, stderr } = await shell('mkfifo site/pipe; huffd compress --format zip site');
  expect([code, stderr]).toEqual([0, expect.stringMatching(/^site\/pipe: skipped/)]);
  expect(await namesIn(read('site.zip'))).toEqual(NAMES);
});

it('keeps the mode of the archive that it replaces', async () => {
  const { shell } = await site();
  const line = 'touch site.zip; chmod 640 site.zip; huffd compress -f --format zip site; ls -l site.zip';
  expect(String((await shell(line)).stdout)).toMatch(/^-rw-r-----/);
});

// The archive's reader changes a file, and until it reads on, huffd cannot get past `text`.
it.each([
  ['--format zip text small', 'truncate -s 9 text', /text: The file shrank/],
  ['--format zip text small', 'truncate -s 9 small', /small: The file shrank/],
  ['--format zip text small', 'ln -sf text small', /small: A link or another file/],
  ['text', 'truncate -s 9 text', /text: The file shrank/],
])('compress %s fails after %s', { tags: 'sweep' }, async (args, change, message) => {
  const { shell } = workspace({ text: longText(32 * MIB), small: EXAMPLE });
  const { code, stderr } = await shell(`huffd compress -c ${args} | { head -c 1; ${change}; cat; } > /dev/null`);
  expect([code, stderr]).toEqual([1, expect.stringMatching(message)]);
});

it('says so when a path that leads out is stored under its last name', async () => {
  const { shell, read } = await site();
  const { stderr } = await shell('cd site && huffd compress --format zip -o ../a.zip ../small "$PWD/b"');
  expect(stderr).toMatch(/^\.\.\/small: stored as small\n.*: stored as b\n/);
  expect(await namesIn(read('a.zip'))).toEqual(['small', 'b/', 'b/text']);
});

it.each([
  ['true', 'site missing', /missing: no such file/],
  ['mkfifo site/pipe', 'site/pipe', /site\/pipe: A ZIP holds only/],
  ["touch site/$'\\xe9'", 'site', /not UTF-8/],
  ["touch 'site/x\\y'", 'site', /backslash/],
  ['true', 'site site/Z', /comes twice/],
  ...(process.platform === 'linux' ? [['true', 'site /proc/self/mem', /mem: /]] : []),
])('fails and leaves no archive after %s, with %s', { tags: 'sweep' }, async (prepare, paths, message) => {
  const { shell, list } = await site();
  const { code, stderr } = await shell(`${prepare}; huffd compress --format zip -o a.zip ${paths}`);
  expect([code, stderr, list()]).toEqual([1, expect.stringMatching(message), ['site', 'small']]);
});

it.each([
  'compress --format zip',
  'compress --format zip a a',
  'compress --format zip --rm a',
  'decompress --format zip a',
])('%s is wrong usage', async (args) => {
  const { huffd, list } = workspace({ a: EXAMPLE });
  expect([(await huffd(args)).code, list()]).toEqual([2, ['a']]);
});
