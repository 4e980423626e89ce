import { expect, it } from 'vitest';
import manifest from '../../../package.json';
import { startProcess } from '../../support/system.js';

async function start(env) {
  const { lines, url } = await startProcess(env);
  return { url, lines, logs: () => lines.map((line) => JSON.parse(line)) };
}

it('the first log line has the version and the settings, and no secret', async () => {
  const { lines, logs } = await start({ HUFFD_TOKEN: 'hush-hush', HUFFD_MAX_SIZE: '1KiB' });
  expect(logs()[0]).toMatchObject({ version: manifest.version, isTokenRequired: true, settings: { maxSize: 1024 } });
  expect(lines.join()).not.toContain('hush');
});

it('a near miss of a setting gets a warning, and what Kubernetes sets gets none', async () => {
  const misses = {
    HUFFD_TOKN: 'HUFFD_TOKEN',
    huffd_token: 'HUFFD_TOKEN',
    HUFF_LEVEL: 'HUFFD_LEVEL',
    HUFFD_HOST: 'HOST',
    HUFFD_MAXSIZE: 'HUFFD_MAX_SIZE',
  };
  const { lines, logs } = await start({
    ...Object.fromEntries(Object.keys(misses).map((name) => [name, 'hush-hush'])),
    HUFFD_PORT: 'tcp://127.0.0.1:80',
    HUFFD_SERVICE_HOST: '127.0.0.1',
    HUFFD_PORT_80_TCP_PORT: '80',
  });
  expect(logs()[0].isTokenRequired).toBe(false);
  const warnings = logs().filter(({ level }) => level === 40);
  expect(Object.fromEntries(warnings.map(({ variable, meant }) => [variable, meant]))).toEqual(misses);
  expect(lines.join()).not.toContain('hush');
});

it('a request’s line has its format and level, and the metrics have the version', async () => {
  const { url, logs } = await start();
  await fetch(`${url}/compress?format=gzip`, { method: 'POST', body: 'a' });
  await expect.poll(() => logs().at(-1)).toMatchObject({ level: 30, format: 'gzip', compressionLevel: 'balanced' });
  expect(await (await fetch(`${url}/metrics`)).text()).toContain(`huffd_build_info{version="${manifest.version}"} 1`);
});
