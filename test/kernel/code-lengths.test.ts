import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { ownKernel } from '../../src/codec/kernel.js';
import { fibonacci, withCounts } from '../support/inputs.js';
import { payloadAs } from '../support/lone-kinds.js';
import { lengthsInPayload } from '../support/reference/decoder.js';

/** The least cost of any prefix code within the limit, by dynamic programming over the tree's levels. */
function leastBits(counts, limit) {
  const sorted = counts.toSorted((a, b) => b - a);
  const weightFrom = sorted.map((_, index) => sorted.slice(index).reduce((sum, count) => sum + count));
  const known = new Map();
  function cost(placed, openNodes, depth) {
    if (placed === sorted.length) return 0;
    if (openNodes === 0) return Number.POSITIVE_INFINITY;
    const key = (placed * 512 + openNodes) * 64 + depth;
    if (!known.has(key)) {
      const wider = Math.min(2 * openNodes, sorted.length - placed);
      const deeper = depth < limit ? weightFrom[placed] + cost(placed, wider, depth + 1) : Number.POSITIVE_INFINITY;
      known.set(key, Math.min(cost(placed + 1, openNodes - 1, depth), deeper));
    }
    return known.get(key);
  }
  return weightFrom[0] + cost(0, 2, 1);
}

const blockLengths = (counts) => [...lengthsInPayload(payloadAs('huffman', withCounts(counts))).values()];
const bitsIn = (counts, lengths) => counts.reduce((sum, count, byte) => sum + count * lengths[byte], 0);
const skewedCounts = (maxExponent, maxLength) =>
  fc.array(
    fc.nat(maxExponent * 8).map((step) => Math.ceil(2 ** (step / 8))),
    { minLength: 2, maxLength, size: 'max' },
  );

describe('code lengths', () => {
  it('are the best possible within 11 bits', () => {
    fc.assert(
      fc.property(skewedCounts(12, 60), (counts) => {
        const lengths = blockLengths(counts);
        expect(bitsIn(counts, lengths)).toBe(leastBits(counts, 11));
      }),
    );
  });

  it('are the best possible for large alphabets too', () => {
    fc.assert(
      fc.property(skewedCounts(9, 256), (counts) => {
        const lengths = blockLengths([50_000, ...counts.slice(1)]);
        expect(bitsIn([50_000, ...counts.slice(1)], lengths)).toBe(leastBits([50_000, ...counts.slice(1)], 11));
      }),
      { numRuns: 8 },
    );
  });

  it('reach the limit and stop there when the tree would be deeper', () => {
    const counts = fibonacci(24);
    expect(Math.max(...blockLengths(counts))).toBe(11);
    expect(bitsIn(counts, blockLengths(counts))).toBe(leastBits(counts, 11));
  });

  it('are optimal for classic files whose counts pass 32 bits', () => {
    fc.assert(
      fc.property(skewedCounts(38, 30), (counts) => {
        const codes = ownKernel().buildClassicCodes(Float64Array.from({ length: 256 }, (_, byte) => counts[byte] ?? 0));
        const lengths = [...codes].map((entry) => Number(entry & 0xffn));
        expect(bitsIn(counts, lengths)).toBe(leastBits(counts, 56));
      }),
    );
  });
});
