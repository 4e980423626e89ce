// Builds the real Dockerfile with buildah, and runs the image's own command. It needs root.

import { existsSync, mkdirSync, mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, beforeAll, expect, it, onTestFinished } from 'vitest';
import { freePort } from '../../bench/servers.js';
import { dependencies, devDependencies } from '../../package.json';
import { longText, MIB } from '../support/inputs.js';
import { mustRun, run, startProcess } from '../support/system.js';
import { layOutBase } from './stand-in-base.js';

const folder = mkdtempSync(join(tmpdir(), 'huffd-container-'));
const STORAGE = ['--root', join(folder, 'images'), '--runroot', join(folder, 'run'), '--storage-driver', 'vfs'];
const CHROOT = ['--isolation', 'chroot'];
const buildah = async (...args) => (await mustRun('buildah', [...STORAGE, ...args])).toString().trim();

let config;
let root;

beforeAll(async () => {
  mkdirSync(join(folder, 'base'));
  layOutBase(join(folder, 'base'));
  await buildah('from', '--name', 'base', 'scratch');
  await buildah('copy', 'base', join(folder, 'base'), '/');
  await buildah('config', '--env', 'PATH=/usr/bin', 'base');
  await buildah('commit', '--rm', 'base', 'localhost/stand-in');

  // Only Docker's image format has a place for a HEALTHCHECK.
  const options = ['--pull-never', '--format', 'docker', '--build-arg', 'BASE_IMAGE=localhost/stand-in'];
  await buildah('build', ...CHROOT, ...options, '--tag', 'localhost/huffd', '.');
  await buildah('from', '--pull-never', '--name', 'huffd', 'localhost/huffd');
  config = JSON.parse(await buildah('inspect', '--type', 'image', 'localhost/huffd')).Docker.config;
  root = await buildah('mount', 'huffd');
});

afterAll(() => rmSync(folder, { recursive: true, force: true }));

const inImage = (port, command, options = []) => [
  ...STORAGE,
  'run',
  ...CHROOT,
  '--env',
  `PORT=${port}`,
  ...options,
  'huffd',
  '--',
  ...command,
];

it('holds production dependencies only, and listens on every interface', () => {
  const isPresent = (name) => existsSync(join(root, 'app/node_modules', name));
  expect(Object.keys(dependencies).filter((name) => !isPresent(name))).toEqual([]);
  expect(Object.keys(devDependencies).filter(isPresent)).toEqual([]);
  expect(existsSync(join(root, 'app/src'))).toBe(false);
  expect(config.Env).toContain('HOST=0.0.0.0');
  expect(config.Env).toContain('MALLOC_MMAP_THRESHOLD_=2097152');
});

/** buildah cannot run on a read-only root, so this mounts one, in a namespace of its own, and enters it. */
function onReadOnlyRoot(port, command) {
  const script = `
    mkdir -p "$0/proc" && mount --bind -o ro "$0" "$0" && mount -t proc proc "$0/proc" &&
    mount -t tmpfs -o uid=1000 spool "$0${Object.keys(config.Volumes)[0]}" &&
    exec chroot --userspec=${config.User} "$0" env -i "$@"`;
  return [
    'unshare',
    '--mount',
    'sh',
    '-c',
    script,
    root,
    ...config.Env,
    ...command,
    '--host',
    '127.0.0.1',
    '--port',
    port,
  ];
}

it.each([
  ['under buildah', 'rw', (port, command) => ['buildah', ...inImage(port, command, ['--env', 'HOST=127.0.0.1'])]],
  ['on a read-only root', 'ro', onReadOnlyRoot],
])('runs %s: non-root, healthy, and a round trip through its spool', async (_, rootMode, commandLine) => {
  const port = await freePort();
  // On the read-only root the port is a flag, which the check has to find by itself.
  const portInEnv = rootMode === 'rw' ? port : await freePort();
  const healthcheck = async () => (await run('buildah', inImage(portInEnv, config.Healthcheck.Test.slice(1)))).code;
  expect(await healthcheck()).toBe(1);

  const { url, child, lines, exited } = await startProcess(
    {},
    commandLine(port, [...config.Entrypoint, ...config.Cmd]),
  );
  onTestFinished(() => child.kill() && exited);
  const { pid } = JSON.parse(lines.at(-1));
  expect(readFileSync(`/proc/${pid}/status`, 'utf8')).toMatch(/^Uid:\s+1000\s+1000/m);
  expect(readFileSync(`/proc/${pid}/mounts`, 'utf8')).toMatch(new RegExp(`^\\S+ / \\S+ ${rootMode}`, 'm'));
  expect(await healthcheck()).toBe(0);

  const text = longText(80 * MIB);
  const post = async (path, body) => (await fetch(url + path, { method: 'POST', body })).arrayBuffer();
  expect(await post('/decompress', await post('/compress', text))).toBeBytes(text);
  for (const path of ['/', '/docs', '/openapi.yaml']) expect((await fetch(url + path)).status).toBe(200);

  // buildah would turn the signal into SIGKILL, so it goes to the server itself.
  process.kill(pid, 'SIGTERM');
  expect(await exited).toBe(0);
});
