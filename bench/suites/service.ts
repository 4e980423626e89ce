// One large request at a time, against the service that a user would write. A route that only pipes the body back is
// the floor.

import { readFileSync, rmSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { compressSync } from '../../dist/index.js';
import { expectSame, meansOf } from '../measure.js';
import { isInstalled, run } from '../programs.js';
import { fixed, heading, printTable } from '../report.js';
import { MIB, mixOf, type Sample, type Samples, sampleOf, scratchPath } from '../samples.js';
import { HUFFD, hasZstd, OWN_SERVICE, withServer } from '../servers.js';

const TURNS: number = 4;

export type Sending = (path: string) => string[];
export const RAW: Sending = (path) => ['-T', path, '-H', 'Content-Type: application/octet-stream'];
export const FORM: Sending = (path) => ['-F', `file=@${path}`];

/** Returns seconds, by curl's own clock. */
async function send(url: string, body: string[], output: string = '/dev/null'): Promise<number> {
  return Number(await run('curl', '-sSf', '-X', 'POST', ...body, '-o', output, '-w', '%{time_total}', url));
}

/** Checks the response once. The timed calls then discard theirs. */
export async function checked(url: string, body: string[], expected: Sample): Promise<() => Promise<number>> {
  const response = scratchPath('response');
  await send(url, body, response);
  expectSame(readFileSync(response), expected.bytes, url);
  rmSync(response);
  return () => send(url, body);
}

async function raceRoutes(huffd: string, peer: string, input: Sample): Promise<void> {
  const ours = sampleOf('ours', compressSync(input.bytes, { level: 'balanced' }));
  const gzip = sampleOf('gzip', gzipSync(input.bytes));
  const theirs = scratchPath('theirs');
  await send(`${peer}/pipe/zstd/compress`, RAW(input.path), theirs);

  const rows: string[][] = [];
  const race = async (name: string, ...[a, b]: (() => Promise<number>)[]): Promise<void> => {
    const times = await meansOf(TURNS, { ours: a, theirs: b });
    rows.push([name, fixed(times.ours, 2), fixed(times.theirs, 2), fixed(times.theirs / times.ours, 1)]);
  };
  for (const [way, sending] of Object.entries({ raw: RAW, 'as a form': FORM })) {
    await race(`compress, ${way}`, await checked(`${huffd}/compress?level=balanced`, sending(input.path), ours), () =>
      send(`${peer}/pipe/zstd/compress`, sending(input.path)),
    );
    await race(
      `decompress, ${way}`,
      await checked(`${huffd}/decompress`, sending(ours.path), input),
      await checked(`${peer}/pipe/zstd/decompress`, sending(theirs), input),
    );
  }
  await race(
    'decompress gzip',
    await checked(`${huffd}/decompress`, RAW(gzip.path), input),
    await checked(`${peer}/pipe/gzip/decompress`, RAW(gzip.path), input),
  );
  const floor = await meansOf(TURNS, { piped: await checked(`${peer}/pipe`, RAW(input.path), input) });
  rows.push(['only piped back', '', fixed(floor.piped, 2), '']);
  printTable(['seconds', 'huffd', 'Fastify with node:zlib', 'times as fast'], rows);
  for (const path of [input.path, ours.path, gzip.path, theirs]) rmSync(path);
}

export async function benchService(samples: Samples): Promise<void> {
  heading('256 MiB of mix over HTTP');
  if (!isInstalled('curl') || !hasZstd()) return;
  const input = sampleOf('mix', mixOf(samples, 256 * MIB));
  const settings = { HUFFD_SPOOL_DIR: scratchPath('.') };
  await withServer(
    HUFFD,
    (huffd) => withServer(OWN_SERVICE, (peer) => raceRoutes(huffd.url, peer.url, input)),
    settings,
  );
}
