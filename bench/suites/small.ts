// Many small requests: against the echo route, and spread over several processes in two ways.

import { writeFileSync } from 'node:fs';
import { compressSync, type Level } from '../../dist/index.js';
import { expectSame, meansOf } from '../measure.js';
import { isInstalled, run } from '../programs.js';
import { fixed, heading, printTable, target } from '../report.js';
import { type Sample, type Samples, sampleOf } from '../samples.js';
import { CLUSTER, ECHO, HUFFD, withServer } from '../servers.js';
import { jsonOf } from './records.js';

const CONNECTIONS: number = 32;
const TURNS: number = 5;

/** Requests a second, with the connections shared out among the addresses. */
async function load(urls: string[], body: Sample, expected: Sample): Promise<number> {
  const script = `${body.path}.lua`;
  writeFileSync(
    script,
    `wrk.method = "POST"
     wrk.headers["Content-Type"] = "application/octet-stream"
     wrk.body = io.open(${JSON.stringify(body.path)}, "rb"):read("*a")`,
  );
  const rates = urls.map(async (url) => {
    const answer = await fetch(url, { method: 'POST', body: new Blob([Uint8Array.from(body.bytes)], { type: 'a/b' }) });
    expectSame(new Uint8Array(await answer.arrayBuffer()), expected.bytes, url);
    const output = await run('wrk', '-t1', `-c${CONNECTIONS / urls.length}`, '-d1s', '-s', script, url);
    if (/Non-2xx|Socket errors/.test(output)) throw new Error(`Requests to ${url} failed:\n${output}`);
    return Number(/Requests\/sec:\s*([\d.]+)/.exec(output)?.[1]);
  });
  return (await Promise.all(rates)).reduce((sum, rate) => sum + rate);
}

function bodies(bytes: Buffer, level: Level): [original: Sample, packed: Sample] {
  return [sampleOf('small', bytes), sampleOf('small.huff', compressSync(bytes, { level }))];
}

async function againstEcho(samples: Samples, huffd: string, echo: string): Promise<void> {
  const json = jsonOf(samples);
  const cases: [name: string, bytes: Buffer, level: Level, bound: number][] = [
    [`4 KiB of ${samples.text.name}`, samples.text.bytes.subarray(0, 4096), 'fast', 0.85],
    ['4 KiB of JSON', json.subarray(0, 4096), 'fast', 0.85],
    ['4 KiB of JSON', json.subarray(0, 4096), 'balanced', 0.5],
    ['1 KiB of JSON', json.subarray(0, 1024), 'balanced', 0.5],
  ];
  const rows: string[][] = [];
  for (const [name, bytes, level, bound] of cases) {
    const [original, packed] = bodies(bytes, level);
    const query = level === 'fast' ? '' : `?level=${level}`;
    const rates = await meansOf(TURNS, {
      echo: () => load([`${echo}/echo`], original, original),
      compress: () => load([`${huffd}/compress${query}`], original, packed),
      decompress: () => load([`${huffd}/decompress`], packed, original),
    });
    rows.push([`${name}, ${level}`, ...Object.values(rates).map((rate) => fixed(rate))]);
    for (const route of ['compress', 'decompress'] as const) {
      target(`${name}, ${level}: /${route} / echo`, rates[route] / rates.echo, '≥', bound);
    }
  }
  printTable(['body', 'echo', '/compress', '/decompress'], rows);
}

async function acrossProcesses({ bytes }: Sample, first: string, second: string, cluster: string): Promise<void> {
  const [original, packed] = bodies(bytes.subarray(0, 4096), 'fast');
  const compressOn = (...urls: string[]): Promise<number> =>
    load(
      urls.map((url) => `${url}/compress`),
      original,
      packed,
    );
  const rates = await meansOf(2 * TURNS, {
    'one process': () => compressOn(first),
    'two, with node:cluster': () => compressOn(cluster),
    'two replicas': () => compressOn(first, second),
  });
  printTable(
    ['layout', 'requests a second', 'against one process'],
    Object.entries(rates).map(([name, rate]) => [name, fixed(rate), fixed(rate / rates['one process'], 2)]),
  );
}

export async function benchSmall(samples: Samples): Promise<void> {
  heading(`Small bodies on ${CONNECTIONS} connections, requests a second`);
  if (!isInstalled('wrk')) return;
  await withServer(HUFFD, (huffd) => withServer(ECHO, (echo) => againstEcho(samples, huffd.url, echo.url)));
}

export async function benchProcesses({ text }: Samples): Promise<void> {
  heading('Small bodies on several processes');
  if (!isInstalled('wrk')) return;
  await withServer(HUFFD, (first) =>
    withServer(HUFFD, (second) =>
      withServer(CLUSTER, (cluster) => acrossProcesses(text, first.url, second.url, cluster.url)),
    ),
  );
}
