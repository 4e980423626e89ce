import { headerCosts } from './header-costs.js';
import { buildTree, readCodes } from './huffman-tree.js';
import type { Report, SymbolReport } from './report.js';

/** Shannon's bound: no code that takes one byte at a time can average fewer bits. */
function entropy(symbols: readonly SymbolReport[], size: number): number {
  return symbols.reduce((sum, { count }) => sum + (count / size) * Math.log2(size / count), 0);
}

/** Everything in a report that follows from the byte counts alone. */
export function describeCounts(counts: readonly number[]): Omit<Report, 'compressedSize' | 'container'> {
  const tree = buildTree(counts);
  const symbols = [...readCodes(tree)]
    .map(([byte, code]) => ({ byte, count: counts[byte] ?? 0, code }))
    .sort((a, b) => a.byte - b.byte);
  const size = symbols.reduce((sum, { count }) => sum + count, 0);

  return {
    size,
    entropyBitsPerByte: entropy(symbols, size),
    huffmanBits: symbols.reduce((sum, { count, code }) => sum + count * code.length, 0),
    symbols,
    merges: tree.merges.map(({ id, left, right, weight }) => ({ id, left: left.id, right: right.id, weight })),
    headerBytes: headerCosts(symbols),
  };
}
