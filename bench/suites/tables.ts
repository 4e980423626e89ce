// Columns: on tables and logs, on their first kilobytes, and on files that are no tables.

import { isUtf8 } from 'node:buffer';
import { compressSync, type Level } from '../../dist/index.js';
import { addToChart } from '../chart.js';
import { geometricMean } from '../measure.js';
import { huffd, native, parquet, zpaqSizes } from '../peers/codecs.js';
import { printSizes, printStandings, race, type Standing, WAYS, worstSize } from '../race.js';
import { fixed, heading, printTable, target } from '../report.js';
import type { Sample, Samples } from '../samples.js';

const KIBIBYTES: readonly number[] = [1, 4, 16, 64, 256];

function sizeOverBalanced({ bytes }: Sample, size: number): number {
  const body = bytes.subarray(0, size);
  return compressSync(body, { level: 'compact' }).length / compressSync(body, { level: 'balanced' }).length;
}

type Standings = Record<'huffd balanced' | 'huffd compact' | 'huffd best' | 'zstd -3' | 'xz -6', Standing>;

async function raceSet(title: string, tables: Sample[]): Promise<Standings> {
  heading(title);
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
  return { ...quick, ...slow };
}

/** On the delimited tables in UTF-8, which DuckDB reads with no schema. */
async function raceParquet(files: Sample[]): Promise<void> {
  const tables = files.filter(({ name, bytes }) => /\.(csv|tsv|bed)$/.test(name) && isUtf8(bytes));
  heading(`Against Parquet, on ${tables.length} tables`);
  printStandings(
    await race(1, tables, { 'huffd compact': huffd({ level: 'compact' }), 'Parquet with zstd': parquet() }),
  );
}

export async function benchZpaq({ tables, everyday }: Samples): Promise<void> {
  heading('Against zpaq -m5');
  const files = [...new Set([...tables, ...everyday])];
  const theirs = await zpaqSizes(files);
  const ratioAt = (level: Level): string =>
    fixed(
      geometricMean(files.map(({ bytes }, at) => compressSync(bytes, { level }).length / (theirs[at] ?? Number.NaN))),
      2,
    );
  printTable(['', 'compact', 'best'], [['size over zpaq’s', ratioAt('compact'), ratioAt('best')]]);
}

export async function benchTables({ tables, everyday, corpus, numbers, records }: Samples): Promise<void> {
  const known = await raceSet('Tables and logs', tables);
  addToChart('Tables and logs', known);
  const ratios = KIBIBYTES.map((size) => geometricMean(tables.map((file) => sizeOverBalanced(file, size * 1024))));
  printTable(
    ['the first', ...KIBIBYTES.map((size) => `${size} KiB`)],
    [['compact / balanced', ...ratios.map((ratio) => fixed(ratio, 2))]],
  );
  target('tables, size: compact / zstd -3', known['huffd compact'].size / known['zstd -3'].size, '≤', 0.48);
  target('tables, size: best / xz -6', known['huffd best'].size / known['xz -6'].size, '≤', 0.73);

  const further = await raceSet('Everyday files', everyday);
  const { 'huffd compact': compact, 'zstd -3': zstd } = further;
  target('everyday, size: compact / zstd -3', compact.size / zstd.size, '≤', 0.6);
  target('everyday, size: best / xz -6', further['huffd best'].size / further['xz -6'].size, '≤', 0.75);
  for (const way of WAYS) target(`everyday, ${way}: compact / zstd -3`, compact[way] / zstd[way], '≥', 0.5);
  await raceParquet([...new Set([...tables, ...everyday])]);

  const others = [...corpus, ...numbers, ...records].filter((file) => !tables.includes(file));
  const elsewhere = await race(2, others, {
    compact: huffd({ level: 'compact' }),
    balanced: huffd({ level: 'balanced' }),
  });
  const worst = Math.max(
    ...[known, further].map((set) => worstSize(set['huffd compact'], set['huffd balanced'])),
    worstSize(elsewhere.compact, elsewhere.balanced),
  );
  target('any file, worst size: compact / balanced', worst, '≤', 1.01);
  target('everyday, worst size: best / compact', worstSize(further['huffd best'], compact), '≤', 1);
  target(
    'no tables, compress: compact / balanced',
    elsewhere.compact.compress / elsewhere.balanced.compress,
    '≥',
    0.85,
  );
}
