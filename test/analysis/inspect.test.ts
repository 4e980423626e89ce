import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { MinHeap } from '../../src/analysis/min-heap.js';
import { compressSync, inspect, inspectStream } from '../../src/index.js';
import { anyData, cutInto, EXAMPLE, flipped, KIB, longText, MIB, noise } from '../support/inputs.js';

describe('inspect', () => {
  it('works the textbook example', () => {
    expect(inspect(EXAMPLE)).toEqual({
      size: 95,
      entropyBitsPerByte: expect.closeTo(1.4675, 3),
      huffmanBits: 140,
      symbols: [
        { byte: 97, count: 50, code: '1' },
        { byte: 98, count: 20, code: '00' },
        { byte: 99, count: 25, code: '01' },
      ],
      merges: [
        { id: 256, left: 98, right: 99, weight: 45 },
        { id: 257, left: 256, right: 97, weight: 95 },
      ],
      headerBytes: { explicitCodes: 8, counts: 16, mergeRecipe: 6, canonicalLengths: 5 },
      compressedSize: 33,
    });
  });

  it('breaks ties by byte value, and takes a leaf before a merge', () => {
    expect(inspect('dcbaee').merges.map(({ left, right }) => [left, right])).toEqual([
      [97, 98],
      [99, 100],
      [101, 256],
      [257, 258],
    ]);
  });

  it('reports on empty input and on a single symbol', () => {
    expect(inspect('')).toMatchObject({ size: 0, entropyBitsPerByte: 0, huffmanBits: 0, symbols: [], merges: [] });
    expect(inspect('zzz')).toMatchObject({
      entropyBitsPerByte: 0,
      huffmanBits: 3,
      symbols: [{ code: '0' }],
      merges: [],
    });
  });

  it('finds a code as short as the kernel does, and within a bit of the entropy', () => {
    fc.assert(
      fc.property(anyData, (bytes) => {
        const { huffmanBits, entropyBitsPerByte, symbols, compressedSize } = inspect(bytes);
        expect(compressSync(bytes, { format: 'classic' }).length).toBe(
          2 + 17 * symbols.length + Math.ceil(huffmanBits / 8),
        );
        expect(huffmanBits).toBeGreaterThanOrEqual(entropyBitsPerByte * bytes.length - 1e-6);
        expect(huffmanBits).toBeLessThanOrEqual((entropyBitsPerByte + 1) * bytes.length);
        expect(compressedSize).toBe(compressSync(bytes).length);
      }),
    );
  });
});

describe.each([
  ['at once', async (bytes, options) => inspect(bytes, options)],
  ['as a stream', (bytes, options) => inspectStream(cutInto(bytes, [1, 2, 90_000]), options)],
])('a .huff file, %s', (_, report) => {
  const packed = compressSync(Buffer.concat([longText(2 * MIB), noise(256 * KIB)]));

  it('has its container described', async () => {
    expect((await report(packed)).container).toEqual({
      version: 1,
      originalSize: 2 * MIB + 256 * KIB,
      compressedSize: packed.length,
      blocks: 9,
      blockKinds: { huffman: 8, stored: 1 },
      intact: true,
    });
  });

  it.each([
    ['corrupt_input', flipped(packed, 8 * 900_000)],
    ['truncated_input', packed.subarray(0, -1)],
    ['truncated_input', packed.subarray(0, 3)],
    ['unsupported_version', flipped(packed, 26)],
  ])('is reported as not intact for %s', async (code, bytes) => {
    expect(await report(bytes)).toMatchObject({ size: bytes.length, container: { intact: false, problem: { code } } });
  });

  it('is held to the limit by what it expands to', async () => {
    await expect(report(packed, { maxSize: 2 * MIB })).rejects.toMatchObject({ code: 'too_large' });
  });
});

it('pops a heap in order', () => {
  fc.assert(
    fc.property(fc.array(fc.integer()), (numbers) => {
      const heap = new MinHeap((a, b) => a < b);
      for (const number of numbers) heap.push(number);
      expect(numbers.map(() => heap.pop())).toEqual(numbers.toSorted((a, b) => a - b));
    }),
  );
});
