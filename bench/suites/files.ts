// The command line and the library's calls for files, from start to exit.

import { readFileSync, rmSync } from 'node:fs';
import { compressFile, compressSync, decompressFile, openCompressed } from '../../dist/index.js';
import { expectSame, meansOf, timeOf } from '../measure.js';
import { HUFFD_COMMAND, isInstalled, timedLine, type Work } from '../programs.js';
import { fixed, heading, printTable } from '../report.js';
import { MIB, mixOf, repeatedTo, type Sample, type Samples, sampleOf, scratchPath } from '../samples.js';
import { target } from '../targets.js';

/** The two ways of one contender. */
type Tool = [compress: Work, decompress: Work];

const TURNS: number = 5;

function timedCall(call: typeof compressFile): Work {
  return async (from, to) => (await timeOf(() => call(from, to), 0)) / 1000;
}

function shell(compress: string, decompress: string): Tool {
  return [timedLine(compress), timedLine(decompress)];
}

function commandAt(level: string): Tool {
  return shell(
    `${HUFFD_COMMAND} compress -q --level ${level} "$1" -o "$2"`,
    `${HUFFD_COMMAND} decompress -q "$1" -o "$2"`,
  );
}

/** Each round trip is checked. */
async function raceTools<Name extends string>(input: Sample, tools: Record<Name, Tool | undefined>): Promise<void> {
  const [packed, unpacked] = [scratchPath('packed'), scratchPath('unpacked')];
  const seconds = async (work: Work, from: string, to: string): Promise<number> => {
    rmSync(to, { force: true });
    const time = await work(from, to);
    if (to === unpacked) expectSame(readFileSync(to), input.bytes, 'A round trip through files');
    return time;
  };
  const contenders = Object.entries<Tool | undefined>(tools).flatMap(([name, tool]) => [
    [`${name} compress`, tool && (() => seconds(tool[0], input.path, packed))],
    [`${name} decompress`, tool && (() => seconds(tool[1], packed, unpacked))],
  ]);
  const times = await meansOf(TURNS, Object.fromEntries(contenders));
  for (const path of [packed, unpacked, input.path]) rmSync(path);

  const row = (name: string): string[] => [
    name,
    ...['compress', 'decompress'].map((way) => fixed(times[`${name} ${way}`] ?? Number.NaN, 2)),
  ];
  printTable([input.name, 'compress, s', 'decompress, s'], Object.keys(tools).map(row));
}

async function raceOnMix(samples: Samples): Promise<void> {
  const hasZstd = isInstalled('zstd');
  await raceTools(sampleOf('512 MiB of mix', mixOf(samples)), {
    zstd: hasZstd ? shell('zstd -q -3 -T2 "$1" -o "$2"', 'zstd -q -d "$1" -o "$2"') : undefined,
    fast: commandAt('fast'),
    balanced: commandAt('balanced'),
    'zstd, piped': hasZstd
      ? shell('cat "$1" | zstd -3 -T2 | cat > "$2"', 'cat "$1" | zstd -d | cat > "$2"')
      : undefined,
    'fast, piped': shell(
      `cat "$1" | ${HUFFD_COMMAND} compress | cat > "$2"`,
      `cat "$1" | ${HUFFD_COMMAND} decompress | cat > "$2"`,
    ),
    'fast, library': [timedCall(compressFile), timedCall(decompressFile)],
  });
}

async function raceAtBest(name: string, files: Sample[]): Promise<void> {
  await raceTools(sampleOf(`96 MiB of ${name}`, repeatedTo(96 * MIB, files)), {
    lbzip2: isInstalled('lbzip2') ? shell('lbzip2 -n2 < "$1" > "$2"', 'lbzip2 -n2 -d < "$1" > "$2"') : undefined,
    best: commandAt('best'),
  });
}

async function readPart(samples: Samples): Promise<void> {
  const [bytes, start, size] = [mixOf(samples, 1024 * MIB), 512 * MIB, 4096];
  const { path } = sampleOf('large.huff', compressSync(bytes));
  const read = async (): Promise<void> => {
    const file = await openCompressed(path);
    expectSame(await file.read(start, size), bytes.subarray(start, start + size), 'A range');
    await file.close();
  };
  const times = await meansOf(TURNS, {
    part: () => timeOf(read, 0),
    whole: () => timeOf(() => decompressFile(path, '/dev/null'), 0),
  });
  rmSync(path);
  target('1 GiB: time to open it and read 4 KiB / to decompress it', times.part / times.whole);
}

export async function benchFiles(samples: Samples): Promise<void> {
  heading('Files');
  await raceOnMix(samples);
  await raceAtBest('text', [samples.text, samples.source]);
  await raceAtBest('records', samples.records);
  await readPart(samples);
}
