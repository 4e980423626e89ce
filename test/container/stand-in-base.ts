// A base image made from this machine's own Node, for building where no registry can be reached.

import { execFileSync } from 'node:child_process';
import { cpSync, existsSync, mkdirSync, realpathSync, symlinkSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';

const output = (command, ...args) => execFileSync(command, args, { encoding: 'utf8' }).trim();
const locate = (command) => realpathSync(output('sh', '-c', `command -v ${command}`));

/** Fills `root` with a shell, Node, npm, and the way to the registry that npm uses here. */
export function layOutBase(root) {
  const copy = (from, to = from) => cpSync(from, join(root, to), { recursive: true, dereference: true });
  const programs = {
    node: process.execPath,
    ...Object.fromEntries(['sh', 'env', 'mkdir', 'chown'].map((name) => [name, locate(name)])),
  };
  for (const [name, path] of Object.entries(programs)) {
    copy(path, `/usr/bin/${name}`);
    for (const library of output('ldd', path).match(/\/\S+/g)) copy(library);
  }
  symlinkSync('usr/bin', join(root, 'bin'));

  copy(dirname(dirname(locate('npm'))), '/usr/lib/node_modules/npm');
  symlinkSync('../lib/node_modules/npm/bin/npm-cli.js', join(root, 'usr/bin/npm'));

  for (const folder of ['etc', 'root', 'tmp']) mkdirSync(join(root, folder), { recursive: true });
  writeFileSync(join(root, 'etc/passwd'), 'root:x:0:0::/root:/bin/sh\nnode:x:1000:1000::/home/node:/bin/sh\n');
  writeFileSync(join(root, 'etc/group'), 'root:x:0:\nnode:x:1000:\n');

  const settings = [`registry=${output('npm', 'config', 'get', 'registry')}`, 'prefer-offline=true', 'audit=false'];
  const certificates = output('npm', 'config', 'get', 'cafile');
  if (existsSync(certificates)) {
    copy(certificates);
    settings.push(`cafile=${certificates}`);
  }
  writeFileSync(join(root, 'root/.npmrc'), settings.join('\n'));
}
