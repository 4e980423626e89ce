// The command line on folders of many small files.

import { mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { decompressSync } from '../../dist/index.js';
import { expectSame, inTurns, mean } from '../measure.js';
import { HUFFD_COMMAND, isInstalled, run } from '../programs.js';
import { fixed, heading, printTable } from '../report.js';
import { MIB, repeatedTo, type Samples, scratchPath } from '../samples.js';
import { target } from '../targets.js';

interface Cost {
  seconds: number;
  mebibytes: number;
}

function folderOf(count: number, size: number, bytes: Buffer): string {
  const folder = scratchPath(`folder-${count}`);
  mkdirSync(folder);
  for (let at = 0; at < count; at++)
    writeFileSync(`${folder}/${at}.log`, bytes.subarray((at * size) % (bytes.length - size)).subarray(0, size));
  return folder;
}

/** It starts with no outputs in the folder. */
async function costOf(command: string, folder: string): Promise<Cost> {
  const script = `find "$1" -type f ! -name '*.log' -delete; TIMEFORMAT=%R; { time env time -f %M ${command} "$1"; } 2>&1`;
  const [kibibytes = Number.NaN, seconds = Number.NaN] = (await run('bash', '-c', script, 'bash', folder))
    .replace(',', '.')
    .split('\n')
    .map(Number);
  return { seconds, mebibytes: kibibytes / 1024 };
}

function meanOf(costs: Cost[]): Cost {
  return {
    seconds: mean(costs.map(({ seconds }) => seconds)),
    mebibytes: mean(costs.map(({ mebibytes }) => mebibytes)),
  };
}

export async function benchFolders({ tables }: Samples): Promise<void> {
  heading('Folders');
  if (!isInstalled('zstd') || !isInstalled('time')) return;
  const [bytes, huffd] = [repeatedTo(101 * MIB, tables), `${HUFFD_COMMAND} -8 -r -q`];
  const logs = folderOf(400, MIB / 4, bytes);
  const race = await inTurns(5, { zstd: () => costOf('zstd -3 -r -q', logs), huffd: () => costOf(huffd, logs) });
  expectSame(decompressSync(readFileSync(`${logs}/399.log.huff`)), readFileSync(`${logs}/399.log`), 'huffd -r');
  const [ours, theirs] = [meanOf(race.huffd), meanOf(race.zstd)];
  const [few, many] = [folderOf(10_000, 2000, bytes), folderOf(100_000, 2000, bytes)];
  const [onFew, onMany] = [await costOf(huffd, few), await costOf(huffd, many)];
  for (const folder of [logs, few, many]) rmSync(folder, { recursive: true });

  const costs = {
    '400 of 256 KiB, zstd -3 -r': theirs,
    '400 of 256 KiB': ours,
    '10,000 of 2 kB': onFew,
    '100,000 of 2 kB': onMany,
  };
  printTable(
    ['files, with huffd -8 -r', 'seconds', 'peak MiB'],
    Object.entries(costs).map(([name, { seconds, mebibytes }]) => [name, fixed(seconds, 2), fixed(mebibytes)]),
  );
  target('huffd -8 -r: peak MiB', Math.max(ours.mebibytes, onMany.mebibytes));
  target('huffd -8 -r: time for 100,000 files / for 10,000', onMany.seconds / onFew.seconds);
}
