import { compressSync } from '../../dist/index.js';
import { jsonRecords } from '../generate.js';
import { huffd, native } from '../peers/codecs.js';
import { printSizes, printStandings, race, worstSize } from '../race.js';
import { heading } from '../report.js';
import { type Sample, type Samples, sampleOf } from '../samples.js';
import { target } from '../targets.js';

const SMALL_BODIES: number = 12;

export function jsonOf({ records }: Samples): Buffer {
  return records.find(({ name }) => name.endsWith('.json'))?.bytes ?? jsonRecords(1_000_000);
}

/** Slices from all over the file. */
async function smallSizeOverZstd(json: Buffer, size: number): Promise<number> {
  const zstd = native('zstd', 3);
  let [ours, theirs] = [0, 0];
  for (let slice = 0; slice < SMALL_BODIES; slice++) {
    const start = Math.floor((slice * json.length) / SMALL_BODIES);
    const body: Sample = sampleOf('body', json.subarray(start, start + size));
    ours += compressSync(body.bytes, { level: 'balanced' }).length;
    theirs += (await zstd?.(body))?.size ?? Number.NaN;
  }
  return ours / theirs;
}

export async function benchRecords(samples: Samples): Promise<void> {
  heading('Records');
  const { records } = samples;
  const quick = await race(6, records, {
    'huffd fast': huffd({}),
    'huffd balanced': huffd({ level: 'balanced' }),
    'huffd compact': huffd({ level: 'compact' }),
    'zstd -3': native('zstd', 3),
    'zstd -1': native('zstd', 1),
  });
  const slow = await race(1, records, {
    'huffd best': huffd({ level: 'best' }),
    'zstd -19': native('zstd', 19),
    'bzip2 -9': native('bzip2', 9),
    'xz -6': native('xz', 6),
  });
  printStandings({ ...quick, ...slow });
  printSizes(records, { ...quick, ...slow });

  const { 'huffd balanced': balanced, 'zstd -3': zstd } = quick;
  target('records, size: balanced / zstd -3', balanced.size / zstd.size);
  target('records, worst size: balanced / zstd -3', worstSize(balanced, zstd));
  target('records, worst size: balanced / fast', worstSize(balanced, quick['huffd fast']));
  target('records, worst size: best / balanced', worstSize(slow['huffd best'], balanced));
  for (const size of [1024, 4096] as const) {
    target(`${size} bytes of JSON, size: balanced / zstd -3`, await smallSizeOverZstd(jsonOf(samples), size));
  }
}
