import { readFileSync, statSync, symlinkSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { expect, it } from 'vitest';
import { startService } from './support/service.js';
import { mustRun, scratchFolder } from './support/system.js';

it('the README’s lines run as they stand, and print and save what they say', async () => {
  const { host } = new URL((await startService()).url);
  const readme = readFileSync('README.md', 'utf8');
  const blocks = [...readme.matchAll(/```sh\n(.*?)```/gs)].map(([, lines]) => lines);
  const script = blocks.filter((lines) => !lines.startsWith('npm start')).join('');
  const cwd = scratchFolder();
  for (const name of ['package.json', 'node_modules', 'scripts', 'README.md'])
    symlinkSync(resolve(name), join(cwd, name));
  const stdout = await mustRun('sh', ['-ec', script.replaceAll('localhost:3000', host)], { cwd });
  const [, response] = readme.match(/```http\n(.*?)\n```/s);
  expect(stdout.toString().split('\r\n')).toEqual(expect.arrayContaining(response.split('\n')));

  const sizeOf = (name) => statSync(join(cwd, name)).size;
  const saved = [...script.matchAll(/# saves ([\w.]+)/g)];
  expect(saved.length).toBeGreaterThan(3);
  for (const [, name] of saved) expect(sizeOf(name), name).toBeGreaterThan(0);
  expect(sizeOf('old.csv.huff') / sizeOf('old.csv.gz')).toBeLessThan(0.4);
});
