// Columns: on tables and logs, on their first kilobytes, and on files that are no tables.

import { compressSync } from '../../dist/index.js';
import { addToChart } from '../chart.js';
import { geometricMean } from '../measure.js';
import { huffd, native } from '../peers/codecs.js';
import { printSizes, printStandings, race, worstSize } from '../race.js';
import { fixed, heading, printTable, target } from '../report.js';
import type { Sample, Samples } from '../samples.js';

const KIBIBYTES: readonly number[] = [1, 4, 16, 64, 256];

function sizeOverBalanced({ bytes }: Sample, size: number): number {
  const body = bytes.subarray(0, size);
  return compressSync(body, { level: 'compact' }).length / compressSync(body, { level: 'balanced' }).length;
}

export async function benchTables({ tables, corpus, numbers, records }: Samples): Promise<void> {
  heading('Tables and logs');
  const quick = await race(4, tables, {
    'huffd fast': huffd({}),
    'huffd balanced': huffd({ level: 'balanced' }),
    'huffd compact': huffd({ level: 'compact' }),
    'zstd -3': native('zstd', 3),
  });
  const slow = await race(1, tables, {
    'huffd best': huffd({ level: 'best' }),
    'zstd -19': native('zstd', 19),
    'xz -6': native('xz', 6),
    'bzip2 -9': native('bzip2', 9),
  });
  printStandings({ ...quick, ...slow });
  printSizes(tables, { ...quick, ...slow });
  addToChart('Tables and logs', { ...quick, ...slow });
  const ratios = KIBIBYTES.map((size) => geometricMean(tables.map((file) => sizeOverBalanced(file, size * 1024))));
  printTable(
    ['the first', ...KIBIBYTES.map((size) => `${size} KiB`)],
    [['compact / balanced', ...ratios.map((ratio) => fixed(ratio, 2))]],
  );

  const { 'huffd compact': compact, 'zstd -3': zstd } = quick;
  target('tables, size: compact / zstd -3', compact.size / zstd.size, '≤', 0.57);
  target('tables, size: best / xz -6', slow['huffd best'].size / slow['xz -6'].size, '≤', 0.73);
  target('tables, compress: compact / zstd -3', compact.compress / zstd.compress, '≥', 0.7);
  target('tables, decompress: compact / zstd -3', compact.decompress / zstd.decompress, '≥', 0.5);

  const others = [...corpus, ...numbers, ...records].filter((file) => !tables.includes(file));
  const elsewhere = await race(2, others, {
    compact: huffd({ level: 'compact' }),
    balanced: huffd({ level: 'balanced' }),
  });
  const worst = Math.max(worstSize(compact, quick['huffd balanced']), worstSize(elsewhere.compact, elsewhere.balanced));
  target('any file, worst size: compact / balanced', worst, '≤', 1.01);
  target(
    'no tables, compress: compact / balanced',
    elsewhere.compact.compress / elsewhere.balanced.compress,
    '≥',
    0.85,
  );
}
