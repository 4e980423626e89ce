import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { compressSync, decompressSync } from '../../src/index.js';
import { sealedBlock } from '../support/forge.js';
import {
  ALL_OPTIONS,
  anyData,
  bfloat16,
  EDGE_CASES,
  EXAMPLE,
  fibonacciWord,
  float32,
  float64,
  HUFF_OPTIONS,
  KIB,
  KIND_SAMPLES,
  MIB,
  noise,
  prose,
  shuffled,
} from '../support/inputs.js';
import { payloadAs } from '../support/lone-kinds.js';
import { kindsIn, readBlocks, referenceDecode } from '../support/reference/decoder.js';

const BEST = { level: 'best' };
const percentOf = (bytes, options) => (100 * compressSync(bytes, options).length) / bytes.length;

describe('the reference decoder', () => {
  it.each(Object.entries(KIND_SAMPLES))('reads a %s block', (kind, [bytes, options]) => {
    const packed = compressSync(bytes, options);
    expect(kindsIn(packed)).toEqual([kind]);
    expect(referenceDecode(packed)).toBeBytes(bytes);
  });

  it.each(Object.entries(EDGE_CASES))('reads %s at every level', (_, bytes) => {
    for (const options of HUFF_OPTIONS) expect(referenceDecode(compressSync(bytes, options))).toBeBytes(bytes);
  });

  it('agrees with the kernel on any data', () => {
    fc.assert(
      fc.property(anyData, fc.constantFrom(...HUFF_OPTIONS), (bytes, options) => {
        const packed = compressSync(bytes, options);
        expect(referenceDecode(packed)).toBeBytes(bytes);
        expect(decompressSync(packed)).toBeBytes(bytes);
      }),
      { numRuns: 200 },
    );
  });

  it('reads full-sized blocks, with every sorting chain and table', { tags: 'sweep' }, () => {
    const bytes = prose(MIB + 5);
    expect(kindsIn(compressSync(bytes, BEST))[0]).toBe('sorted');
    expect(referenceDecode(compressSync(bytes, BEST))).toBeBytes(bytes);
  });
});

describe('size', () => {
  it('is at most 34 bytes for 50 a, 20 b and 25 c in any order', () => {
    fc.assert(fc.property(fc.nat(), (seed) => compressSync(shuffled(EXAMPLE, seed)).length <= 34));
  });

  it.each([0, 1, 127, 128, 16_384, 256 * KIB + 1, 3 * MIB])(
    'of %i random bytes grows by at most 16 and a ten-thousandth',
    (size) => {
      for (const options of HUFF_OPTIONS) {
        expect(compressSync(noise(size), options).length).toBeLessThanOrEqual(size + 16 + size / 10_000);
      }
    },
  );

  it('never grows with the level', { tags: 'sweep' }, () => {
    fc.assert(
      fc.property(anyData, (bytes) => {
        const sizeAt = (level, format) => compressSync(bytes, { level, format }).length;
        expect(sizeAt('best')).toBeLessThanOrEqual(sizeAt('balanced'));
        expect(sizeAt('balanced')).toBeLessThanOrEqual(sizeAt('fast'));
        expect(sizeAt('balanced', 'gzip')).toBeLessThanOrEqual(sizeAt('fast', 'gzip'));
      }),
      { numRuns: 400 },
    );
  });

  it('depends on nothing that the kernel did before, nor on the bytes around the input', () => {
    fc.assert(
      fc.property(anyData, anyData, fc.constantFrom(...ALL_OPTIONS), (bytes, other, options) => {
        const first = compressSync(bytes, options);
        compressSync(Buffer.concat([bytes, bytes, other]), options);
        expect(compressSync(bytes, options)).toBeBytes(first);
      }),
    );
  });
});

describe('level=fast', () => {
  it('writes version 1, balanced version 2, and the other levels version 4', () => {
    expect(HUFF_OPTIONS.map((options) => compressSync(EXAMPLE, options)[3])).toEqual([1, 2, 4, 4]);
  });

  it.each([
    ['bfloat16', bfloat16, 2, 67.5],
    ['float32', float32, 4, 84],
    ['float64', float64, 8, 90],
  ])('finds the planes of %s behind a header of any length', (_, generate, stride, percent) => {
    const numbers = generate(MIB);
    for (const headerSize of [0, 1, 2, 3, 5, 77, 1001]) {
      const bytes = Buffer.concat([prose(headerSize), numbers]);
      const [block] = readBlocks(compressSync(bytes)).slice(2);
      expect([block.kind, block.payload[0]]).toEqual([3, stride]);
      expect(percentOf(bytes)).toBeLessThanOrEqual(percent);
    }
  });

  it('stores a plane that will not shrink', () => {
    const [{ payload }] = readBlocks(compressSync(float32(64 * KIB)));
    expect([payload[1], payload.readUIntLE(2, 3)]).toEqual([0, 16 * KIB]);
  });

  it('splits where the statistics change, and nowhere else', () => {
    const parts = [prose(64 * KIB), noise(32 * KIB), Buffer.alloc(48 * KIB), bfloat16(64 * KIB)];
    expect(kindsIn(compressSync(Buffer.concat(parts)))).toEqual(['huffman', 'stored', 'repeated', 'planes']);
    expect(kindsIn(compressSync(prose(256 * KIB)))).toEqual(['huffman']);
  });
});

describe('level=best', () => {
  const sort = (bytes) => sealedBlock(4, payloadAs('sorted', bytes), bytes);

  it('does not sort where that does not help', () => {
    expect(kindsIn(compressSync(float32(100_000), BEST))).not.toContain('sorted');
  });

  it('sorts any short text over a tiny alphabet, where suffixes tie the longest', () => {
    const pattern = fc.uint8Array({ minLength: 1, maxLength: 60, max: 2, size: 'max' });
    fc.assert(
      fc.property(pattern, fc.integer({ min: 600, max: 3000 }), pattern, (repeat, size, tail) => {
        const bytes = Buffer.concat([Buffer.alloc(size, repeat), tail]);
        expect(decompressSync(sort(bytes))).toBeBytes(bytes);
      }),
      { numRuns: 1000 },
    );
  });

  it('sorts the inputs that make the deepest and widest recursion', { tags: 'sweep' }, () => {
    const half = noise(MIB / 2).map((byte, index) => (index % 2 ? byte | 0x80 : byte & 0x7f));
    for (const bytes of [fibonacciWord(MIB), Buffer.alloc(MIB, 'ab'), Buffer.concat([half, half])]) {
      expect(decompressSync(sort(bytes))).toBeBytes(bytes);
    }
  });
});
