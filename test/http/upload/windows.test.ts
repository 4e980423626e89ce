import { setTimeout as sleep } from 'node:timers/promises';
import { brotliCompressSync, constants } from 'node:zlib';
import { describe, expect, it } from 'vitest';
import { compressSync, decompressSync } from '../../../src/index.js';
import { longText, MIB } from '../../support/inputs.js';
import { frameWithWindow, HAS_ZSTD, zerosInZstd } from '../../support/packers.js';
import {
  exchange,
  expectIdle,
  expectProblem,
  openSocket,
  requestHead,
  startService,
  startUpload,
} from '../../support/service.js';
import { startProcess } from '../../support/system.js';

const text = longText(50_000);
const brotli = (bytes, log = 24) =>
  brotliCompressSync(bytes, { params: { [constants.BROTLI_PARAM_LGWIN]: log, [constants.BROTLI_PARAM_QUALITY]: 2 } });
const packed = brotli(text);
const stall = (url) => startUpload(url, '/compress?from=br', packed, 100);

it('a window is reserved by its stated size, and shows in the metrics', async () => {
  const { url, service, call } = await startService();
  for (const log of [10, 16, 17, 18, 24]) {
    const upload = await startUpload(url, '/compress?from=br', brotli(text, log), 100);
    await expect.poll(() => service.windows.usedBytes).toBe(2 ** log + 2 * MIB);
    expect(String((await call('get', '/metrics')).body)).toContain(`huffd_window_bytes ${2 ** log + 2 * MIB}`);
    await upload.finish();
    await expectIdle(service);
  }
});

it('a request waits for room, and that is not idleness', async () => {
  const { url, service } = await startService({ windowMemory: '16MiB', idleTimeout: 1 });
  const holder = await stall(url);
  await expect.poll(() => service.windows.usedBytes).toBe(16 * MIB);
  const waiter = exchange(`${url}/compress?from=br`, packed);
  for (let at = 100; at < 110; at++) await sleep(200).then(() => holder.send(packed.subarray(at, at + 1)));
  expect([service.transfers, service.windows.usedBytes]).toEqual([2, 16 * MIB]);
  holder.socket.resetAndDestroy();
  expect(decompressSync((await waiter).body)).toBeBytes(text);
  await expectIdle(service);
});

it('one that leaves while it waits holds nobody up', async () => {
  const { url, service } = await startService({ windowMemory: '20MiB' });
  const [holder, leaver] = [await stall(url), await stall(url)];
  await sleep(400);
  const small = exchange(`${url}/compress?from=br`, brotli(text, 10).subarray(0, 9));
  leaver.socket.resetAndDestroy();
  await holder.finish();
  expectProblem(await small, 422, 'truncated_input');
  await expectIdle(service);
});

it('a window that can never fit is refused, with the setting', async () => {
  const { url, service } = await startService({ windowMemory: '24MiB' });
  const response = await exchange(`${url}/compress?from=br`, brotli(packed), { 'content-encoding': 'br' });
  expectProblem(response, 422, 'unsupported_version', /32 MiB.*HUFFD_WINDOW_MEMORY/);
  await expectIdle(service);
});

it.each(['32MiB', '160MiB'])('requests that need two windows each do not deadlock in %s', async (windowMemory) => {
  const { url, service } = await startService({ windowMemory });
  const body = brotli(packed);
  const head = requestHead('/compress?from=br', { 'Content-Encoding': 'br', 'Content-Length': body.length });
  const clients = await Promise.all(Array.from({ length: 12 }, () => openSocket(url)));
  // Each has asked for its first window before any can ask for its second.
  for (const { send } of clients) await send(Buffer.concat([Buffer.from(head), body.subarray(0, 4)]));
  await sleep(200);
  for (const { send } of clients) await send(body.subarray(4));
  for (const { receive } of clients) expect(decompressSync((await receive()).body)).toBeBytes(text);
  await expectIdle(service);
});

it('a pipelined request takes no window that the one before it needs', async () => {
  const { url, service } = await startService({ windowMemory: '16MiB' });
  // The first expands so far that it is decoded again, and the second cannot let go before its turn.
  const [zeros, client] = [brotli(Buffer.alloc(8 * MIB)), await openSocket(url)];
  const requestFor = (query, body) => [
    requestHead(`/decompress?format=br${query}`, { 'Content-Length': body.length }),
    body,
  ];
  const requests = [...requestFor('', zeros), ...requestFor('&stream=true', packed)];
  await client.send(Buffer.concat(requests.map((part) => Buffer.from(part))));
  expect((await client.receive()).body.subarray(0, 8 * MIB)).toBeBytes(Buffer.alloc(8 * MIB));
  client.socket.resume();
  await expectIdle(service);
});

describe.runIf(HAS_ZSTD)('zstd', () => {
  it('may have a window of 128 MiB as a file, and of 8 MiB as a Content-Encoding', async () => {
    const { url, service } = await startService();
    const growing = Buffer.concat([10, 27, 20].map((log) => frameWithWindow(log)));
    expect((await exchange(`${url}/decompress`, growing)).body).toBeBytes('hihihi');
    const encoded = { 'content-encoding': 'zstd' };
    expect((await exchange(`${url}/compress`, frameWithWindow(23), encoded)).body).toBeBytes(compressSync('hi'));
    expectProblem(
      await exchange(`${url}/compress`, frameWithWindow(23, 1), encoded),
      422,
      'unsupported_version',
      /8 MiB/,
    );
    expect((await exchange(`${url}/compress?from=auto`, brotli(growing), { 'content-encoding': 'br' })).status).toBe(
      200,
    );
    await expectIdle(service);
  });

  it('gives its window back however it ends', { tags: 'sweep' }, async () => {
    const { url } = await startProcess({ HUFFD_MAX_SIZE: '200MiB' });
    const metric = async (name) =>
      Number(new RegExp(`^${name} (.*)`, 'm').exec(await (await fetch(`${url}/metrics`)).text())[1]);
    const whole = zerosInZstd(27, 140 * MIB);
    const damaged = Buffer.concat([whole.subarray(0, -4), Buffer.of(0xff, 0, 0, ...Array(31).fill(0))]);
    for (const [body, status] of [
      [whole, 200],
      [damaged, 422],
      [zerosInZstd(27, 300 * MIB), 413],
    ]) {
      for (let turn = 0; turn < 3; turn++)
        expect((await exchange(`${url}/compress?from=zstd&level=fast`, body)).status).toBe(status);
    }
    await expect.poll(() => metric('huffd_window_bytes')).toBe(0);
    expect(await metric('process_resident_memory_bytes')).toBeLessThan(400 * MIB);
  });
});
