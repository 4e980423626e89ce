// Many small requests: against the echo route, and spread over several processes in two ways.

import { writeFileSync } from 'node:fs';
import { compressSync } from '../../dist/index.js';
import { expectSame, inTurns, isInstalled, ratios } from '../measure.js';
import { heading, printTable, spread, Targets } from '../report.js';
import { type Sample, type Samples, sampleOf, speedSamples } from '../samples.js';
import { CLUSTER, ECHO, HUFFD, run, withServer } from '../servers.js';

const BODY_SIZE: number = 4096;
const CONNECTIONS: number = 32;
const TURNS: number = 5;

/** Requests a second, with the connections shared out among the addresses. */
async function load(urls: string[], body: Sample, expected?: Sample): Promise<number> {
  const script = `${body.path}.lua`;
  writeFileSync(
    script,
    `wrk.method = "POST"
     wrk.headers["Content-Type"] = "application/octet-stream"
     wrk.body = io.open(${JSON.stringify(body.path)}, "rb"):read("*a")`,
  );
  const rates = urls.map(async (url) => {
    const answer = await fetch(url, { method: 'POST', body: new Blob([Uint8Array.from(body.bytes)], { type: 'a/b' }) });
    const bytes = new Uint8Array(await answer.arrayBuffer());
    if (expected) expectSame(bytes, expected.bytes, url);
    const output = await run('wrk', '-t1', `-c${CONNECTIONS / urls.length}`, '-d1s', '-s', script, url);
    if (/Non-2xx|Socket errors/.test(output)) throw new Error(`Requests to ${url} failed:\n${output}`);
    return Number(/Requests\/sec:\s*([\d.]+)/.exec(output)?.[1]);
  });
  return (await Promise.all(rates)).reduce((sum, rate) => sum + rate);
}

function bodies({ bytes }: Sample): [original: Sample, packed: Sample] {
  const original = sampleOf('small', bytes.subarray(0, BODY_SIZE));
  return [original, sampleOf('small.huff', compressSync(original.bytes))];
}

async function againstEcho(samples: Samples, huffd: string, echo: string): Promise<void> {
  const targets = new Targets();
  const rows: string[][] = [];
  for (const sample of speedSamples(samples)) {
    const [original, packed] = bodies(sample);
    const rates = await inTurns(TURNS, {
      echo: () => load([`${echo}/echo`], original, original),
      zlib: () => load([`${echo}/zlib`], original),
      compress: () => load([`${huffd}/compress`], original, packed),
      decompress: () => load([`${huffd}/decompress`], packed, original),
    });
    rows.push([sample.name, ...Object.values(rates).map((series) => spread(series))]);
    for (const route of ['compress', 'decompress'] as const) {
      targets.atLeast(`${sample.name}: ${route} / echo`, ratios(rates[route], rates.echo), 0.6);
    }
  }
  printTable(['data', 'echo', 'zlib', 'compress', 'decompress'], rows);
  targets.print();
}

async function acrossProcesses(sample: Sample, first: string, second: string, cluster: string): Promise<void> {
  const [original, packed] = bodies(sample);
  const compressOn =
    (...urls: string[]) =>
    () =>
      load(
        urls.map((url) => `${url}/compress`),
        original,
        packed,
      );
  const rates = await inTurns(2 * TURNS + 1, {
    'one process': compressOn(first),
    'two, with node:cluster': compressOn(cluster),
    'two replicas': compressOn(first, second),
  });
  printTable(
    ['layout', 'requests a second', 'against one process'],
    Object.entries(rates).map(([name, series]) => [
      name,
      spread(series),
      spread(ratios(series, rates['one process']), 2),
    ]),
  );
}

export async function benchSmall(samples: Samples): Promise<void> {
  heading(`4 KiB bodies on ${CONNECTIONS} connections, requests a second`);
  if (!isInstalled('wrk')) return;
  await withServer(HUFFD, async (first) => {
    await withServer(ECHO, (echo) => againstEcho(samples, first.url, echo.url));
    await withServer(HUFFD, (second) =>
      withServer(CLUSTER, (cluster) => acrossProcesses(samples.text, first.url, second.url, cluster.url)),
    );
  });
}
