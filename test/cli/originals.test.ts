// People delete their originals on huffd's word.

import { gunzipSync, gzipSync } from 'node:zlib';
import { describe, expect, it } from 'vitest';
import { compressSync, decompressSync } from '../../src/index.js';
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
