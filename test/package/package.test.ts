// Installs the package outside the checkout, in both ways that the docs give, and uses it.

import { cpSync, existsSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { expect, it } from 'vitest';
import { mustRun, scratchFolder, startProcess } from '../support/system.js';

// npm hands its own settings down to a script, and they would send the inner npm back to this checkout.
const env = Object.fromEntries(
  Object.entries(process.env).filter(([name]) => !/^npm_(?!config_(registry|ca))/i.test(name)),
);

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
import { compress, decompressSync, HuffdError } from 'huffd';
import { HuffdClient } from 'huffd/client';
import { buildApp } from 'huffd/server';

const text = Buffer.alloc(5e6, 'there and back again');
const packed = await compress(text, { level: 'best' });
assert(decompressSync(packed).equals(text));
assert.throws(() => decompressSync('text'), HuffdError);

const client = new HuffdClient(String(process.argv[2]));
assert(text.equals((await client.decompress((await client.compress(text)).body)).body));
assert.equal((await buildApp({ logLevel: 'silent' }).inject('/assets/page.js')).statusCode, 200);
console.log('round trips done');
`;

it.each(Object.entries(SOURCES))('installs from %s, with its command, library and types', async (_, sourceIn) => {
  const cwd = scratchFolder();
  writeFileSync(join(cwd, 'package.json'), '{ "type": "module" }');
  await mustRun('npm', ['install', '--prefer-offline', await sourceIn(await freshCopy())], { cwd, env });
  const { url } = await startProcess({}, [join(cwd, 'node_modules/.bin/huffd'), 'serve']);

  // The compiler checks the program against the installed types, and makes the JavaScript to run.
  writeFileSync(join(cwd, 'use.ts'), PROGRAM);
  const types = ['--types', 'node', '--typeRoots', resolve('node_modules/@types')];
  await mustRun(
    resolve('node_modules/.bin/tsc'),
    ['--strict', '--skipLibCheck', '--module', 'nodenext', ...types, 'use.ts'],
    { cwd },
  );
  expect((await mustRun(process.execPath, ['use.js', url], { cwd })).toString()).toBe('round trips done\n');
});
