import { readFileSync } from 'node:fs';
import { compressSync } from '../../dist/index.js';
import { expectSame, inTurns, isInstalled, ratios } from '../measure.js';
import { heading, printTable, spread, Targets } from '../report.js';
import { MIB, type Sample, type Samples, sampleOf, scratchPath, speedSamples } from '../samples.js';
import { ECHO, HUFFD, run, withServer } from '../servers.js';

type Form = 'raw' | 'multipart';

/** Milliseconds, by curl's own clock, which starts after it has read a raw body into memory. */
async function timeCurl(url: string, form: Form, { path }: Sample, output: string): Promise<number> {
  const body = form === 'raw' ? ['--data-binary', `@${path}`] : ['-F', `file=@${path}`];
  return 1000 * Number(await run('curl', '-sSf', ...body, '-o', output, '-w', '%{time_total}', url));
}

/** Checks the answer once. The timed calls then discard theirs, so that curl's disk is not measured. */
async function contender(url: string, form: Form, input: Sample, expected?: Sample): Promise<() => Promise<number>> {
  await timeCurl(url, form, input, scratchPath('answer'));
  if (expected) expectSame(readFileSync(scratchPath('answer')), expected.bytes, url);
  return () => timeCurl(url, form, input, '/dev/null');
}

async function race(huffd: string, echo: string, sample: Sample): Promise<Record<string, number[]>> {
  const original = sampleOf('large', Buffer.alloc(64 * MIB, sample.bytes));
  const packed = sampleOf('large.huff', compressSync(original.bytes));
  await run('sync');
  return inTurns(11, {
    echo: await contender(`${echo}/echo`, 'raw', original, original),
    zlib: await contender(`${echo}/zlib`, 'raw', original),
    'compress raw': await contender(`${huffd}/compress`, 'raw', original, packed),
    'compress multipart': await contender(`${huffd}/compress`, 'multipart', original, packed),
    'decompress raw': await contender(`${huffd}/decompress`, 'raw', packed, original),
    'decompress multipart': await contender(`${huffd}/decompress`, 'multipart', packed, original),
  });
}

export async function benchService(samples: Samples): Promise<void> {
  heading('64 MiB over HTTP, milliseconds');
  if (!isInstalled('curl')) return;
  const targets = new Targets();
  const rows: string[][] = [];
  let columns: string[] = [];
  for (const sample of speedSamples(samples)) {
    const times = await withServer(HUFFD, (huffd) => withServer(ECHO, (echo) => race(huffd.url, echo.url, sample)));
    const { echo = [], zlib: _zlib, ...ours } = times;
    columns = Object.keys(times);
    rows.push([sample.name, ...Object.values(times).map((series) => spread(series))]);
    for (const [name, series] of Object.entries(ours))
      targets.atMost(`${sample.name}: ${name} / echo`, ratios(series, echo), 1.4);
  }
  printTable(['data', ...columns], rows);
  targets.print();
}
