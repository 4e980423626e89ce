// The recipes in docs/cli.md, run as they stand.

import { spawnSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { expect, it } from 'vitest';
import { compressSync, decompressSync } from '../../src/index.js';
import { workspace } from '../support/system.js';

const page = readFileSync('docs/cli.md', 'utf8').split('## Recipes')[1];
const recipe = (language) => new RegExp(`\`\`\`${language}\\n(.*?)\`\`\``, 's').exec(page)[1];
const logOf = (name) =>
  Array.from({ length: 3000 }, (_, at) => `${1e9 + at} ${at === 7 ? `ERROR in ${name}` : 'INFO fine'}\n`).join('');
const SYSTEM_PATH = 'PATH="$PATH:/usr/sbin"';

it('cron turns a folder into .huff, and sends no mail', async () => {
  const { shell, read } = workspace({ 'archive/a.log': logOf('a'), 'archive/b.log.gz': gzipSync(logOf('b')) });
  const line = recipe('crontab').split(' ').slice(5).join(' ').replace('/var/log/', '').trim();
  expect(await shell(`${line} && ${line} && ls archive`)).toEqual({
    code: 0,
    stderr: '',
    stdout: Buffer.from('a.log.huff\nb.log.huff\n'),
  });
  expect(decompressSync(read('archive/b.log.huff'))).toBeBytes(logOf('b'));
});

it.runIf(spawnSync('sh', ['-c', `${SYSTEM_PATH} command -v logrotate`]).status === 0)(
  'logrotate reports no error',
  async () => {
    const { shell, read, cwd } = workspace({
      'app.log': logOf('a'),
      'huffd-d': `#!/bin/sh\n${/`(exec .*?)`/.exec(page)[1]}\n`,
    });
    const settings = recipe('logrotate')
      .replace('/var/log/app.log', `"${cwd}/app.log"`)
      .replaceAll('/usr/local/bin/', '');
    writeFileSync(join(cwd, 'settings'), settings, { mode: 0o644 });
    const result = await shell(`${SYSTEM_PATH} logrotate -f -s state settings && sh huffd-d < app.log.1.huff`);
    expect([result.code, result.stderr, String(result.stdout)]).toEqual([0, '', logOf('a')]);
    expect(read('app.log.1.huff')).toBeBytes(compressSync(logOf('a'), { level: 'compact' }));
  },
);

it('tar and grep', async () => {
  const { shell } = workspace({
    'logs/a': logOf('a'),
    'app.log': logOf('0'),
    'app.log.1.gz': gzipSync(logOf('1')),
    'app.log.2.huff': compressSync(logOf('2')),
  });
  const [pack, unpack, search] = recipe('sh').trim().split('\n');
  const { code, stdout, stderr } = await shell(`${pack} && mv logs old && ${unpack} && diff -r logs old && ${search}`);
  expect([code, stderr, String(stdout).match(/in \d/g)]).toEqual([0, '', ['in 0', 'in 1', 'in 2']]);
});
