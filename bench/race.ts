// Compressors side by side on a set of files, on one thread.

import { geometricMean, inTurns, mapValues, mean } from './measure.js';
import type { Codec, Run } from './peers/codecs.js';
import { fixed, printTable } from './report.js';
import type { Sample } from './samples.js';

export const WAYS = ['compress', 'decompress'] as const;

/** The size as a percentage of the original, and MB/s of original data each way. */
export interface Score {
  size: number;
  compress: number;
  decompress: number;
}

/** Geometric means over the files. */
export interface Standing extends Score {
  files: Score[];
}

function scoreOf(runs: Run[], { bytes }: Sample): Score {
  const speed = (way: keyof Run): number => bytes.length / mean(runs.map((run) => run[way])) / 1000;
  const size = (100 * mean(runs.map((run) => run.size))) / bytes.length;
  return { size, compress: speed('compress'), decompress: speed('decompress') };
}

export async function race<Name extends string>(
  turns: number,
  files: Sample[],
  codecs: Record<Name, Codec | undefined>,
): Promise<Record<Name, Standing>> {
  const byFile: Record<Name, Score>[] = [];
  for (const file of files) {
    const contenders = mapValues(codecs, (codec) => codec && (() => codec(file)));
    byFile.push(mapValues(await inTurns(turns, contenders), (runs) => scoreOf(runs, file)));
  }
  return mapValues(codecs, (_, name) => {
    const scores = byFile.map((row) => row[name]);
    const overall = (key: keyof Score): number => geometricMean(scores.map((score) => score[key]));
    return { size: overall('size'), compress: overall('compress'), decompress: overall('decompress'), files: scores };
  });
}

/** The largest of the files' sizes over the peer's. */
export function worstSize(ours: Standing, peer: Standing): number {
  return Math.max(...ours.files.map(({ size }, file) => size / (peer.files[file]?.size ?? Number.NaN)));
}

export function printStandings(standings: Record<string, Standing>): void {
  const rows = Object.entries(standings).map(([name, score]) => [
    name,
    fixed(score.size, 1),
    ...WAYS.map((way) => fixed(score[way])),
  ]);
  printTable(['', 'size, %', 'compress, MB/s', 'decompress, MB/s'], rows);
}

export function printSizes(files: Sample[], standings: Record<string, Standing>): void {
  const sizesOf = (file: number): string[] =>
    Object.values(standings).map((standing) => fixed(standing.files[file]?.size ?? Number.NaN, 1));
  printTable(
    ['size, %', ...Object.keys(standings)],
    files.map(({ name }, file) => [name, ...sizesOf(file)]),
  );
}
