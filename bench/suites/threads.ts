import { availableParallelism } from 'node:os';
import { compress, compressSync, decompress, decompressSync } from '../../dist/index.js';
import { inTurns, ratios } from '../measure.js';
import { codecOf } from '../peers/codecs.js';
import { heading, printTable, spread, Targets } from '../report.js';
import { MIB, type Samples, speedSamples } from '../samples.js';

export async function benchThreads(samples: Samples): Promise<void> {
  heading(`64 MiB on ${availableParallelism()} workers, MB/s`);
  const targets = new Targets();
  const rows: string[][] = [];
  for (const sample of speedSamples(samples)) {
    const large = { ...sample, bytes: Buffer.alloc(64 * MIB, sample.bytes) };
    const { one, many } = await inTurns(11, {
      one: () => codecOf(compressSync, decompressSync)(large),
      many: () => codecOf(compress, decompress)(large),
    });
    const row = [sample.name];
    for (const way of ['encode', 'decode'] as const) {
      const [alone = [], together = []] = [one, many].map((runs) => runs.map((run) => run[way]));
      row.push(spread(alone), spread(together));
      targets.atLeast(`${sample.name}, ${way}: workers / one thread`, ratios(together, alone), 1.6);
    }
    rows.push(row);
  }
  printTable(['data', 'compressSync', 'compress', 'decompressSync', 'decompress'], rows);
  targets.print();
}
