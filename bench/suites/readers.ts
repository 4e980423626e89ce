// The reader in C against the kernel, and its command against huffd's.

import { cpSync, readFileSync, rmSync } from 'node:fs';
import { compressSync, decompressSync } from '../../dist/index.js';
import { expectSame, geometricMean, meansOf, timeOf } from '../measure.js';
import { HUFFD_COMMAND, isInstalled, run, timedLine } from '../programs.js';
import { fixed, heading, printTable } from '../report.js';
import { MIB, repeatedTo, type Sample, type Samples, sampleOf, scratchPath } from '../samples.js';
import { target } from '../targets.js';

const LEVELS = ['fast', 'balanced', 'compact', 'best'] as const;
type Level = (typeof LEVELS)[number];

/** `unhuff` is timed from start to exit, on so many copies of a file that starting hardly counts. */
const BYTES_PER_RUN: number = 24 * MIB;
const KERNEL_BURST_MS: number = 20;

/** MB/s of original data. */
interface Speeds {
  kernel: number;
  c: number;
}

/** In a copy, so that no object file of other flags is taken. Returns the command, or nothing without a compiler. */
async function build(): Promise<string | undefined> {
  if (!isInstalled('cc') || !isInstalled('make')) return undefined;
  const folder = scratchPath('reader');
  cpSync('readers/c', folder, { recursive: true });
  await run('make', '--always-make', '-C', folder);
  return `${folder}/unhuff`;
}

async function speedsOn(unhuff: string, { name, bytes }: Sample, level: Level): Promise<Speeds> {
  const packed = compressSync(bytes, { level });
  const copies = Math.ceil(BYTES_PER_RUN / bytes.length);
  const { path } = sampleOf('copies.huff', Buffer.alloc(copies * packed.length, packed));
  const into = Buffer.alloc(bytes.length);
  // Both verify each block's checksum, and a failure of either ends the benchmark.
  const ms = await meansOf(2, {
    kernel: () => timeOf(() => decompressSync(packed, { into }), KERNEL_BURST_MS),
    c: async () => (1000 * (await timedLine(`"${unhuff}" -t "$1"`)(path, ''))) / copies,
  });
  expectSame(into, bytes, `A round trip of ${name}`);
  return { kernel: bytes.length / ms.kernel / 1000, c: bytes.length / ms.c / 1000 };
}

function overall(files: Speeds[]): Speeds {
  return { kernel: geometricMean(files.map(({ kernel }) => kernel)), c: geometricMean(files.map(({ c }) => c)) };
}

async function raceDecoders(unhuff: string | undefined, { tables, numbers, text, source }: Samples): Promise<void> {
  const sets = { tables, numbers, 'prose and source code': [text, source] };
  const rows: string[][] = [];
  for (const level of LEVELS) {
    const all: Speeds[] = [];
    for (const [set, files] of Object.entries(sets)) {
      const speeds: Speeds[] = [];
      if (unhuff) for (const file of files) speeds.push(await speedsOn(unhuff, file, level));
      const { kernel, c } = overall(speeds);
      rows.push([level, set, fixed(kernel), fixed(c), fixed(c / kernel, 2)]);
      all.push(...speeds);
    }
    const { kernel, c } = overall(all);
    target('decompress: the reader in C / the kernel', c / kernel, level);
  }
  printTable(['level', 'files', 'kernel, MB/s', 'C, MB/s', 'C / kernel'], rows);
}

async function raceCommands(unhuff: string | undefined, { tables }: Samples): Promise<void> {
  const table = repeatedTo(MIB, tables);
  const { path } = sampleOf('table.huff', compressSync(table, { level: 'compact' }));
  const output = scratchPath('table');
  const timed = (line: string) => async (): Promise<number> => {
    rmSync(output, { force: true });
    const seconds = await timedLine(line)(path, output);
    expectSame(readFileSync(output), table, line);
    return 1000 * seconds;
  };
  const ms = await meansOf(20, {
    huffd: timed(`${HUFFD_COMMAND} decompress -q -c "$1" > "$2"`),
    unhuff: unhuff ? timed(`"${unhuff}" "$1" > "$2"`) : undefined,
  });
  printTable(
    ['a table of 1 MiB at compact', 'ms'],
    Object.entries(ms).map(([name, time]) => [name, fixed(time, 1)]),
  );
  target('a table of 1 MiB: time of unhuff / huffd decompress', ms.unhuff / ms.huffd);
}

export async function benchReaders(samples: Samples): Promise<void> {
  heading('The reader in C');
  const unhuff = await build();
  await raceDecoders(unhuff, samples);
  await raceCommands(unhuff, samples);
}
