// This commit beside an earlier one, on the same machine and in the same run.

import { rmSync } from 'node:fs';
import { resolve } from 'node:path';
import type * as Library from '../../dist/index.js';
import { compressSync } from '../../dist/index.js';
import { rateOf } from '../load.js';
import { meansOf } from '../measure.js';
import { huffd } from '../peers/codecs.js';
import { isInstalled, run, timedLine } from '../programs.js';
import { race, WAYS, worstSize } from '../race.js';
import { heading } from '../report.js';
import { MIB, mixOf, type Sample, type Samples, sampleOf, scratchPath } from '../samples.js';
import { HUFFD, withServer } from '../servers.js';
import { BASELINE_COMMIT, type TargetName, target } from '../targets.js';
import { jsonOf } from './records.js';
import { checked, FORM, RAW } from './service.js';

const TURNS: number = 8;
const COMMAND: string = 'dist/cli/main.js';

/** With this checkout's packages. Returns its folder. */
async function buildBaseline(): Promise<string> {
  const folder = scratchPath('baseline');
  const script = 'mkdir "$1" && git archive "$2" | tar x -C "$1" && ln -s "$3" "$1" && cd "$1" && npm run -s build';
  await run('sh', '-c', script, 'sh', folder, BASELINE_COMMIT, resolve('node_modules'));
  return folder;
}

async function raceCodecs(old: typeof Library, samples: Samples): Promise<void> {
  const { text, records, numbers, everyday, logs } = samples;
  const cases: [name: string, files: Sample[], options: Library.Options, own?: Record<string, TargetName>][] = [
    ['text', [text], { level: 'fast' }],
    ['text', [text], { format: 'classic' }],
    ['records', records, { level: 'balanced' }],
    ['records', records, { format: 'gzip' }],
    ['numbers', numbers, { level: 'balanced' }],
    ['everyday', everyday, { level: 'compact' }, { compress: 'everyday, compress: compact / baseline' }],
    ['everyday', everyday, { level: 'best' }],
    [
      'logs',
      logs,
      { level: 'compact' },
      { compress: 'logs, compress: compact / baseline', decompress: 'logs, decompress: compact / baseline' },
    ],
  ];
  for (const [name, files, options, own] of cases) {
    const turns = options.level === 'best' ? 2 : Math.ceil(32 / files.length);
    const { now, before } = await race(turns, files, {
      now: huffd(options),
      before: huffd(options, old.compressSync, old.decompressSync),
    });
    const subject = `${name}, ${options.level ?? options.format}`;
    for (const way of WAYS)
      target(own?.[way] ?? 'speed / baseline', now[way] / before[way], own?.[way] ? undefined : `${subject}, ${way}`);
    if (files === everyday || files === logs)
      target('any file, worst size: compact or best / baseline', worstSize(now, before), subject);
  }
}

/** Each contender returns a time. */
async function compare(subject: string, now: () => Promise<number>, before: () => Promise<number>): Promise<void> {
  const times = await meansOf(TURNS, { now, before });
  target('speed of a service or a command / baseline', times.before / times.now, subject);
}

async function raceServices(now: string, before: string, input: Sample, packed: Sample, json: Buffer): Promise<void> {
  for (const [subject, route, body, expected] of [
    ['compress', '/compress?level=balanced', RAW(input.path), packed],
    ['compress a form', '/compress?level=balanced', FORM(input.path), packed],
    ['decompress', '/decompress', RAW(packed.path), input],
  ] as const) {
    await compare(
      `256 MiB, ${subject}`,
      await checked(now + route, body, expected),
      await checked(before + route, body, expected),
    );
  }
  const [body, small] = [json.subarray(0, 32 * 1024), compressSync(json.subarray(0, 32 * 1024), { level: 'balanced' })];
  const timeOn = (url: string) => async () =>
    1 / (await rateOf({ url: `${url}/compress?level=balanced`, body, expected: small }, 32));
  await compare('32 KiB, compress', timeOn(now), timeOn(before));
}

export async function benchBaseline(samples: Samples): Promise<void> {
  heading(`Beside ${BASELINE_COMMIT}`);
  if (!isInstalled('git', 'cat-file', '-e', BASELINE_COMMIT) || !isInstalled('curl') || !isInstalled('wrk')) return;
  const folder = await buildBaseline();
  await raceCodecs(await import(`${folder}/dist/index.js`), samples);

  const input = sampleOf('mix', mixOf(samples, 256 * MIB));
  const packed = sampleOf('mix.huff', compressSync(input.bytes, { level: 'balanced' }));
  const settings = { HUFFD_SPOOL_DIR: scratchPath('.') };
  const withBaseline = (now: string): Promise<void> =>
    withServer(
      [`${folder}/${COMMAND}`, 'serve'],
      ({ url }) => raceServices(now, url, input, packed, jsonOf(samples)),
      settings,
    );
  await withServer(HUFFD, ({ url }) => withBaseline(url), settings);

  const commandIn = (root: string) => () =>
    timedLine(`"${process.execPath}" "${root}/${COMMAND}" compress -q -3 -c "$1" > "$2"`)(input.path, '/dev/null');
  await compare('256 MiB, huffd compress', commandIn('.'), commandIn(folder));
  for (const path of [folder, input.path, packed.path]) rmSync(path, { recursive: true });
}
