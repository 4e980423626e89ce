import { deflateSync } from 'node:zlib';
import { describe, expect, it } from 'vitest';
import { compressSync, createCompressStream, createDecompressStream, decompressSync } from '../../../src/index.js';
import { longText } from '../../support/inputs.js';
import { failureOf, through } from '../../support/outcomes.js';
import { HAS_ZSTD, PACKERS, skippableFrame } from '../../support/packers.js';
import { workspace } from '../../support/system.js';

const text = longText(9000);
const FILES = [
  ...Object.entries(PACKERS).map(([format, pack]) => [format, pack(text)]),
  ...(HAS_ZSTD ? [['zstd', Buffer.concat([skippableFrame('abc'), PACKERS.zstd(text)])]] : []),
];

describe.each(FILES)('%s, with its start cut at each byte (%#)', (format, file) => {
  const cuts = Array.from({ length: 24 }, (_, at) => [file.subarray(0, at + 1), file.subarray(at + 1)]);

  it('is read by name, and detected unless it is Brotli', async () => {
    for (const options of format === 'br' ? [{ format }] : [{ format }, {}]) {
      for (const chunks of cuts) expect(await through(createDecompressStream(options), chunks)).toBeBytes(text);
    }
  });

  it('is decompressed by from=auto if it has a magic', async () => {
    const content = ['huff', 'gzip', 'zstd'].includes(format) ? text : file;
    for (const chunks of cuts) {
      expect(decompressSync(await through(createCompressStream({ from: 'auto' }), chunks))).toBeBytes(content);
    }
  });
});

it.runIf(HAS_ZSTD)('huffd compress --from auto names a zstd file for its content', async () => {
  const { huffd, list } = workspace({ 'app.log.zst': PACKERS.zstd(text) });
  await huffd('compress --from auto app.log.zst');
  expect(list()).toEqual(['app.log.huff', 'app.log.zst']);
});

it('zlib of any number of zeros is not taken for the start of a classic table', () => {
  for (let size = 12_700; size < 13_000; size++) {
    expect(decompressSync(deflateSync(Buffer.alloc(size))).length).toBe(size);
  }
});

it('a classic file that is cut inside its table is still told so', () => {
  expect(failureOf(() => decompressSync(compressSync(text, { format: 'classic' }).subarray(0, 99))).code).toBe(
    'truncated_input',
  );
});
