import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { lstatSync, mkdirSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { compressSync, inspect } from '../../src/index.js';
import { EXAMPLE, longText, MIB } from '../support/inputs.js';
import { BIN, workspace } from '../support/system.js';

const text = longText(3 * MIB);
const packed = compressSync(text);

describe('compress and decompress', () => {
  it('work on several files, keep them, and report each', async () => {
    const { huffd, read, list } = workspace({ a: EXAMPLE, b: text });
    const { code, stderr } = await huffd('compress a b');
    expect([code, list()]).toEqual([0, ['a', 'a.huff', 'b', 'b.huff']]);
    expect(stderr).toMatch(/^a: 95 -> 33 bytes, 65\.3% saved, in a\.huff\nb: 3,145,728 -> /);
    expect((await huffd('decompress -q b.huff -o c')).stderr).toBe('');
    expect(read('c')).toBeBytes(text);
  });

  it('work in pipes, and join what goes to standard output', async () => {
    const { huffd } = workspace({ a: EXAMPLE, b: text });
    expect((await huffd('compress --level best', text)).stdout).toBeBytes(compressSync(text, { level: 'best' }));
    const joined = await huffd('compress -c --format gzip a - b', 'middle');
    expect((await huffd('decompress', joined.stdout)).stdout).toBeBytes(`${EXAMPLE}middle${text}`);
  });

  it('never overwrite without -f', async () => {
    const { huffd, read } = workspace({ a: 'precious', 'a.huff': packed });
    expect(await huffd('decompress a.huff')).toMatchObject({
      code: 1,
      stderr: 'huffd: a already exists. Use -f to replace it.\n',
    });
    expect((await huffd('compress -f a -o a')).stderr).toMatch(/same file/);
    expect(read('a')).toBeBytes('precious');
    expect((await huffd('decompress -f a.huff')).code).toBe(0);
    expect(read('a')).toBeBytes(text);
  });

  it('write through a link or to a device without replacing it', async () => {
    const { huffd, cwd, read } = workspace({ a: EXAMPLE, target: '' });
    symlinkSync('target', join(cwd, 'link'));
    symlinkSync('/dev/null', join(cwd, 'void'));
    for (const name of ['link', 'void']) {
      expect((await huffd(`compress -f a -o ${name}`)).code).toBe(0);
      expect(lstatSync(join(cwd, name)).isSymbolicLink()).toBe(true);
    }
    expect(read('target')).toBeBytes(compressSync(EXAMPLE));
  });

  it('go on after a file that fails, and leave nothing of it', async () => {
    const { huffd, list, cwd } = workspace({
      'cut.huff': packed.subarray(0, -1),
      'good.huff': packed,
      'name\x1b': packed,
    });
    mkdirSync(join(cwd, 'folder.huff'));
    const { code, stderr } = await huffd('decompress -q cut.huff missing.huff name\x1b folder.huff good.huff');
    expect([code, list()]).toEqual([1, ['cut.huff', 'folder.huff', 'good', 'good.huff', 'name\x1b']]);
    expect(stderr).toMatch(
      /cut\.huff: .*cut short.*\n.*missing\.huff: no such file.*\n.*name\\x1b: .*-o.*\n.*is a folder/,
    );
  });

  it('verify with -t and write nothing', async () => {
    const { huffd, list } = workspace({ good: packed, cut: packed.subarray(0, -1) });
    expect(await huffd('decompress -t good')).toMatchObject({
      code: 0,
      stdout: Buffer.alloc(0),
      stderr: expect.stringContaining('good: intact'),
    });
    expect([(await huffd('decompress -t cut')).code, list()]).toEqual([1, ['cut', 'good']]);
  });

  it('leave no partial output after Ctrl-C', async () => {
    const { cwd, list } = workspace({});
    const child = spawn(process.execPath, [BIN, 'compress', '-o', 'out'], { cwd });
    child.stdin.on('error', () => {}).write(text);
    await expect.poll(list).toHaveLength(1);
    child.kill('SIGINT');
    expect([await once(child, 'exit'), list()]).toEqual([[null, 'SIGINT'], []]);
  });

  it('end quietly on a closed pipe', async () => {
    const result = await workspace({ a: packed }).shell('huffd decompress -c a | head -c 5');
    expect(result).toEqual({ code: 0, stdout: text.subarray(0, 5), stderr: '' });
  });
});

describe('--range', () => {
  it.each([
    ['0-0', 0, 1],
    ['262140-1000000', 262_140, 1_000_001],
    ['3000000-', 3_000_000, text.length],
    ['3000000-9999999', 3_000_000, text.length],
    ['9999999-', 0, 0],
    ['-4096', text.length - 4096, text.length],
    ['-9999999', 0, text.length],
    ['-0', 0, 0],
  ])('%s goes to standard output, never to the name of the whole', async (range, start, end) => {
    const { huffd, list } = workspace({ 'a.huff': packed });
    expect((await huffd(`decompress --range ${range} a.huff`)).stdout).toBeBytes(text.subarray(start, end));
    expect(list()).toEqual(['a.huff']);
  });

  it('takes -o and a redirected file, and says why not a pipe or gzip', async () => {
    const { shell, read } = workspace({ a: packed, b: compressSync(text, { format: 'gzip' }) });
    expect((await shell('huffd decompress --range 5-9 -o out < a')).stderr).toMatch(/5 of its 3,145,728 bytes, in out/);
    expect(read('out')).toBeBytes(text.subarray(5, 10));
    expect((await shell('cat a | huffd decompress --range 5-9')).stderr).toMatch(/regular file/);
    expect(await shell('huffd decompress --range 5-9 b')).toMatchObject({
      code: 1,
      stderr: expect.stringMatching(/gzip/),
    });
  });
});

describe.runIf(/util-linux/.test(spawnSync('script', ['--version']).stdout))('on a terminal', () => {
  const onTerminal = (line) => workspace({ a: text }).shell(`script -qec '${line}' /dev/null`);

  it('compressed bytes are not written', async () => {
    const { code, stdout } = await onTerminal('huffd compress -c a');
    expect([code, stdout.toString()]).toEqual([
      2,
      expect.stringMatching(/^huffd: Compressed data is not written to a terminal/),
    ]);
  });

  it('long work shows its progress', { tags: 'sweep' }, async () => {
    const { stdout } = await onTerminal('(cat a; sleep 1.5) | huffd compress -o out');
    expect(stdout.toString()).toMatch(/stdin 3 MiB.*saved/s);
  });
});

it.each([
  'compress --level 9',
  'compress -o x a b',
  'compress -c -o x',
  'compress --format classic --level best',
  'compress -c --format classic a b',
  'decompress --range 9-5 a',
  'decompress --range --5 a',
  '-d --salvage --rm a',
  '--squash',
])('%j is wrong usage, and exits 2', async (args) => {
  expect(await workspace({}).huffd(args, '')).toMatchObject({ code: 2, stderr: expect.stringMatching(/\w/) });
});

it.each(['--help', 'serve --help', 'compress --help', 'decompress --help', 'inspect --help'])(
  '%s has examples',
  async (args) => {
    const { code, stdout } = await workspace({}).huffd(args);
    expect([code, stdout.toString()]).toEqual([0, expect.stringMatching(/Examples:\n {2}huffd /)]);
  },
);

it('inspect prints a table, or JSON', async () => {
  const { huffd } = workspace({ a: EXAMPLE, b: packed });
  expect((await huffd('inspect a')).stdout.toString()).toMatch(/140 bits in all.*\n0x61 +a +50 +52\.63% +1 +1\n/s);
  expect((await huffd('inspect b')).stdout.toString()).toMatch(/12 huffman\nIntact +yes/);
  expect(JSON.parse((await huffd('inspect --json -', EXAMPLE)).stdout)).toEqual(inspect(EXAMPLE));
});
