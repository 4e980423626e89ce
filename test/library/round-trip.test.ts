import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import {
  compress,
  compressSync,
  createCompressStream,
  createDecompressStream,
  decompress,
  decompressSync,
} from '../../src/index.js';
import {
  ALL_OPTIONS,
  anyData,
  BOUNDARY_SIZES,
  cutInto,
  EDGE_CASES,
  float32,
  KIB,
  longText,
  MIB,
  noise,
} from '../support/inputs.js';
import { through } from '../support/outcomes.js';

describe.each(ALL_OPTIONS)('with %j', (options) => {
  it.each(Object.entries(EDGE_CASES))('gives back %s', async (_, bytes) => {
    const packed = compressSync(bytes, options);
    expect(decompressSync(packed)).toBeBytes(bytes);
    expect(await through(createDecompressStream(), [packed])).toBeBytes(bytes);
    expect(await through(createCompressStream(options), [bytes])).toBeBytes(packed);
  });

  it.each(BOUNDARY_SIZES)('gives back %i bytes', { tags: 'sweep' }, async (size) => {
    const bytes = longText(size);
    const packed = await through(createCompressStream(options), cutInto(bytes, [64 * KIB]));
    expect(packed).toBeBytes(compressSync(bytes, options));
    expect(await decompress(packed)).toBeBytes(bytes);
  });

  it('gives back any data, however it is cut into chunks', async () => {
    const sizes = fc.array(fc.integer({ min: 1, max: 9000 }), { minLength: 1 }).map((list) => [...list, 3000]);
    await fc.assert(
      fc.asyncProperty(anyData, sizes, async (bytes, chunkSizes) => {
        const packed = await through(createCompressStream(options), cutInto(bytes, chunkSizes));
        expect(packed).toBeBytes(compressSync(bytes, options));
        expect(await through(createDecompressStream(), cutInto(packed, chunkSizes))).toBeBytes(bytes);
      }),
      { numRuns: 50 },
    );
  });

  it('reads a file that arrives a byte at a time', { tags: 'sweep' }, async () => {
    const bytes = longText(3000);
    expect(await through(createDecompressStream(), cutInto(compressSync(bytes, options), [1]))).toBeBytes(bytes);
  });

  it('writes the same bytes on the workers as on one thread, whatever the chunks', { tags: 'sweep' }, async () => {
    const bytes = Buffer.concat([longText(2 * MIB + 3), noise(MIB + 1), float32(MIB), Buffer.alloc(MIB)]);
    const packed = compressSync(bytes, options);
    expect(await compress(bytes, options)).toBeBytes(packed);
    for (const sizes of [[256 * KIB], [1, 700_001, 2 * MIB + 9]]) {
      expect(await through(createCompressStream(options), cutInto(bytes, sizes))).toBeBytes(packed);
      expect(await through(createDecompressStream(), cutInto(packed, sizes))).toBeBytes(bytes);
    }
  });
});

it('keeps interleaved runs apart', { tags: 'sweep' }, async () => {
  const inputs = ALL_OPTIONS.flatMap((options, index) =>
    [0, 1].map((copy) => [noise(1.5 * MIB, 2 * index + copy).map((byte) => byte % 23), options]),
  );
  const results = await Promise.all(inputs.map(async ([bytes, options]) => decompress(await compress(bytes, options))));
  for (const [index, [bytes]] of inputs.entries()) expect(results[index]).toBeBytes(bytes);
});
