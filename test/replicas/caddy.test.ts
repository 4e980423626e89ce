import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it, onTestFinished } from 'vitest';
import { freePort } from '../../bench/servers.js';
import { compressSync } from '../../src/index.js';
import { flipped, longText, MIB } from '../support/inputs.js';
import { exchange, expectProblem } from '../support/service.js';
import { mustRun, scratchFolder, startProcess } from '../support/system.js';

/** Caddy as it comes, before one instance. */
async function startCaddy() {
  const [cwd, port, { url: upstream }] = [scratchFolder(), await freePort(), await startProcess()];
  const site = `http://127.0.0.1:${port} {\n bind 127.0.0.1\n reverse_proxy ${upstream}\n}`;
  writeFileSync(join(cwd, 'Caddyfile'), `{\n admin off\n}\n${site}\n`);
  const caddy = spawn('caddy', ['run'], { cwd, env: { PATH: process.env.PATH, HOME: cwd }, stdio: 'ignore' });
  onTestFinished(() => caddy.kill('SIGKILL') && once(caddy, 'exit'));

  const url = `http://127.0.0.1:${port}`;
  await expect.poll(async () => (await fetch(`${url}/ready`)).status).toBe(200);
  return url;
}

const text = longText(24 * MIB);

it('gives stream=true every byte of an upload of unknown length', async () => {
  const args = ['-sf', '-H', 'Expect:', '-T', '-', `${await startCaddy()}/compress?stream=true`];
  for (let round = 0; round < 5; round++) {
    expect(await mustRun('curl', args, { input: text })).toBeBytes(compressSync(text));
  }
});

it('passes the sizes on as headers and as trailers', async () => {
  const { headers, trailers } = await exchange(`${await startCaddy()}/compress?stream=true`, text);
  for (const fields of [headers, trailers]) expect(fields['x-original-size']).toBe(String(text.length));
});

it('passes late damage on as the error that it is', async () => {
  const packed = compressSync(text);
  const response = await exchange(
    `${await startCaddy()}/decompress?stream=true`,
    flipped(packed, 8 * packed.length - 99),
  );
  expectProblem(response, 422, 'corrupt_input');
});
