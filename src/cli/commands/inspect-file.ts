// `huffd inspect`.

import { inspectStream } from '../../analysis/inspect.js';
import type { ContainerReport, Report } from '../../analysis/report.js';
import { formatBytes, formatCount } from '../../codec/units.js';
import { reportFailure } from '../failures.js';
import { print } from '../files/output.js';
import { labelOf, openInput } from '../files/source.js';
import { dieOnSignals } from '../interrupt.js';

const BYTE_NAMES: Record<number, string> = { 9: '\\t', 10: '\\n', 13: '\\r', 32: 'space' };

function nameOf(byte: number): string {
  return BYTE_NAMES[byte] ?? (byte > 0x20 && byte < 0x7f ? String.fromCharCode(byte) : '');
}

/** Lines of cells in columns, of which those listed in `numeric` are aligned to the right. */
function table(rows: string[][], numeric: number[] = []): string {
  const widthOf = (column: number): number => Math.max(...rows.map((row) => row[column]?.length ?? 0));
  const pad = (cell: string, column: number): string =>
    numeric.includes(column) ? cell.padStart(widthOf(column)) : cell.padEnd(widthOf(column));
  return rows.map((row) => `${row.map(pad).join('  ').trimEnd()}\n`).join('');
}

function summary({ size, symbols, entropyBitsPerByte, huffmanBits, compressedSize, headerBytes }: Report): string {
  const { explicitCodes, counts, mergeRecipe, canonicalLengths } = headerBytes;
  return table([
    ['Size', `${formatBytes(size)}, ${symbols.length} different`],
    ['Entropy', `${entropyBitsPerByte.toFixed(3)} bits a byte`],
    ['Huffman code', `${(huffmanBits / (size || 1)).toFixed(3)} bits a byte, ${formatCount(huffmanBits)} bits in all`],
    [
      'Sending it',
      `${explicitCodes} bytes as codes, ${counts} as counts, ${mergeRecipe} as merges, ${canonicalLengths} as lengths`,
    ],
    ['Compressed', `${formatBytes(compressedSize)} as .huff`],
  ]);
}

function containerSummary({
  version,
  originalSize,
  blocks,
  blockKinds,
  layouts = {},
  problem,
}: ContainerReport): string {
  const kinds = Object.entries(blockKinds).map(([kind, count]) => `${formatCount(count)} ${kind}`);
  return table([
    ['.huff version', String(version ?? 'unknown')],
    ['Original size', formatBytes(originalSize)],
    ['Blocks', blocks === 0 ? 'none' : kinds.join(', ')],
    ...Object.entries(layouts).map(([words, count]) => ['Found', `${words} (${formatCount(count)} of the blocks)`]),
    ['Intact', problem ? `no. ${problem.detail}` : 'yes'],
  ]);
}

function codeTable({ symbols, size }: Report): string {
  const rows = symbols
    .toSorted((a, b) => b.count - a.count)
    .map(({ byte, count, code }) => [
      `0x${byte.toString(16).padStart(2, '0')}`,
      nameOf(byte),
      formatCount(count),
      `${((100 * count) / size).toFixed(2)}%`,
      String(code.length),
      code,
    ]);
  return table([['Byte', '', 'Count', 'Share', 'Bits', 'Code'], ...rows], [2, 3, 4]);
}

function readable(report: Report): string {
  const sections = [
    report.container && containerSummary(report.container),
    summary(report),
    report.size && codeTable(report),
  ];
  return sections.filter(Boolean).join('\n');
}

export async function inspectFile(path: string, { json }: { json?: boolean }): Promise<void> {
  dieOnSignals();
  try {
    const source = await openInput(path);
    const report = await inspectStream(source.chunks).finally(source.close);
    await print(json ? `${JSON.stringify(report, null, 2)}\n` : readable(report));
  } catch (error) {
    reportFailure(error, labelOf(path));
  }
}
