// One large request at a time, against a route that only pipes the body back.

import { readFileSync, rmSync } from 'node:fs';
import { compressSync } from '../../dist/index.js';
import { expectSame, meansOf } from '../measure.js';
import { isInstalled, run } from '../programs.js';
import { fixed, heading, printTable, target } from '../report.js';
import { mixOf, type Sample, type Samples, sampleOf, scratchPath } from '../samples.js';
import { ECHO, HUFFD, withServer } from '../servers.js';

/** Checks the answer once. The timed calls then discard theirs. They return seconds, by curl's own clock. */
async function contender(url: string, body: string[], expected: Sample): Promise<() => Promise<number>> {
  const send = async (output: string): Promise<number> =>
    Number(await run('curl', '-sSf', '-X', 'POST', ...body, '-o', output, '-w', '%{time_total}', url));
  const answer = scratchPath('answer');
  await send(answer);
  expectSame(readFileSync(answer), expected.bytes, url);
  rmSync(answer);
  return () => send('/dev/null');
}

async function raceRoutes(huffd: string, echo: string, mix: Sample): Promise<void> {
  const fast = sampleOf('fast.huff', compressSync(mix.bytes));
  const balanced = sampleOf('balanced.huff', compressSync(mix.bytes, { level: 'balanced' }));
  const raw = ({ path }: Sample): string[] => ['-T', path, '-H', 'Content-Type: application/octet-stream'];
  const times = await meansOf(5, {
    'piped back': await contender(`${echo}/pipe`, raw(mix), mix),
    '/compress': await contender(`${huffd}/compress`, raw(mix), fast),
    '/compress, multipart': await contender(`${huffd}/compress`, ['-F', `file=@${mix.path}`], fast),
    '/compress?stream=true': await contender(`${huffd}/compress?stream=true`, raw(mix), fast),
    '/compress?level=balanced': await contender(`${huffd}/compress?level=balanced`, raw(mix), balanced),
    '/decompress': await contender(`${huffd}/decompress`, raw(fast), mix),
    '/decompress?stream=true': await contender(`${huffd}/decompress?stream=true`, raw(fast), mix),
  });
  for (const { path } of [mix, fast, balanced]) rmSync(path);

  const peer = times['piped back'];
  printTable(
    ['route', 'seconds', 'over piped back'],
    Object.entries(times).map(([name, time]) => [name, fixed(time, 2), fixed(time / peer, 2)]),
  );
  target('/compress: time / piped back', times['/compress'] / peer, '≤', 1.5);
  target('/compress?stream=true: time / piped back', times['/compress?stream=true'] / peer, '≤', 1.25);
}

export async function benchService(samples: Samples): Promise<void> {
  heading('512 MiB of mix over HTTP');
  if (!isInstalled('curl')) return;
  const mix = sampleOf('mix', mixOf(samples));
  const settings = { HUFFD_SPOOL_DIR: scratchPath('.') };
  await withServer(HUFFD, (huffd) => withServer(ECHO, (echo) => raceRoutes(huffd.url, echo.url, mix)), settings);
}
