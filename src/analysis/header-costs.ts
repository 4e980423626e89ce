// A decoder needs the code before it can read the data. These are four ways of sending it.

import type { HeaderBytes, SymbolReport } from './report.js';

/** The bits that it takes to write any number from 0 to `largest`. */
function bitsFor(largest: number): number {
  return largest.toString(2).length;
}

function toBytes(bits: number): number {
  return Math.ceil(bits / 8);
}

export function headerCosts(symbols: readonly SymbolReport[]): HeaderBytes {
  const n = symbols.length;
  if (n === 0) return { explicitCodes: 0, counts: 0, mergeRecipe: 0, canonicalLengths: 0 };

  const lengths = symbols.map(({ code }) => code.length);
  const codeBits = lengths.reduce((sum, length) => sum + length);
  const countSize = Math.max(4, toBytes(bitsFor(Math.max(...symbols.map(({ count }) => count)))));
  // Each way starts with which bytes occur: their number and a list, or a bit for each of the 256.
  const alphabet = Math.min(1 + n, 256 / 8);

  return {
    // Each symbol's length in a byte, and its code.
    explicitCodes: alphabet + n + toBytes(codeBits),
    // Each symbol's count, from which the decoder builds the same tree.
    counts: alphabet + n * countSize,
    // The two nodes of each merge, numbered among the tree's 2n - 1.
    mergeRecipe: alphabet + toBytes((n - 1) * 2 * bitsFor(2 * n - 2)),
    // Each symbol's length alone. Both sides then hand out codes in order of length.
    canonicalLengths: alphabet + toBytes(n * bitsFor(Math.max(...lengths))),
  };
}
