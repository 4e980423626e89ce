// Columns: on tables and logs, on their first kilobytes, and on files that are no tables.

import { isUtf8 } from 'node:buffer';
import { compressSync, type Level } from '../../dist/index.js';
import { addToChart } from '../chart.js';
import { geometricMean } from '../measure.js';
import { brotli, bzip3, huffd, native, parquet, zpaqSizes } from '../peers/codecs.js';
import { printSizes, printStandings, race, type Standing, worstSize } from '../race.js';
import { fixed, heading, printTable } from '../report.js';
import type { Sample, Samples } from '../samples.js';
import { target } from '../targets.js';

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
    bzip3: bzip3(),
    'Brotli -9': brotli(9),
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

export async function benchTables({ tables, everyday, logs, mixed, corpus, numbers, records }: Samples): Promise<void> {
  const known = await raceSet('Tables and logs', tables);
  addToChart('Tables and logs', known);
  const ratios = KIBIBYTES.map((size) => geometricMean(tables.map((file) => sizeOverBalanced(file, size * 1024))));
  printTable(
    ['the first', ...KIBIBYTES.map((size) => `${size} KiB`)],
    [['compact / balanced', ...ratios.map((ratio) => fixed(ratio, 2))]],
  );
  target('tables, size: compact / zstd -3', known['huffd compact'].size / known['zstd -3'].size);
  target('tables, size: best / xz -6', known['huffd best'].size / known['xz -6'].size);

  const further = await raceSet('Everyday files', everyday);
  const { 'huffd compact': compact, 'zstd -3': zstd } = further;
  target('everyday, size: compact / zstd -3', compact.size / zstd.size);
  target('everyday, size: best / xz -6', further['huffd best'].size / further['xz -6'].size);
  const ofLogs = await raceSet('Application logs', logs);
  target('logs, size: compact / zstd -3', ofLogs['huffd compact'].size / ofLogs['zstd -3'].size);
  target('logs, size: best / xz -6', ofLogs['huffd best'].size / ofLogs['xz -6'].size);
  if (mixed.length > 0) {
    const ofMixed = await raceSet('Mixed binary files', mixed);
    target('mixed, size: compact / zstd -3', ofMixed['huffd compact'].size / ofMixed['zstd -3'].size);
    target('mixed, size: best / xz -6', ofMixed['huffd best'].size / ofMixed['xz -6'].size);
  }
  await raceParquet([...new Set([...tables, ...everyday])]);

  const others = [...corpus, ...numbers, ...records].filter((file) => !tables.includes(file));
  const elsewhere = await race(2, others, {
    compact: huffd({ level: 'compact' }),
    balanced: huffd({ level: 'balanced' }),
  });
  const worst = Math.max(
    ...[known, further, ofLogs].map((set) => worstSize(set['huffd compact'], set['huffd balanced'])),
    worstSize(elsewhere.compact, elsewhere.balanced),
  );
  target('any file, worst size: compact / balanced', worst);
  target('everyday, worst size: best / compact', worstSize(further['huffd best'], compact));
  target('no tables, compress: compact / balanced', elsewhere.compact.compress / elsewhere.balanced.compress);
}
