// DEFLATE, beside zlib and libdeflate.

import { execFileSync } from 'node:child_process';
import { gunzipSync, gzipSync } from 'node:zlib';
import { decompressSync } from '../../dist/index.js';
import { expectSame, geometricMean, mapValues, meansOf, timeOf } from '../measure.js';
import { huffd, native, zlib } from '../peers/codecs.js';
import { isInstalled } from '../programs.js';
import { printStandings, race } from '../race.js';
import { fixed, heading, printTable } from '../report.js';
import { type Sample, type Samples, sampleOf } from '../samples.js';
import { target } from '../targets.js';

/** MB/s. All read the same file, which zlib wrote. */
async function readingSpeeds(file: Sample): Promise<Record<'huffd' | 'gunzipSync' | 'libdeflate', number>> {
  const { bytes } = file;
  const [packed, into, libdeflate] = [gzipSync(bytes), Buffer.alloc(bytes.length), native('libdeflate', 6)];
  const saved = sampleOf(`${file.name}.gz`, packed);
  expectSame(decompressSync(packed, { into }), bytes, 'The gzip reader');
  const times = await meansOf(8, {
    huffd: () => timeOf(() => decompressSync(packed, { into })),
    gunzipSync: () => timeOf(() => gunzipSync(packed, { chunkSize: bytes.length + 1024 })),
    libdeflate: libdeflate && (async () => (await libdeflate(file, saved)).decompress),
  });
  return mapValues(times, (time) => bytes.length / time / 1000);
}

function sizeByGnuGzip({ bytes }: Sample): number {
  return (100 * execFileSync('gzip', ['-6'], { input: bytes, maxBuffer: 2 ** 30 }).length) / bytes.length;
}

export async function benchGzip({ records }: Samples): Promise<void> {
  heading('gzip, on the records');
  const standings = await race(2, records, {
    'huffd balanced': huffd({ format: 'gzip', level: 'balanced' }),
    'huffd compact': huffd({ format: 'gzip', level: 'compact' }),
    'huffd best': huffd({ format: 'gzip', level: 'best' }),
    'zlib -6': zlib({ level: 6 }),
    'libdeflate -6': native('libdeflate', 6),
    'libdeflate -10': native('libdeflate', 10),
  });
  printStandings(standings);

  const speeds: Awaited<ReturnType<typeof readingSpeeds>>[] = [];
  for (const file of records) speeds.push(await readingSpeeds(file));
  const reading = mapValues({ huffd: 0, gunzipSync: 0, libdeflate: 0 }, (_, name) =>
    geometricMean(speeds.map((row) => row[name])),
  );
  printTable(
    ['reading, MB/s', ...Object.keys(reading)],
    [['', ...Object.values(reading).map((speed) => fixed(speed))]],
  );

  const { 'huffd balanced': balanced, 'huffd compact': compact, 'huffd best': best } = standings;
  const { 'zlib -6': zlib6, 'libdeflate -10': libdeflate10 } = standings;
  const gnuSize = isInstalled('gzip') ? geometricMean(records.map(sizeByGnuGzip)) : Number.NaN;
  target('gzip, size: balanced / zlib -6', balanced.size / zlib6.size);
  target('gzip, size: compact / gzip -6', compact.size / gnuSize);
  target('gzip, size: best / libdeflate -10', best.size / libdeflate10.size);
}
