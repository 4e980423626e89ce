// The command line's archives, beside `zip -r`.

import { mkdirSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { meansOf } from '../measure.js';
import { HUFFD_COMMAND, isInstalled, run, timedLine } from '../programs.js';
import { fixed, heading, printTable } from '../report.js';
import { type Samples, scratchPath } from '../samples.js';
import { target } from '../targets.js';

const TURNS: number = 2;
const OURS: string = `${HUFFD_COMMAND} compress -q --format zip -o "$2" "$1"`;

function contender(line: string, folder: string, archive: string): () => Promise<number> {
  return () => {
    rmSync(archive, { force: true });
    return timedLine(line)(folder, archive);
  };
}

async function raceOn(name: string, folder: string, turns: number): Promise<string[]> {
  const [ours, theirs] = [scratchPath('ours.zip'), scratchPath('theirs.zip')];
  const times = await meansOf(turns, {
    ours: contender(OURS, folder, ours),
    theirs: contender('zip -qry "$2" "$1"', folder, theirs),
  });
  await run('unzip', '-tq', ours);
  const growth = statSync(ours).size / statSync(theirs).size;
  target('ZIP, size: balanced / zip -r', growth, name);
  return [name, fixed(times.ours, 2), fixed(times.theirs, 2), fixed(growth, 3)];
}

function treeOf(count: number, text: Buffer): string {
  const folder = scratchPath(`tree-${count}`);
  for (let file = 0; file < count; file++) {
    mkdirSync(`${folder}/${file % 100}`, { recursive: true });
    writeFileSync(`${folder}/${file % 100}/${file}`, text.subarray(file % 9999).subarray(0, 2000));
  }
  return folder;
}

export async function benchZip({ records, text }: Samples): Promise<void> {
  heading('ZIP archives at balanced');
  if (!isInstalled('zip') || !isInstalled('unzip', '-v')) return;
  const rows = [
    await raceOn('node_modules', 'node_modules', TURNS),
    await raceOn('the records', dirname(records[0]?.path ?? '.'), 5 * TURNS),
  ];
  printTable(['folder', 'huffd, s', 'zip -r, s', 'size over its'], rows);

  const [few, many] = [5000, 50_000].map((count) =>
    contender(OURS, treeOf(count, text.bytes), scratchPath('ours.zip')),
  );
  const times = await meansOf(TURNS, { few, many });
  target('ZIP: time for 50,000 files / for 5,000', times.many / times.few);
}
