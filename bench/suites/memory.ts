// Peak memory of the service with default settings: one huge file, and a crowd.

import { compressSync, type Level } from '../../dist/index.js';
import { heading, printTable } from '../report.js';
import { checksumOf, post, repeated } from '../round-trip.js';
import { MIB, type Sample, type Samples } from '../samples.js';
import { canReadMemory, HUFFD, probeHealth, type Server, withServer } from '../servers.js';
import { target } from '../targets.js';

interface Crowd {
  clients: number;
  level: Level;
  mebibytes: number;
}

/** The last is the worst that the default HUFFD_MAX_REQUESTS lets in. The targets are for 64 clients. */
const CROWDS: readonly Crowd[] = [
  { clients: 64, level: 'fast', mebibytes: 32 },
  { clients: 64, level: 'balanced', mebibytes: 32 },
  { clients: 128, level: 'compact', mebibytes: 16 },
  { clients: 128, level: 'best', mebibytes: 4 },
];

async function hugeFile(
  { bytes }: Sample,
  level: Level,
  gibibytes: number,
): Promise<{ peak: number; seconds: number }> {
  const size = gibibytes * 1024 * MIB;
  const expected = await checksumOf(repeated(bytes, size));
  const roundTrip = async ({ url, peakMemory }: Server): Promise<{ peak: number; seconds: number }> => {
    const started = performance.now();
    const packed = await post(`${url}/compress?level=${level}`, repeated(bytes, size));
    if ((await checksumOf(await post(`${url}/decompress`, packed))) !== expected) {
      throw new Error('The huge file changed.');
    }
    return { peak: peakMemory(), seconds: (performance.now() - started) / 1000 };
  };
  const limits = { HUFFD_MAX_SIZE: `${gibibytes}GiB`, HUFFD_SPOOL_MAX_SIZE: `${2 * gibibytes + 1}GiB` };
  return withServer(HUFFD, roundTrip, gibibytes > 8 ? limits : {});
}

async function crowd(
  { bytes }: Sample,
  { clients, level, mebibytes }: Crowd,
): Promise<{ peak: number; p99: number; busy: number }> {
  const size = mebibytes * MIB;
  const expected = await checksumOf([compressSync(Buffer.alloc(size, bytes), { level })]);
  return withServer(HUFFD, async ({ url, peakMemory }) => {
    const isBusy = async (): Promise<boolean> => {
      const response = await post(`${url}/compress?level=${level}`, repeated(bytes, size));
      const isRight = (await checksumOf(response)) === expected;
      if (!isRight && response.statusCode !== 503) {
        throw new Error(`A wrong response, with status ${response.statusCode}.`);
      }
      return !isRight;
    };
    let busy = 0;
    const times = await probeHealth(url, async () => {
      busy = (await Promise.all(Array.from({ length: clients }, isBusy))).filter(Boolean).length;
    });
    return {
      busy,
      peak: peakMemory(),
      p99: times.toSorted((a, b) => a - b)[Math.floor(0.99 * times.length)] ?? Number.NaN,
    };
  });
}

export async function benchHuge({ text }: Samples): Promise<void> {
  heading('One huge file, there and back');
  if (!canReadMemory()) return;
  const rows: string[][] = [];
  for (const level of ['fast', 'compact'] as const) {
    const one = await hugeFile(text, level, 1);
    const ten = await hugeFile(text, level, 10);
    rows.push([level, ...[one, ten].flatMap(({ peak, seconds }) => [peak.toFixed(0), seconds.toFixed(1)])]);
    target('1 GiB: peak MiB', one.peak, level);
    target('peak at 10 GiB / at 1 GiB', ten.peak / one.peak, level);
    target('time for each GiB at 10 GiB / at 1 GiB', ten.seconds / 10 / one.seconds, level);
  }
  printTable(['level', '1 GiB: peak MiB', 'seconds', '10 GiB: peak MiB', 'seconds'], rows);
}

export async function benchCrowd({ text }: Samples): Promise<void> {
  heading('Many clients at once');
  if (!canReadMemory()) return;
  const rows: string[][] = [];
  for (const load of CROWDS) {
    const { peak, p99, busy } = await crowd(text, load);
    rows.push([
      `${load.clients} × ${load.mebibytes} MiB at ${load.level}`,
      String(busy),
      peak.toFixed(0),
      p99.toFixed(0),
    ]);
    if (load.clients !== 64) continue;
    target('64 clients: peak MiB', peak, load.level);
    target('64 clients: /health p99, ms', p99, load.level);
  }
  printTable(['load', 'busy', 'peak MiB', '/health p99, ms'], rows);
}
