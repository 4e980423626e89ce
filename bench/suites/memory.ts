// Peak memory of the service with default settings: one huge file, and a crowd.

import { setTimeout as sleep } from 'node:timers/promises';
import { compressSync, type Level } from '../../dist/index.js';
import { quantile } from '../measure.js';
import { heading, printTable, Targets } from '../report.js';
import { checksumOf, post, repeated } from '../round-trip.js';
import { MIB, type Sample, type Samples } from '../samples.js';
import { HUFFD, type Server, withServer } from '../servers.js';

const CLIENTS: number = 64;

async function hugeFile({ bytes }: Sample, gibibytes: number): Promise<{ peak: number; seconds: number }> {
  const size = gibibytes * 1024 * MIB;
  const expected = await checksumOf(repeated(bytes, size));
  const roundTrip = async ({ url, peakMemory }: Server): Promise<{ peak: number; seconds: number }> => {
    const started = performance.now();
    const packed = await post(`${url}/compress`, repeated(bytes, size));
    if ((await checksumOf(await post(`${url}/decompress`, packed))) !== expected) throw new Error('The huge file changed.');
    return { peak: peakMemory(), seconds: (performance.now() - started) / 1000 };
  };
  const limits = { HUFFD_MAX_SIZE: `${gibibytes}GiB`, HUFFD_SPOOL_MAX_SIZE: `${2 * gibibytes + 1}GiB` };
  return withServer(HUFFD, roundTrip, gibibytes > 8 ? limits : {});
}

async function probeHealth(url: string, until: Promise<unknown>): Promise<number[]> {
  let isDone = false;
  const stop = (): boolean => (isDone = true);
  until.then(stop, stop);
  const times: number[] = [];
  while (!isDone) {
    const started = performance.now();
    await (await fetch(`${url}/health`)).arrayBuffer();
    times.push(performance.now() - started);
    await sleep(5);
  }
  return times;
}

async function crowd({ bytes }: Sample, level: Level, size: number): Promise<{ peak: number; p99: number; busy: number }> {
  const expected = await checksumOf([compressSync(Buffer.alloc(size, bytes), { level })]);
  return withServer(HUFFD, async ({ url, peakMemory }) => {
    const isBusy = async (): Promise<boolean> => {
      const response = await post(`${url}/compress?level=${level}`, repeated(bytes, size));
      const isRight = (await checksumOf(response)) === expected;
      if (!isRight && response.statusCode !== 503) throw new Error(`A wrong answer, with status ${response.statusCode}.`);
      return !isRight;
    };
    const answers = Promise.all(Array.from({ length: CLIENTS }, isBusy));
    const times = await probeHealth(url, answers);
    return { busy: (await answers).filter(Boolean).length, peak: peakMemory(), p99: quantile(times, 0.99) };
  });
}

export async function benchMemory({ text }: Samples): Promise<void> {
  heading('Memory');
  if (process.platform !== 'linux') {
    console.log('Skipping: peak memory is read from /proc.');
    return;
  }
  const one = await hugeFile(text, 1);
  const ten = await hugeFile(text, 10);
  const fast = await crowd(text, 'fast', 32 * MIB);
  const best = await crowd(text, 'best', 8 * MIB);
  printTable(
    ['load', 'peak MiB', ''],
    [
      ['1 GiB, both ways', one.peak.toFixed(0), `${one.seconds.toFixed(1)} s`],
      ['10 GiB, both ways', ten.peak.toFixed(0), `${ten.seconds.toFixed(1)} s`],
      [`${CLIENTS} clients, 32 MiB each`, fast.peak.toFixed(0), `${fast.busy} busy`],
      [`${CLIENTS} clients, 8 MiB each at best`, best.peak.toFixed(0), `${best.busy} busy`],
    ],
  );

  const targets = new Targets();
  targets.atMost('1 GiB: peak MiB', [one.peak], 256, 0);
  targets.atMost('peak at 10 GiB / at 1 GiB', [ten.peak / one.peak], 1.1);
  targets.atMost('time for each GiB at 10 GiB / at 1 GiB', [ten.seconds / 10 / one.seconds], 1.25);
  for (const [name, { peak, p99 }] of Object.entries({ fast, best })) {
    targets.atMost(`${CLIENTS} clients at ${name}: peak MiB`, [peak], 512, 0);
    targets.atMost(`${CLIENTS} clients at ${name}: /health p99, ms`, [p99], 50, 0);
  }
  targets.print();
}
