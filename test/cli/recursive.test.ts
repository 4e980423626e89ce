import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readdirSync } from 'node:fs';
import { resolve } from 'node:path';
import { gzipSync } from 'node:zlib';
import { describe, expect, it } from 'vitest';
import { compressSync, decompressSync } from '../../src/index.js';
import { longText, noise } from '../support/inputs.js';
import { BIN, workspace } from '../support/system.js';

const text = longText(30_000);
const treeOf = (cwd) => readdirSync(`${cwd}/d`, { recursive: true }).sort();
const MIXED = {
  'd/a.log': text,
  'd/sub/b.log.gz': gzipSync(text, { level: 0 }),
  'd/c.huff': compressSync(text),
  'd/e.xz': Buffer.concat([Buffer.from('\xfd7zXZ\0', 'latin1'), text]),
  'd/noise': noise(5000),
  'd/empty': '',
  'd/.huffd-abc.tmp': text,
};

describe('-r', () => {
  it('takes what can shrink, says what it skipped, and can be run again', async () => {
    const { shell, cwd, read } = workspace({ ...MIXED, outside: text });
    const { code, stderr } = await shell('ln -s ../outside d/link; mkfifo d/pipe; huffd -8 -r --from auto --rm d');
    const kept = [
      '.huffd-abc.tmp',
      'a.log.huff',
      'c.huff',
      'e.xz',
      'empty',
      'link',
      'noise',
      'pipe',
      'sub',
      'sub/b.log.huff',
    ];
    expect([code, treeOf(cwd)]).toEqual([0, kept]);
    expect(stderr).toMatch(
      /^2 files: [\d,]+ -> [\d,]+ bytes, [\d.]+% saved\. Skipped 1 temporary, 2 compressed already, 2 not made smaller, 2 not regular\.\n$/,
    );
    expect(decompressSync(read('d/sub/b.log.huff'))).toBeBytes(text);
    expect(await shell('huffd -8 -r --from auto --rm d')).toMatchObject({
      code: 0,
      stderr: expect.stringMatching(/^0 files\./),
    });
    expect(treeOf(cwd)).toEqual(kept);
  });

  it.each([
    ['-r', ['a.log.huff']],
    ['-r --from gzip', ['sub/b.log.huff']],
    ['-r --format gzip --from auto', ['a.log.gz', 'c.gz']],
    ['-rd', ['c', 'sub/b.log']],
    ['-rt', []],
  ])('%s writes %j, and the same again changes nothing', async (flags, written) => {
    const { huffd, cwd } = workspace({ ...MIXED, 'd/c.huff': compressSync(text) });
    const expected = [...treeOf(cwd), ...written].sort();
    for (const _ of [1, 2]) expect([(await huffd(`${flags} d`)).code, treeOf(cwd)]).toEqual([0, expected]);
  });

  it.each(['auto', 'gzip'])('with --from %s leaves a file whose own format is gzip', async (from) => {
    const { huffd, cwd } = workspace({
      'd/a.svgz': gzipSync(text, { level: 0 }),
      'd/b.gz': gzipSync(text, { level: 0 }),
    });
    expect([(await huffd(`-r --from ${from} --rm d`)).code, treeOf(cwd)]).toEqual([0, ['a.svgz', 'b.huff']]);
  });

  it('with -c leaves no file out in silence', async () => {
    const { shell, read } = workspace({ 'd/a': text, 'd/b.gz': gzipSync(text) });
    await shell('huffd -rc d > all.huff');
    expect(decompressSync(read('all.huff'))).toBeBytes(Buffer.concat([text, gzipSync(text)]));
    expect(await shell('huffd -drc d > all')).toMatchObject({ code: 1, stderr: expect.stringContaining('d/a:') });
    expect(read('all')).toBeBytes(text);
  });

  it('removes an input that an earlier run left, only if the output holds its bytes', async () => {
    const [same, other] = [compressSync(text), compressSync(longText(29_999))];
    const { shell, cwd, read } = workspace({
      'd/a': text,
      'd/a.huff': same,
      'd/b': text,
      'd/b.huff': other,
      'd/c': text,
      'd/c.huff': same.subarray(0, -1),
    });
    const { code, stderr } = await shell('touch -r d/b d/b.huff; huffd -r --rm d');
    expect([code, treeOf(cwd)]).toEqual([1, ['a.huff', 'b', 'b.huff', 'c', 'c.huff']]);
    expect(stderr).toMatch(/d\/b: .*holds other bytes\. Rename.*\n.*d\/c: .*\n.*1 done before.* 2 failed\.\n$/);
    expect(read('d/b.huff')).toBeBytes(other);
  });

  it.each(['-q', '-f'])('with %s never gives two files one output', async (flag) => {
    const { huffd, cwd, read } = workspace({ 'd/a': text, 'd/a.gz': gzipSync(longText(40_000)) });
    expect([(await huffd(`-r ${flag} --from auto --rm d`)).code, treeOf(cwd)]).toEqual([1, ['a.gz', 'a.huff']]);
    expect(decompressSync(read('d/a.huff'))).toBeBytes(text);
  });

  it('with -f and --rm keeps an older file of the output’s name, and with -f alone writes it anew', async () => {
    const { huffd, cwd, read } = workspace({ 'd/a': text, 'd/a.huff': compressSync('older') });
    expect([(await huffd('-rf --rm d')).code, treeOf(cwd)]).toEqual([1, ['a', 'a.huff']]);
    expect(decompressSync(read('d/a.huff'))).toBeBytes('older');
    expect([(await huffd('-rf d')).code, decompressSync(read('d/a.huff')).length]).toEqual([0, text.length]);
  });

  it('takes no output for done by its time alone', async () => {
    const { shell } = workspace({ 'd/a': text, 'd/a.huff': compressSync(text).subarray(0, -1) });
    expect((await shell('touch -r d/a d/a.huff; huffd -r d')).code).toBe(1);
  });

  it('with -dcf passes plain files on too', async () => {
    expect((await workspace({ 'd/a': 'one ', 'd/b.gz': gzipSync('two') }).huffd('-dcfr d')).stdout).toBeBytes(
      'one two',
    );
  });

  it('hears Ctrl-C among small files', { tags: 'sweep' }, async () => {
    const { cwd } = workspace(
      Object.fromEntries(Array.from({ length: 5000 }, (_, at) => [`d/${at}`, text.subarray(0, 3000)])),
    );
    const child = spawn(process.execPath, [BIN, '-rv', 'd'], { cwd });
    await once(child.stderr, 'data');
    child.kill('SIGINT');
    expect(await once(child, 'exit')).toEqual([null, 'SIGINT']);
    expect(treeOf(cwd).length).toBeLessThan(9000);
  });

  it('with -f replaces no other input, and writes through no link', async () => {
    const { shell, read } = workspace({
      'd/a.gz': gzipSync('one'),
      'd/a.gz.huff': compressSync('two'),
      'd/b.huff': compressSync('three'),
      outside: 'kept',
    });
    expect((await shell('ln -s ../outside d/b; huffd -drf d')).code).toBe(1);
    expect([read('d/a.gz'), String(read('outside'))]).toEqual([gzipSync('one'), 'kept']);
  });

  it.runIf(process.platform === 'linux')(
    'goes on after a file that fails, and with -v tells of each in order',
    async () => {
      const { shell } = workspace({
        'd/a.gz': gzipSync(text).subarray(0, -9),
        'd/b': longText(3_000_000),
        'd/c': text,
      });
      const { code, stderr } = await shell("cp d/c d/$'b\\xe9'; huffd -rv --from auto d");
      expect([code, stderr]).toEqual([
        1,
        expect.stringMatching(/^huffd: d\/a.gz: .*\nd\/b: .*\nhuffd: .*not UTF-8.*\nd\/c: .*\n2 files.*2 failed/),
      ]);
    },
  );

  it('keeps every input whose output does not read back', async () => {
    const { shell, cwd } = workspace({ 'd/a': text, 'd/b': text });
    const line = `NODE_OPTIONS='--require "${resolve('test/support/faulty-disk.cjs')}"' huffd -r --rm d`;
    expect([(await shell(line)).code, treeOf(cwd)]).toEqual([1, ['a', 'b']]);
  });

  it('loses nothing to Ctrl-C', { tags: 'sweep' }, async () => {
    const long = longText(300_000);
    const files = Object.fromEntries(Array.from({ length: 200 }, (_, at) => [`d/${at}`, `${at}${long}`]));
    const { cwd, read } = workspace(files);
    const child = spawn(process.execPath, [BIN, '-9', '-r', '--rm', 'd'], { cwd });
    await expect.poll(() => treeOf(cwd).includes('10.huff'), { interval: 5 }).toBe(true);
    child.kill('SIGINT');
    expect(await once(child, 'exit')).toEqual([null, 'SIGINT']);
    const left = treeOf(cwd).map((name) => `d/${name}`);
    expect(left.filter((name) => name.endsWith('.tmp'))).toEqual([]);
    for (const [name, bytes] of Object.entries(files)) {
      expect(left.includes(name) ? read(name) : decompressSync(read(`${name}.huff`))).toBeBytes(bytes);
    }
  });
});
