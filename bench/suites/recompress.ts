// Compressed input: the time that `from` adds, and the memory that it takes.

import { rmSync } from 'node:fs';
import zlib from 'node:zlib';
import { compressSync } from '../../dist/index.js';
import { meansOf } from '../measure.js';
import { isInstalled, timedLine } from '../programs.js';
import { fixed, heading, printTable } from '../report.js';
import { checksumOf, post } from '../round-trip.js';
import { MIB, repeatedTo, type Samples, sampleOf, scratchPath } from '../samples.js';
import { HUFFD, hasZstd, withServer } from '../servers.js';
import { target } from '../targets.js';
import { checked, RAW } from './service.js';

const TURNS: number = 4;
const CLIENTS: number = 64;
const { zstdCompressSync } = zlib as unknown as { zstdCompressSync(bytes: Buffer, options: object): Buffer };
/** zstd's parameter for the window's logarithm. */
const WINDOW_LOG: number = 101;

/** zstd with a window of 8 MiB, and Brotli with its largest. */
const PACKERS: Record<string, (bytes: Buffer) => Buffer> = {
  gzip: (bytes) => zlib.gzipSync(bytes),
  zstd: (bytes) => zstdCompressSync(bytes, { params: { [WINDOW_LOG]: 23 } }),
  br: (bytes) => {
    const { BROTLI_PARAM_QUALITY, BROTLI_PARAM_LGWIN } = zlib.constants;
    return zlib.brotliCompressSync(bytes, { params: { [BROTLI_PARAM_QUALITY]: 2, [BROTLI_PARAM_LGWIN]: 24 } });
  },
};

async function raceGzip(url: string, logs: Buffer): Promise<void> {
  const [plain, gzip] = [sampleOf('logs', logs), sampleOf('logs.gz', zlib.gzipSync(logs))];
  const expected = sampleOf('logs.huff', compressSync(logs, { level: 'compact' }));
  const pipe = timedLine('gzip -dc "$1" | zstd -3 > "$2"');
  const times = await meansOf(TURNS, {
    'the plain file': await checked(`${url}/compress?level=compact`, RAW(plain.path), expected),
    'from=gzip': await checked(`${url}/compress?level=compact&from=gzip`, RAW(gzip.path), expected),
    'gzip -dc, piped to zstd -3': isInstalled('zstd') ? () => pipe(gzip.path, '/dev/null') : undefined,
  });
  printTable(
    ['256 MiB of logs', 'seconds'],
    Object.entries(times).map(([name, time]) => [name, fixed(time, 2)]),
  );
  target('256 MiB of logs: time from gzip / plain', times['from=gzip'] / times['the plain file']);
  for (const { path } of [plain, gzip, expected]) rmSync(path);
}

/** The service's peak memory once so many clients have each had the response that is expected. */
function peakFor(
  query: string,
  body: Buffer,
  clients: number,
  check: (response: Awaited<ReturnType<typeof post>>) => Promise<boolean>,
): Promise<number> {
  return withServer(
    HUFFD,
    async ({ url, peakMemory }) => {
      const call = async (): Promise<boolean> => check(await post(`${url}/compress?level=compact&${query}`, [body]));
      if ((await Promise.all(Array.from({ length: clients }, call))).includes(false))
        throw new Error('A wrong response.');
      return peakMemory();
    },
    { HUFFD_MAX_SIZE: '512MiB' },
  );
}

export async function benchRecompress({ tables }: Samples): Promise<void> {
  heading('Recompressing');
  if (!isInstalled('curl') || !hasZstd() || process.platform !== 'linux') return;
  const found = tables.filter(({ name }) => /\.(log|ndjson)$/.test(name));
  const logs = repeatedTo(256 * MIB, found.length > 0 ? found : tables);
  await withServer(HUFFD, ({ url }) => raceGzip(url, logs), { HUFFD_SPOOL_DIR: scratchPath('.') });

  const [content, zeros] = [logs.subarray(0, 24 * MIB), Buffer.alloc(600 * MIB)];
  const expected = await checksumOf([compressSync(content, { level: 'compact' })]);
  const rows: string[][] = [];
  for (const [format, pack] of Object.entries(PACKERS)) {
    const crowd = await peakFor(
      `from=${format}`,
      pack(content),
      CLIENTS,
      async (response) => (await checksumOf(response)) === expected,
    );
    const bomb = await peakFor(
      `from=${format}`,
      pack(zeros),
      1,
      async (response) => response.resume().statusCode === 413,
    );
    rows.push([format, fixed(crowd), fixed(bomb)]);
    target('a bomb: peak MiB', bomb, format);
  }
  printTable(['peak MiB', `${CLIENTS} clients × 24 MiB`, 'a bomb'], rows);
}
