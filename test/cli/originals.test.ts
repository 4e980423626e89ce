// People delete their originals on huffd's word.

import { resolve } from 'node:path';
import { gunzipSync, gzipSync } from 'node:zlib';
import { describe, expect, it } from 'vitest';
import { compressSync, decompressSync } from '../../src/index.js';
import { longText } from '../support/inputs.js';
import { workspace } from '../support/system.js';

describe.each(['-f', '-q'])('with %s, a command never replaces', (flag) => {
  const refusal = (role) => ({
    code: 1,
    stderr: expect.stringMatching(new RegExp(`is ${role} .*of this command\\. Rename`)),
  });

  it('the output of an earlier file', async () => {
    const { huffd, read, list } = workspace({ a: 'new', 'a.gz': gzipSync('old') });
    expect(await huffd(`compress --from auto --rm ${flag} a a.gz`)).toMatchObject(refusal('the output'));
    expect(list()).toEqual(['a.gz', 'a.huff']);
    expect(decompressSync(read('a.huff'))).toBeBytes('new');
  });

  it('that output when decompressing', async () => {
    const { huffd, read, list } = workspace({ 'a.gz': gzipSync('one'), 'a.huff': compressSync('two') });
    expect(await huffd(`decompress --rm ${flag} a.gz a.huff`)).toMatchObject(refusal('the output'));
    expect([list(), String(read('a'))]).toEqual([['a', 'a.huff'], 'one']);
  });

  it.each(['a a.gz', 'a.gz a', 'a ./link'])('another of its inputs: %s', async (inputs) => {
    const { shell, read } = workspace({ a: 'new', 'a.gz': gzipSync('old') });
    expect(await shell(`ln -s a.gz link; huffd compress --format gzip ${flag} ${inputs}`)).toMatchObject(
      refusal('an input'),
    );
    expect(gunzipSync(read('a.gz'))).toBeBytes('old');
  });
});

describe('--rm', () => {
  const text = longText(99_999);
  const FAULTY_DISK = `NODE_OPTIONS='--require "${resolve('test/support/faulty-disk.cjs')}"'`;

  it.each([
    ['compress', 'a', text],
    ['compress -9', 'a', text],
    ['compress --format gzip', 'a', text],
    ['compress --format classic', 'a', text],
    ['compress --from auto', 'a.gz', gzipSync(text)],
    ['decompress', 'a.huff', compressSync(text)],
  ])('%s keeps the input, and an earlier output, unless its own reads back', async (command, name, bytes) => {
    const { shell, read, list } = workspace({ [name]: bytes, out: 'earlier' });
    const line = `huffd ${command} --rm -f ${name} -o out`;
    expect(await shell(`${FAULTY_DISK} ${line}`)).toMatchObject({
      code: 1,
      stderr: expect.stringMatching(/does not read back/),
    });
    expect([list(), String(read('out'))]).toEqual([[name, 'out'], 'earlier']);
    expect([(await shell(line)).code, list()]).toEqual([0, ['out']]);
  });

  it('removes a symbolic link, and keeps the file that it leads to', async () => {
    const { shell, list } = workspace({ a: text });
    expect([(await shell('ln -s a link; huffd compress --rm link')).code, list()]).toEqual([0, ['a', 'link.huff']]);
  });
});
