// Requests of everyday size: against the service that a user would write, and spread over several processes.

import zlib from 'node:zlib';
import { compressSync } from '../../dist/index.js';
import { type Call, rateOf } from '../load.js';
import { meansOf } from '../measure.js';
import { isInstalled } from '../programs.js';
import { fixed, heading, printTable } from '../report.js';
import type { Samples } from '../samples.js';
import { CLUSTER, HUFFD, hasZstd, OWN_SERVICE, withServer } from '../servers.js';
import { jsonOf } from './records.js';

const CROWD: number = 32;
const TURNS: number = 3;
/** Seconds of load in which V8 optimises a server, before anything is counted. */
const WARM_UP: number = 5;
const KIBIBYTES: readonly number[] = [4, 64, 256, 1024];
const BOUNDARY: string = '------------------------d74496d66958873e';

/** Ours, and the peer's. */
type Pair = [Call, Call];

function callsFor(body: Buffer, huffd: string, peer: string): { compress: Pair; decompress: Pair } {
  const ours = compressSync(body, { level: 'balanced' });
  const theirs = (zlib as unknown as { zstdCompressSync(bytes: Buffer): Buffer }).zstdCompressSync(body);
  return {
    compress: [
      { url: `${huffd}/compress?level=balanced`, body, expected: ours },
      { url: `${peer}/zstd/compress`, body, expected: theirs },
    ],
    decompress: [
      { url: `${huffd}/decompress`, body: ours, expected: body },
      { url: `${peer}/zstd/decompress`, body: theirs, expected: body },
    ],
  };
}

function asForm(call: Call): Call {
  const head = 'Content-Disposition: form-data; name="file"; filename="a.json"\r\nContent-Type: application/json';
  const pieces = [`--${BOUNDARY}\r\n${head}\r\n\r\n`, call.body, `\r\n--${BOUNDARY}--\r\n`];
  const body = Buffer.concat(pieces.map((piece) => Buffer.from(piece)));
  return { ...call, body, type: `multipart/form-data; boundary=${BOUNDARY}` };
}

async function ratesOf([first, second]: Pair, connections: number, turns: number = TURNS): Promise<[number, number]> {
  const rates = await meansOf(turns, { a: () => rateOf(first, connections), b: () => rateOf(second, connections) });
  return [rates.a, rates.b];
}

async function sweep(json: Buffer, huffd: string, peer: string): Promise<void> {
  const callsOf = (kibibytes: number): ReturnType<typeof callsFor> =>
    callsFor(Buffer.alloc(kibibytes * 1024, json), huffd, peer);
  for (const calls of Object.values(callsOf(4))) await ratesOf(calls, CROWD, WARM_UP);

  const rows: string[][] = [];
  for (const size of KIBIBYTES) {
    const { compress, decompress } = callsOf(size);
    const rates = [await ratesOf(compress, CROWD), await ratesOf(compress, 1), await ratesOf(decompress, CROWD)];
    rows.push([`${size} KiB`, ...rates.map(([ours, theirs]) => `${fixed(ours)} (${fixed(ours / theirs, 2)})`)]);
  }
  printTable(['body', `compress, ${CROWD} connections`, 'one connection', `decompress, ${CROWD} connections`], rows);

  const [raw] = callsOf(64).compress;
  const [rawRate, formRate] = await ratesOf([raw, asForm(raw)], 1, WARM_UP);
  console.log(`A form of 64 KiB takes ${fixed(rawRate / formRate, 2)} times as long as the raw body.`);
}

export async function benchRequests(samples: Samples): Promise<void> {
  heading('JSON at balanced: requests a second, and over the zstd service’s');
  if (!isInstalled('wrk') || !hasZstd()) return;
  await withServer(HUFFD, (huffd) => withServer(OWN_SERVICE, (peer) => sweep(jsonOf(samples), huffd.url, peer.url)));
}

async function acrossProcesses(body: Buffer, first: string, second: string, cluster: string): Promise<void> {
  const expected = compressSync(body);
  const rateOn = async (...urls: string[]): Promise<number> => {
    const rates = urls.map((url) => rateOf({ url: `${url}/compress`, body, expected }, CROWD / urls.length));
    return (await Promise.all(rates)).reduce((sum, rate) => sum + rate);
  };
  const rates = await meansOf(2 * TURNS, {
    'one process': () => rateOn(first),
    'two, with node:cluster': () => rateOn(cluster),
    'two replicas': () => rateOn(first, second),
  });
  printTable(
    ['layout', 'requests a second', 'against one process'],
    Object.entries(rates).map(([name, rate]) => [name, fixed(rate), fixed(rate / rates['one process'], 2)]),
  );
}

export async function benchProcesses({ text }: Samples): Promise<void> {
  heading('Small bodies on several processes');
  if (!isInstalled('wrk')) return;
  await withServer(HUFFD, (first) =>
    withServer(HUFFD, (second) =>
      withServer(CLUSTER, (cluster) =>
        acrossProcesses(text.bytes.subarray(0, 4096), first.url, second.url, cluster.url),
      ),
    ),
  );
}
