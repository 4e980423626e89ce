import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { chmodSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it, onTestFinished } from 'vitest';
import { freePort } from '../../bench/servers.js';
import { compressSync } from '../../src/index.js';
import { longText, MIB } from '../support/inputs.js';
import { scratchFolder, startProcess } from '../support/system.js';

/** The deployed configuration, with nothing changed but its three addresses. */
function configFor(folder, port, replicas) {
  const site = readFileSync('deploy/compose/nginx.conf', 'utf8')
    .replace('listen 8080', `listen 127.0.0.1:${port}`)
    .replace(/huffd-(\d):3000/g, (_, number) => new URL(replicas[number - 1].url).host);
  const paths = ['client_body', 'proxy', 'fastcgi', 'uwsgi', 'scgi'].map((use) => `${use}_temp_path ${folder}/${use};`);
  return `daemon off; pid ${folder}/pid; events {} http { access_log off; ${paths.join(' ')}\n${site} }`;
}

async function startCluster(env) {
  const replicas = [await startProcess(env), await startProcess(env)];
  const [folder, port] = [scratchFolder(), await freePort()];
  chmodSync(folder, 0o755);
  writeFileSync(join(folder, 'nginx.conf'), configFor(folder, port, replicas));
  const nginx = spawn('nginx', ['-p', folder, '-e', join(folder, 'error.log'), '-c', 'nginx.conf'], {
    env: { PATH: `${process.env.PATH}:/usr/sbin` },
    stdio: 'inherit',
  });
  onTestFinished(() => nginx.kill() && once(nginx, 'exit'));

  const url = `http://127.0.0.1:${port}`;
  await expect.poll(async () => (await fetch(`${url}/ready`)).status).toBe(200);
  return { url, replicas };
}

async function post(url, body) {
  const response = await fetch(url, { method: 'POST', body });
  return { status: response.status, headers: response.headers, body: Buffer.from(await response.arrayBuffer()) };
}

const served = ({ lines }, path) => lines.filter((line) => line.includes(`"path":"${path}","status":200`)).length;

it('opens on one replica what the other compressed', async () => {
  const { url, replicas } = await startCluster();
  const text = longText(24 * MIB);
  const packed = await post(`${url}/compress?level=best`, text);
  await expect.poll(() => replicas.some((replica) => served(replica, '/compress') === 1)).toBe(true);
  const writer = replicas.find((replica) => served(replica, '/compress') === 1);
  writer.child.kill('SIGTERM');
  await writer.exited;

  const { body, headers } = await post(`${url}/decompress`, packed.body);
  expect(body).toBeBytes(text);
  expect(headers.get('x-compressed-size')).toBe(String(packed.body.length));
});

it.each([0, 1])('loses no request when replica %i stops under load', async (index) => {
  const { url, replicas } = await startCluster();
  const [stopping, staying] = [replicas[index], replicas[1 - index]];
  const deadline = Date.now() + 60_000;
  let isDone = false;
  const clients = [100, 4000, 70_000, 300_000, MIB, 3 * MIB, 8 * MIB, 8 * MIB].map(async (size) => {
    const [text, failures] = [longText(size), []];
    const packed = compressSync(text);
    for (let round = 0; round < 20_000 && !isDone && Date.now() < deadline; round++) {
      const { status, body } = await post(`${url}/compress`, text);
      if (!body.equals(packed)) failures.push(status);
    }
    return failures;
  });

  const waitForLoad = (replica, count) => expect.poll(() => served(replica, '/compress')).toBeGreaterThan(count);
  await waitForLoad(stopping, 50);
  stopping.child.kill('SIGTERM');
  expect(await stopping.exited).toBe(0);
  await waitForLoad(staying, served(staying, '/compress') + 50);
  isDone = true;
  expect((await Promise.all(clients)).flat()).toEqual([]);
});

it('passes on stream=true as an ordinary request, and huffd’s own refusals', async () => {
  const { url } = await startCluster({ HUFFD_MAX_SIZE: '32MiB' });
  const text = longText(32 * MIB);
  const { body, headers } = await post(
    `${url}/compress?level=fast&stream=true&filename=${encodeURIComponent('要'.repeat(300))}`,
    text,
  );
  expect(body).toBeBytes(compressSync(text));
  expect(headers.get('x-original-size')).toBe(String(text.length));
  expect(JSON.parse((await post(`${url}/compress`, longText(40 * MIB))).body).code).toBe('too_large');
});
