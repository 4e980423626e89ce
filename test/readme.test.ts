import { readFileSync, statSync, symlinkSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { expect, it } from 'vitest';
import { startService } from './support/service.js';
import { mustRun, scratchFolder } from './support/system.js';

it('the README’s lines run as they stand, and save what they say', async () => {
  const { host } = new URL((await startService()).url);
  const blocks = [...readFileSync('README.md', 'utf8').matchAll(/```sh\n(.*?)```/gs)].map(([, lines]) => lines);
  const script = blocks.filter((lines) => !lines.startsWith('npm start')).join('');
  const cwd = scratchFolder();
  for (const name of ['package.json', 'node_modules', 'scripts', 'README.md'])
    symlinkSync(resolve(name), join(cwd, name));
  await mustRun('sh', ['-ec', script.replaceAll('localhost:3000', host)], { cwd });

  const kilobytesOf = (name) => Math.round(statSync(join(cwd, name)).size / 1000);
  const saved = [...script.matchAll(/# saves ([\w.]+)(?:, (\d+) kB)?/g)];
  expect(saved.length).toBeGreaterThan(3);
  for (const [, name, stated] of saved)
    expect(kilobytesOf(name), name).toEqual(stated ? Number(stated) : expect.any(Number));
  expect(kilobytesOf('old.csv.huff') / kilobytesOf('old.csv.gz')).toBeLessThan(0.4);
});
