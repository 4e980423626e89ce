import { spawnSync } from 'node:child_process';
import { gunzipSync, gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { compress, compressSync, createDecompressStream, decompressSync } from '../../../src/index.js';
import {
  anyData,
  cutInto,
  EDGE_CASES,
  flipped,
  jsonRecords,
  longText,
  MIB,
  noise,
  prose,
  repeating,
} from '../../support/inputs.js';
import { through } from '../../support/outcomes.js';
import { mustRun } from '../../support/system.js';

describe.each(['fast', 'balanced', 'compact', 'best'])('writing gzip at %s', (level) => {
  const GZIP = { format: 'gzip', level };
  const cases = { ...EDGE_CASES, 'many windows': Buffer.concat([longText(2 * MIB), noise(MIB), longText(77)]) };

  it.each(Object.entries(cases))('makes %s into a file that gunzip opens', async (_, bytes) => {
    expect(await mustRun('gunzip', [], { input: await compress(bytes, GZIP) })).toBeBytes(bytes);
  });

  it('makes any data into a file that node:zlib opens', () => {
    fc.assert(
      fc.property(fc.oneof(anyData, repeating), (bytes) => gunzipSync(compressSync(bytes, GZIP)).equals(bytes)),
      { numRuns: level === 'best' ? 100 : 300 },
    );
  });

  it.runIf(spawnSync('python3', ['-V']).status === 0)('makes a file that Python opens', { tags: 'sweep' }, async () => {
    const script = 'import gzip, sys; sys.stdout.buffer.write(gzip.decompress(sys.stdin.buffer.read()))';
    const input = await compress(cases['many windows'], GZIP);
    expect(await mustRun('python3', ['-c', script], { input })).toBeBytes(cases['many windows']);
  });

  it.runIf(spawnSync('libdeflate-gunzip', ['-V']).status === 0)(
    'makes a file that libdeflate opens',
    { tags: 'sweep' },
    async () => {
      const input = await compress(cases['many windows'], GZIP);
      expect(await mustRun('libdeflate-gunzip', [], { input })).toBeBytes(cases['many windows']);
    },
  );

  it('stores what will not shrink', () => {
    expect(compressSync(noise(MIB), GZIP).length).toBeLessThan(MIB + 150);
  });
});

it.each([
  ['balanced', 1.1],
  ['compact', 1.02],
  ['best', 0.97],
])('gzip at %s is within %d of zlib’s default, and keeps to its reach', (level, bound) => {
  const edge = noise(999);
  for (const gap of [32_768 - 1000, 32_768 - 999, 32_768 - 998]) {
    const bytes = Buffer.concat([jsonRecords(200_000), edge, Buffer.alloc(gap), edge]);
    const packed = compressSync(bytes, { format: 'gzip', level });
    expect(gunzipSync(packed)).toBeBytes(bytes);
    expect(packed.length).toBeLessThan(bound * gzipSync(bytes).length);
  }
});

describe.each([
  ['a buffer', async (bytes, options) => decompressSync(bytes, options)],
  ['a stream', (bytes, options) => through(createDecompressStream(options), [bytes])],
  ['a trickle', (bytes, options) => through(createDecompressStream(options), cutInto(bytes, [1]))],
])('reading gzip from %s', { tags: 'sweep' }, (_, read) => {
  const text = prose(2000);
  const member = gzipSync(text, { level: 9 });
  const followedBy = (...extras) => Buffer.concat([member, ...extras.map((extra) => Buffer.from(extra))]);

  it('opens joined members, and ignores zeros after them', async () => {
    expect(await read(followedBy(gzipSync(''), member, '\0\0\0'))).toBeBytes(Buffer.concat([text, text]));
  });

  it.each([
    ['a wrong checksum', flipped(member, 8 * (member.length - 6)), 'corrupt_input'],
    ['a cut', member.subarray(0, -1), 'truncated_input'],
    ['a cut in the magic', member.subarray(0, 2), 'truncated_input'],
    ['trailing text', followedBy('more text'), 'corrupt_input'],
    ['one stray byte', followedBy('\n'), 'corrupt_input'],
    ['one stray byte after joined members', followedBy(member, 'x'), 'corrupt_input'],
    ['a cut in a second magic', followedBy('\x1f'), 'truncated_input'],
    ['a member hidden behind a zero', followedBy('\0', member), 'corrupt_input'],
  ])('refuses %s', async (_, bytes, code) => {
    await expect(read(bytes)).rejects.toMatchObject({ name: 'HuffdError', code });
  });

  it('refuses it as cut, wherever it is cut', async () => {
    const small = gzipSync(prose(60));
    for (let size = 1; size < small.length; size++) {
      await expect(read(small.subarray(0, size))).rejects.toMatchObject({ code: 'truncated_input' });
    }
  });

  it('holds it to maxSize exactly', async () => {
    expect(await read(member, { maxSize: 2000 })).toBeBytes(text);
    await expect(read(member, { maxSize: 1999 })).rejects.toMatchObject({ code: 'too_large' });
    await expect(read(member, { maxSize: 10 })).rejects.toMatchObject({ code: 'too_large' });
  });
});
