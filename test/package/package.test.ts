// Installs the package outside the checkout, in both ways that the docs give, and uses it.

import { cpSync, existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import { promisify } from 'node:util';
import { build } from 'esbuild';
import { expect, it } from 'vitest';
import webpack from 'webpack';
import { compressSync } from '../../src/index.js';
import { OUTSIDE_NPM as env, mustRun, scratchFolder, startProcess } from '../support/system.js';

/** The working tree as a repository of its own, with nothing installed or built. */
async function freshCopy() {
  const cwd = scratchFolder();
  const names = (await mustRun('git', ['ls-files', '--cached', '--others', '--exclude-standard']))
    .toString()
    .trim()
    .split('\n');
  for (const name of names.filter(existsSync)) cpSync(name, join(cwd, name));
  const identity = ['-c', 'user.name=test', '-c', 'user.email=test@example.com'];
  for (const args of [['init'], ['add', '.'], [...identity, 'commit', '-m', 'Copy']])
    await mustRun('git', args, { cwd });
  return cwd;
}

const SOURCES = {
  'npm pack': async (cwd) => {
    await mustRun('npm', ['ci', '--prefer-offline'], { cwd, env });
    const printed = (await mustRun('npm', ['pack', '--silent'], { cwd, env })).toString();
    return join(cwd, printed.trim());
  },
  'a git URL': (cwd) => `git+file://${cwd}`,
};

const PROGRAM = `
import assert from 'node:assert';
import { compress, decompressSync, decompress, HuffdError } from 'huffd';
import * as browser from 'huffd/browser';
import { HuffdClient } from 'huffd/client';
import { buildApp } from 'huffd/server';

const text = Buffer.alloc(5e6, 'there and back again');
const packed = await compress(text, { level: 'best' });
assert(decompressSync(packed).equals(text));
assert.throws(() => decompressSync('text'), HuffdError);
assert.equal(new Blob([packed, decompressSync(packed)]).size, packed.length + text.length);
assert(text.equals(new Uint8Array(await new Response(await decompress(packed)).arrayBuffer())));
assert(text.equals(await browser.decompress(packed)));

const client = new HuffdClient(String(process.argv[2]));
assert(text.equals((await client.decompress((await client.compress(text)).body)).body));
assert(new Blob([(await client.compress(text)).body]).size > 0);
assert.equal((await buildApp({ logLevel: 'silent' }).inject('/assets/page.js')).statusCode, 200);
console.log('round trips done');
`;

/** It prints how many threads it started, and what it made of a small input and a large one. */
const APP = `
import { compress, decompress } from 'huffd';
let workers = 0;
process.on('worker', () => workers++);
Promise.all([6e3, 12e6].map(async (size) => {
  const text = Buffer.alloc(size, 'there and back again');
  const packed = await compress(text);
  return text.equals(await decompress(packed)) && packed.toString('base64');
})).then((results) => console.log(JSON.stringify([workers > 0, ...results])));
`;

const BUNDLERS = {
  esbuild: (entry, path, name, format) =>
    build({ entryPoints: [entry], outfile: join(path, name), bundle: true, platform: 'node', format }),
  webpack: async (entry, path, filename, format) => {
    const module = format === 'esm';
    const config = { entry, mode: 'production', target: 'node20', output: { path, filename, module } };
    const { compilation } = await promisify(webpack)({ ...config, experiments: { outputModule: module } });
    expect([...compilation.errors, ...compilation.warnings]).toEqual([]);
  },
};

async function installed(sourceIn) {
  const cwd = scratchFolder();
  writeFileSync(join(cwd, 'package.json'), '{ "type": "module" }');
  await mustRun('npm', ['install', '--prefer-offline', '--engine-strict', await sourceIn(await freshCopy())], {
    cwd,
    env,
  });
  return cwd;
}

function deadLinksIn(folder) {
  const pages = readdirSync(folder, { recursive: true }).filter(
    (name) => name.endsWith('.md') && !name.startsWith('node_modules'),
  );
  return pages.flatMap((page) =>
    [...readFileSync(join(folder, page), 'utf8').matchAll(/(?:\]\(|src=")(?!https?:|#)([^)"#]+)/g)]
      .filter(([, target]) => !existsSync(join(folder, dirname(page), target)))
      .map(([, target]) => `${page}: ${target}`),
  );
}

it('works in a bundle of esbuild or webpack, as ESM, as CommonJS and for a page, with nothing beside it', async () => {
  const entry = join(await installed(SOURCES['npm pack']), 'app.js');
  writeFileSync(entry, APP);
  const { metafile } = await build({
    entryPoints: [entry],
    bundle: true,
    platform: 'browser',
    write: false,
    metafile: true,
  });
  expect(Object.keys(metafile.inputs).map((path) => basename(path))).toEqual(['browser.js', 'app.js']);
  const outputs = [6e3, 12e6].map((size) =>
    compressSync(Buffer.alloc(size, 'there and back again')).toString('base64'),
  );
  for (const [bundler, bundle] of Object.entries(BUNDLERS)) {
    for (const [format, name] of Object.entries({ esm: 'app.mjs', cjs: 'app.cjs' })) {
      const cwd = scratchFolder();
      await bundle(entry, cwd, name, format);
      expect(readdirSync(cwd)).toEqual([name]);
      const printed = String(await mustRun(process.execPath, [name], { cwd }));
      expect(printed === `${JSON.stringify([true, ...outputs])}\n`, `${bundler}, ${format}`).toBe(true);
    }
  }
});

it.each(Object.entries(SOURCES))('installs from %s, with its command, library and types', async (_, sourceIn) => {
  const cwd = await installed(sourceIn);
  const { url } = await startProcess({}, [join(cwd, 'node_modules/.bin/huffd'), 'serve']);
  expect(deadLinksIn(join(cwd, 'node_modules/huffd'))).toEqual([]);

  // The compiler checks the program against the installed types, and makes the JavaScript to run.
  writeFileSync(join(cwd, 'use.ts'), PROGRAM);
  const types = ['--types', 'node', '--typeRoots', resolve('node_modules/@types')];
  await mustRun(
    resolve('node_modules/.bin/tsc'),
    ['--strict', '--skipLibCheck', '--module', 'nodenext', ...types, 'use.ts'],
    { cwd },
  );
  // The compiler of today has dropped node10, which projects on earlier ones still use.
  await mustRun('npm', ['install', '--prefer-offline', 'typescript@5'], { cwd, env });
  const node10 = [
    '--noEmit',
    '--target',
    'es2022',
    '--module',
    'es2022',
    '--moduleResolution',
    'node10',
    '--esModuleInterop',
  ];
  await mustRun(join(cwd, 'node_modules/.bin/tsc'), ['--strict', '--skipLibCheck', ...node10, ...types, 'use.ts'], {
    cwd,
  });
  expect((await mustRun(process.execPath, ['use.js', url], { cwd })).toString()).toBe('round trips done\n');
});
