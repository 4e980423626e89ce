// Real readers of ZIP files.

import { spawnSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { mustRun, scratchFolder } from './system.js';

const LISTING = `
import base64, json, sys, zipfile
archive = zipfile.ZipFile(sys.argv[1])
print(json.dumps([[i.filename, base64.b64encode(archive.read(i)).decode(), i.external_attr >> 16, i.flag_bits, i.compress_type] for i in archive.infolist()]))`;

export function saved(archive) {
  const path = join(scratchFolder(), 'a.zip');
  writeFileSync(path, archive);
  return path;
}

/** As Python's zipfile reads them, checksums included. */
export async function entriesOf(archive) {
  const listed = JSON.parse(await mustRun('python3', ['-c', LISTING, saved(archive)]));
  return listed.map(([name, text, mode, flags, method]) => ({
    name,
    bytes: Buffer.from(text, 'base64'),
    mode,
    flags,
    method,
  }));
}

export const isInstalled = (command) => spawnSync(command, ['--help']).error === undefined;

/** Each unpacks the archive `$1` into the current folder. */
export const UNPACKERS = [
  ['unzip', 'unzip -q "$1"'],
  ['bsdtar', 'cat "$1" | bsdtar -xf -'],
  ['7z', '7z x -bso0 "$1"'],
].filter(([command]) => isInstalled(command));

export async function unpackedBy(line, archive) {
  const cwd = scratchFolder();
  await mustRun('sh', ['-c', line, 'sh', saved(archive)], { cwd, env: { ...process.env, LC_ALL: 'C.UTF-8' } });
  return cwd;
}
