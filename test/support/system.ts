import { execFile, spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { delimiter, dirname, join, resolve } from 'node:path';
import { createInterface } from 'node:readline';
import { onTestFinished } from 'vitest';

export const BIN = resolve('dist/cli/main.js');
const TRIPWIRES = `--import=${new URL('tripwires.mjs', import.meta.url)}`;

/** npm hands its own settings down to a script, and they would send an inner npm back to this checkout. */
export const OUTSIDE_NPM = Object.fromEntries(
  Object.entries(process.env).filter(([name]) => !/^npm_(?!config_(registry|ca))/i.test(name)),
);

/** A folder that is removed after the test. */
export function scratchFolder() {
  const folder = mkdtempSync(join(tmpdir(), 'huffd-test-'));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  return folder;
}

export function run(command, args, { input, ...options } = {}) {
  return new Promise((done) => {
    const settings = { encoding: 'buffer', maxBuffer: 2 ** 30, ...options };
    const child = execFile(command, args, settings, (error, stdout, stderr) =>
      done({ code: error ? error.code : 0, stdout, stderr: stderr.toString() }),
    );
    child.stdin.on('error', () => {}).end(input);
  });
}

/** The command's output. If it fails, so does the test, with what it printed. */
export async function mustRun(command, args, options) {
  const { code, stdout, stderr } = await run(command, args, options);
  if (code !== 0) throw new Error(`${command} ${args.join(' ')} ended with ${code}:\n${stdout}${stderr}`);
  return stdout;
}

/** An environment in which `huffd` is a command, and runs on this Node. */
export function withHuffdOnPath() {
  const folder = scratchFolder();
  const script = `#!/bin/sh\nexec "${process.execPath}" ${TRIPWIRES} "${BIN}" "$@"\n`;
  writeFileSync(join(folder, 'huffd'), script, { mode: 0o755 });
  return { ...process.env, PATH: folder + delimiter + process.env.PATH };
}

/** A folder with these files, and ways to run huffd in it. */
export function workspace(files) {
  const [cwd, env] = [scratchFolder(), withHuffdOnPath()];
  for (const [name, bytes] of Object.entries(files)) {
    mkdirSync(dirname(join(cwd, name)), { recursive: true });
    writeFileSync(join(cwd, name), bytes);
  }
  return {
    cwd,
    huffd: (args, input) => run('huffd', args.split(' '), { cwd, env, input }),
    shell: (line) => run('bash', ['-o', 'pipefail', '-c', line], { cwd, env }),
    read: (name) => readFileSync(join(cwd, name)),
    list: () => readdirSync(cwd).sort(),
  };
}

/** Starts a command that serves huffd on a free loopback port, and ends it after the test. */
export async function startProcess(env = {}, [command, ...args] = [process.execPath, BIN, 'serve']) {
  const child = spawn(command, args, {
    env: { ...process.env, HOST: '127.0.0.1', PORT: '0', NODE_OPTIONS: TRIPWIRES, ...env },
    stdio: ['ignore', 'pipe', 'inherit'],
  });
  const exited = once(child, 'close').then(([code, signal]) => code ?? signal);
  onTestFinished(() => child.kill('SIGKILL'));

  const lines = [];
  const url = await new Promise((done, fail) => {
    exited.then((code) => fail(new Error(`The server ended with ${code} before it listened.`)));
    createInterface(child.stdout).on('line', (line) => {
      lines.push(line);
      const address = /listening at (https?:\/\/127\.0\.0\.1:\d+)/.exec(line)?.[1];
      if (address) done(address);
    });
  });
  return { child, url, lines, exited };
}
