// Whether any request can take more than its share of the service, at default settings.

import { readFileSync } from 'node:fs';
import { type ClientRequest, request } from 'node:http';
import { setTimeout as sleep } from 'node:timers/promises';
import { type Costly, costlyRequests, longestWork, ordinaryBrotli, unreadNoise } from '../costly-requests.js';
import { seededRandom } from '../generate.js';
import { fixed, heading, printTable } from '../report.js';
import type { Samples } from '../samples.js';
import { canReadMemory, HUFFD, probeHealth, type Server, withServer } from '../servers.js';
import { target } from '../targets.js';

/** The default of HUFFD_MAX_REQUESTS. */
const CLIENTS: number = 128;
const LOAD_MS: number = 6000;
const MIX_MS: number = 45_000;

function start(url: string, { path, body, headers, stalls }: Costly): ClientRequest {
  const call = request(url + path, {
    method: 'POST',
    agent: false,
    headers: { ...headers, 'Content-Length': body.length },
  });
  if (stalls === 'sending') call.write(body.subarray(0, -1));
  else call.end(body);
  return call.on('error', () => {});
}

/** The status, or 0 if the client ran out of patience first. */
function send(url: string, costly: Costly, patienceMs: number): Promise<number> {
  return new Promise((resolve) => {
    let status = 0;
    const call = start(url, costly);
    const timer = setTimeout(() => call.destroy(), patienceMs);
    call.on('response', (response) => {
      status = response.on('error', () => {}).statusCode ?? 0;
      if (costly.stalls !== 'reading' || status !== 200) response.resume();
    });
    call.on('close', () => {
      clearTimeout(timer);
      resolve(status);
    });
  });
}

/** Each client sends one request after another, as `next` gives them, until the time is up. */
async function keepBusy(url: string, milliseconds: number, next: () => Costly): Promise<number[]> {
  const [end, statuses] = [performance.now() + milliseconds, [] as number[]];
  const client = async (index: number): Promise<void> => {
    await sleep(4 * index);
    for (; performance.now() < end; await sleep(200)) {
      statuses.push(await send(url, next(), Math.min(2 * LOAD_MS, end - performance.now())));
    }
  };
  await Promise.all(Array.from({ length: CLIENTS }, (_, index) => client(index)));
  return statuses;
}

/** Nearly all clients stall with as much as they can hold, and then the last few fill the windows. */
async function stallThenFillWindows(url: string, stalled: Costly[], windows: Costly[]): Promise<number[]> {
  const statuses: Promise<number>[] = [];
  for (let client = windows.length; client < CLIENTS; client++, await sleep(10)) {
    statuses.push(send(url, stalled[client % stalled.length] as Costly, 3 * LOAD_MS));
  }
  await sleep(LOAD_MS);
  return Promise.all([...statuses, ...windows.map((costly) => send(url, costly, 1.5 * LOAD_MS))]);
}

function imageMallocSettings(): Record<string, string> {
  const settings = readFileSync('Dockerfile', 'utf8').matchAll(/(MALLOC_\w+)=(\d+)/g);
  return Object.fromEntries([...settings].map(([, name, value]) => [name, value]));
}

interface Result {
  name: string;
  peak: number;
  slowestProbe: number;
  statuses: number[];
}

function measure(
  name: string,
  load: (url: string) => Promise<number[]>,
  settings?: Record<string, string>,
): Promise<Result> {
  const watch = async ({ url, peakMemory }: Server): Promise<Result> => {
    let statuses: number[] = [];
    const times = await probeHealth(url, async () => {
      statuses = await load(url);
    });
    if (statuses.includes(500)) throw new Error(`The service failed under "${name}".`);
    return { name, statuses, peak: peakMemory(), slowestProbe: Math.max(...times) };
  };
  return withServer(HUFFD, watch, settings);
}

/** From when four clients close, as curl does at Ctrl-C, until the service has no transfer. */
function secondsToStop(costly: Costly): Promise<number> {
  return withServer(HUFFD, async ({ url }) => {
    await Promise.all(Array.from({ length: 4 }, () => send(url, costly, 1000)));
    const closed = performance.now();
    const isIdle = async (): Promise<boolean> =>
      /^huffd_transfers_in_flight 0$/m.test(await (await fetch(`${url}/metrics`)).text());
    while (!(await isIdle()) && performance.now() < closed + 30_000) await sleep(100);
    return (performance.now() - closed) / 1000;
  });
}

export async function benchBudgets(samples: Samples): Promise<void> {
  heading(`Costly requests, from ${CLIENTS} clients`);
  if (!canReadMemory()) return;
  const [requests, brotli, random] = [costlyRequests(samples), ordinaryBrotli(samples), seededRandom(1)];
  const all = [...Object.values(requests), brotli];
  const ordinary = await measure('64 ordinary Brotli uploads', (url) =>
    Promise.all(Array.from({ length: 64 }, () => send(url, brotli, 120_000))),
  );
  const results = [ordinary];
  for (const [name, costly] of Object.entries(requests)) {
    results.push(await measure(name, (url) => keepBusy(url, LOAD_MS, () => costly)));
  }
  const pick = (): Costly => all[Math.floor(random() * all.length)] as Costly;
  results.push(await measure('all of these, mixed', (url) => keepBusy(url, MIX_MS, pick)));
  const stalled = [unreadNoise(), requests['a large result, unread']] as Costly[];
  const windows = [requests['zstd with a window of 128 MiB'], requests['Brotli twice, stalled']] as Costly[];
  const worst = async (url: string): Promise<number[]> => {
    await keepBusy(url, MIX_MS / 3, pick);
    await sleep(LOAD_MS / 2);
    return stallThenFillWindows(url, stalled, windows);
  };
  results.push(
    await measure('the mix, then stalled readers, then full windows, as in the image', worst, imageMallocSettings()),
  );

  const rowOf = ({ name, peak, slowestProbe, statuses }: Result): string[] => [
    name,
    fixed(peak),
    fixed(slowestProbe),
    [...new Set(statuses.filter(Boolean))].sort().join(', '),
  ];
  printTable(['load', 'peak MiB', 'slowest /health, ms', 'statuses'], results.map(rowOf));
  target('costly requests: peak MiB', Math.max(...results.map(({ peak }) => peak)));
  target('costly requests: slowest /health, ms', Math.max(...results.map(({ slowestProbe }) => slowestProbe)));
  target('ordinary Brotli uploads that fail', ordinary.statuses.filter((status) => status !== 200).length);
  target('seconds until a closed client’s work stops', await secondsToStop(longestWork(samples)));
}
