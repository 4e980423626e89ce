// Installs the Python package outside the checkout, and runs python/ on it.

import { cpSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { expect, it } from 'vitest';
import { compressSync, decompressSync } from '../../dist/index.js';
import { MIB } from '../support/inputs.js';
import { mustRun, run, scratchFolder } from '../support/system.js';
import { folderForFile } from './build.js';
import { GOLDEN } from './seeds.js';

/** It needs pip, setuptools, wheel, build and pandas. */
const PYTHON = process.env.READER_PYTHON ?? '/usr/bin/python3';

/** Each original lies beside its `.huff` file. */
const samples = folderForFile();
function addSample(path, file) {
  writeFileSync(join(samples, `${path}.huff`), file);
  writeFileSync(join(samples, path), decompressSync(file));
}
mkdirSync(join(samples, 'golden'));
for (const { name, file } of GOLDEN) addSample(join('golden', name.replace('.huff', '')), file);
const rows = Array.from({ length: MIB / 4 }, (_, id) => `${id},${['Oslo', 'Lima', 'Köln'][id % 3]},${id % 97}.50\n`);
addSample('orders.csv', compressSync(Buffer.from(`id,town,price\n${rows.join('')}`), { level: 'compact' }));

/** The package's folder in a copy of what it links to. */
function copyOfSource() {
  const root = scratchFolder();
  for (const path of ['readers', 'LICENSE'])
    cpSync(path, join(root, path), { recursive: true, verbatimSymlinks: true });
  const folder = join(root, 'readers/python');
  // An earlier install leaves objects, and a list of files that would make up for any that MANIFEST.in lacks.
  for (const stale of ['build', 'src/huffd.egg-info']) rmSync(join(folder, stale), { recursive: true, force: true });
  return folder;
}

/** Installs with no network, and returns the folder of packages. */
async function install(source) {
  const target = scratchFolder();
  const offline = ['--no-index', '--no-build-isolation', '--no-cache-dir'];
  await mustRun(PYTHON, ['-m', 'pip', 'install', ...offline, '--target', target, source], { cwd: target });
  return target;
}

async function expectTestsToPass(packages) {
  const env = { ...process.env, PYTHONPATH: packages, HUFFD_SAMPLES: samples };
  const args = ['-B', '-X', 'dev', '-m', 'unittest', 'discover', '-s', resolve('test/readers/python')];
  const { code, stderr } = await run(PYTHON, args, { cwd: packages, env });
  expect(code, stderr).toBe(0);
  expect(stderr).toMatch(/Ran [1-9]\d* tests.*\n\nOK\n$/);
}

it('installs from its folder, with its types and the version of huffd', async () => {
  const packages = await install(copyOfSource());
  const { version } = JSON.parse(readFileSync('package.json', 'utf8'));
  expect(readdirSync(packages).sort()).toEqual(['huffd', `huffd-${version}.dist-info`]);
  expect(readdirSync(join(packages, 'huffd'))).toEqual(expect.arrayContaining(['py.typed', '_native.pyi']));
  await expectTestsToPass(packages);
});

it('installs from a source distribution alone', async () => {
  const [source, folder] = [copyOfSource(), scratchFolder()];
  await mustRun(PYTHON, ['-m', 'build', '--sdist', '--no-isolation', '--outdir', folder, source]);
  rmSync(resolve(source, '../..'), { recursive: true });
  await expectTestsToPass(await install(join(folder, readdirSync(folder)[0])));
});
