import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Readable } from 'node:stream';
import { buffer } from 'node:stream/consumers';
import { expect, it } from 'vitest';
import { compress, compressFile, compressSync, createCompressStream } from '../../src/index.js';
import { cutInto, flipped, longText, MIB } from '../support/inputs.js';
import { PACKERS } from '../support/packers.js';
import { scratchFolder, workspace } from '../support/system.js';

const text = longText(1.5 * MIB);
const level = 'balanced';
const wanted = compressSync(text, { level });
const gzipped = PACKERS.gzip(text);

it.each(Object.keys(PACKERS))('from %s gives what the content itself gives, in every call', async (from) => {
  const packed = PACKERS[from](text);
  expect(compressSync(packed, { from, level })).toBeBytes(wanted);
  expect(await compress(packed, { from, level })).toBeBytes(wanted);

  const figures = { inputFormat: from, inputSize: packed.length, originalSize: text.length };
  const stream = createCompressStream({ from, level });
  expect(await buffer(Readable.from(cutInto(packed, [1, 50_000])).pipe(stream))).toBeBytes(wanted);
  expect(stream).toMatchObject(figures);

  const folder = scratchFolder();
  writeFileSync(join(folder, 'in'), packed);
  expect(await compressFile(join(folder, 'in'), join(folder, 'out'), { from, level })).toMatchObject(figures);
  expect(readFileSync(join(folder, 'out'))).toBeBytes(wanted);
});

it('auto takes a file as it is unless it has a whole magic', async () => {
  const others = [
    '',
    '(',
    '\x1f',
    text,
    PACKERS.zlib(text),
    PACKERS.classic('abc'),
    flipped(wanted, 0),
    gzipped.subarray(0, 2),
  ];
  for (const input of others) {
    expect(compressSync(input, { from: 'auto' })).toBeBytes(compressSync(input, { level: 'compact' }));
    expect(await compress(input, { from: 'auto' })).toBeBytes(compressSync(input, { level: 'compact' }));
  }
  expect(await compress(gzipped, { from: 'auto', level })).toBeBytes(wanted);
});

it('refuses an input that is damaged, of another format or too large', async () => {
  await expect(compress(gzipped.subarray(0, -1), { from: 'auto' })).rejects.toMatchObject({ code: 'truncated_input' });
  await expect(compress(text, { from: 'gzip' })).rejects.toMatchObject({ code: 'unknown_format' });
  await expect(compress(gzipped, { from: 'gzip', maxSize: MIB })).rejects.toMatchObject({ code: 'too_large' });
  await expect(compress(gzipped, { from: 'xz' })).rejects.toMatchObject({ code: 'invalid_request' });
});

it('huffd compress --from names each output for its content, and removes only what it could read', async () => {
  const files = { 'a.log.gz': gzipped, 'b.tgz': gzipped, 'plain.gz': text, 'cut.gz': gzipped.subarray(0, -1) };
  const { huffd, read, list } = workspace(files);
  const { code, stderr } = await huffd(`compress --from auto --level balanced --rm ${Object.keys(files).join(' ')}`);
  expect([code, list()]).toEqual([1, ['a.log.huff', 'b.tar.huff', 'cut.gz', 'plain.gz.huff']]);
  expect(stderr).toMatch(/^a\.log\.gz: .*\(1,572,864 bytes uncompressed\)/);
  expect(read('a.log.huff')).toBeBytes(wanted);

  expect((await huffd('compress --from auto -f --rm a.log.huff')).stderr).toMatch(/same file/);
  expect(read('a.log.huff')).toBeBytes(wanted);
});

it('huffd compress mentions --from for a file that it could recompress', async () => {
  const { huffd, read } = workspace({ 'a.gz': gzipped, b: text });
  expect((await huffd('compress a.gz')).stderr).toMatch(/--from auto/);
  expect(read('a.gz.huff')).toBeBytes(compressSync(gzipped));
  expect((await huffd('compress b')).stderr).not.toMatch(/--from/);
});

it('from makes compact the default of .huff, and of nothing else', () => {
  const small = PACKERS.gzip(text.subarray(0, 9000));
  expect(compressSync(small, { from: 'gzip' })).toBeBytes(compressSync(small, { from: 'gzip', level: 'compact' }));
  const asGzip = { from: 'gzip', format: 'gzip' };
  expect(compressSync(small, asGzip)).toBeBytes(compressSync(small, { ...asGzip, level: 'balanced' }));
});

it('huffd compress --from compares with the file as it came, and says that it grew', async () => {
  const { huffd, read } = workspace({ 'a.gz': gzipped });
  const { stderr } = await huffd('compress --from auto -1 a.gz');
  const [before, after] = [gzipped.length, read('a.huff').length];
  const growth = (100 * (after / before - 1)).toFixed(1);
  expect(stderr).toContain(
    `${before.toLocaleString('en')} -> ${after.toLocaleString('en')} bytes, which is larger by ${growth}%`,
  );
});
