/** @module-tag sweep */

// What only a real `huffd serve` shows.

import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { cpSync, existsSync, symlinkSync } from 'node:fs';
import { writeFile } from 'node:fs/promises';
import { networkInterfaces } from 'node:os';
import { join, resolve } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { describe, expect, it, onTestFinished } from 'vitest';
import { freePort } from '../../../bench/servers.js';
import { compressSync } from '../../../src/index.js';
import { tlsSettings } from '../../support/certificates.js';
import { expectProblem, openSocket, requestHead } from '../../support/service.js';
import { BIN, run, scratchFolder, startProcess } from '../../support/system.js';

describe.runIf(existsSync('/dev/full'))('the log', () => {
  it.each([
    ['a full device', 'exec "$@" > /dev/full', () => {}],
    ['a file that cannot grow', 'ulimit -f 1; exec "$@" > log', () => {}],
    ['a pipe that is closed', 'exec "$@"', (child) => child.stdout.destroy()],
    ['a pipe that nobody reads', 'exec "$@"', (child) => child.stdout.pause()],
  ])('on %s loses lines and counts them, while the service goes on', async (_, script, prepare) => {
    const port = await freePort();
    const args = ['-c', script, 'sh', process.execPath, BIN, 'serve', '--port', port];
    const child = spawn('sh', args, { cwd: scratchFolder(), stdio: ['ignore', 'pipe', 'inherit'] });
    onTestFinished(() => child.kill('SIGKILL'));
    prepare(child);
    const get = async (path) => (await fetch(`http://127.0.0.1:${port}${path}`)).text();
    await expect.poll(() => get('/health')).toMatch(/ok/);

    for (let call = 0; call < 500; call++) await get(`/${'long'.repeat(3000)}`);
    expect(await get('/metrics')).toMatch(/^huffd_log_lines_dropped_total [1-9]/m);
    child.kill('SIGTERM');
    expect(await once(child, 'exit')).toEqual([0, null]);
  });
});

const HAS_IPV6 = Object.values(networkInterfaces()).some((list) => list.some(({ address }) => address === '::1'));

it.runIf(HAS_IPV6)(
  'with HOST=localhost, the second address has early refusals and an orderly shutdown too',
  async () => {
    const bothAddresses = `
    import dns from 'node:dns/promises';
    import { syncBuiltinESMExports } from 'node:module';
    dns.lookup = async () => [{ address: '127.0.0.1' }, { address: '::1' }];
    syncBuiltinESMExports();`;
    const command = [
      process.execPath,
      '--import',
      `data:text/javascript,${encodeURIComponent(bothAddresses)}`,
      BIN,
      'serve',
    ];
    const { url, child, lines, exited } = await startProcess({ HOST: 'localhost', HUFFD_MAX_SIZE: '9' }, command);
    const second = url.replace('127.0.0.1', '[::1]');
    await expect.poll(async () => (await fetch(`${second}/health`)).status).toBe(200);

    const [refused, invited] = [await openSocket(second), await openSocket(second)];
    await refused.send(requestHead('/compress', { 'Content-Length': 99, Expect: '100-continue' }));
    expectProblem(await refused.receive(), 413, 'too_large');
    await invited.send(requestHead('/compress', { 'Content-Length': 4, Expect: '100-continue' }));
    expect((await invited.receive()).status).toBe(100);
    child.kill('SIGTERM');
    await expect.poll(() => lines.join()).toMatch(/shutting down/);
    await invited.send('DATA');
    expect((await invited.receive()).body).toBeBytes(compressSync('DATA'));
    expect(await exited).toBe(0);
  },
);

describe.runIf(process.platform === 'linux')('on Linux', () => {
  /** An installation of its own, so that `huffd health` does not see the servers of other tests. */
  function installation() {
    const folder = scratchFolder();
    cpSync('dist/cli', join(folder, 'dist/cli'), { recursive: true });
    for (const name of ['dist/http', 'node_modules', 'package.json']) symlinkSync(resolve(name), join(folder, name));
    symlinkSync('dist/cli/main.js', join(folder, 'huffd'));
    return folder;
  }

  it.each(['$PWD/huffd', 'dist/cli/main.js'])('huffd health finds the flags of a server run as %s', async (script) => {
    const folder = installation();
    const env = { ...process.env, PORT: String(await freePort()) };
    const health = () => run(process.execPath, [join(folder, 'huffd'), 'health'], { env });
    expect(await health()).toMatchObject({ code: 1, stderr: expect.stringContaining('No service answers') });

    const { tlsCert, tlsKey } = tlsSettings();
    const flags = `--port ${await freePort()} --path-prefix=/a/b --tls-cert ${tlsCert} --tls-key ${tlsKey}`;
    await startProcess({}, ['sh', '-c', `cd ${folder} && exec "${process.execPath}" ${script} serve ${flags}`]);
    expect(await health()).toMatchObject({ code: 0, stderr: '' });
  });

  it('a limit on addresses stops the start with its cause, or else leaves the service working', async () => {
    const command = ['bash', '-c', `ulimit -v 8000000; exec "${process.execPath}" "${BIN}" serve`];
    const server = await startProcess({}, command).catch(() => undefined);
    if (server) {
      const response = await fetch(`${server.url}/compress`, { method: 'POST', body: 'DATA' });
      expect(await response.arrayBuffer()).toBeBytes(compressSync('DATA'));
    } else {
      const { code, stderr } = await run(command[0], command.slice(1), { env: { ...process.env, PORT: '0' } });
      expect([code, stderr]).toEqual([2, expect.stringMatching(/ulimit -v.*--disable-wasm-trap-handler/)]);
    }
  });

  it('huffd health works under a limit on addresses', async () => {
    const { url } = await startProcess({});
    const command = `ulimit -v 8000000; exec "${process.execPath}" "${BIN}" health`;
    const env = { ...process.env, PORT: new URL(url).port };
    expect(await run('bash', ['-c', command], { env })).toMatchObject({ code: 0, stderr: '' });
  });

  it('a token from a pipe is kept, and does not hold up the exit', async () => {
    const pipe = join(scratchFolder(), 'token');
    await run('mkfifo', [pipe]);
    const [{ url, child, exited }] = await Promise.all([
      startProcess({ HUFFD_TOKEN_FILE: pipe }),
      writeFile(pipe, 'key'),
    ]);
    await sleep(2500);
    expect((await fetch(`${url}/metrics`, { headers: { Authorization: 'Bearer key' } })).status).toBe(200);
    child.kill('SIGTERM');
    expect(await exited).toBe(0);
  });
});
