import { buffer } from 'node:stream/consumers';
import { setTimeout as sleep } from 'node:timers/promises';
import { brotliCompressSync, constants, gzipSync } from 'node:zlib';
import { describe, expect, it, vi } from 'vitest';
import { compressSync, decompressSync } from '../../../src/index.js';
import { longText, MIB, noise } from '../../support/inputs.js';
import { exchange, expectIdle, expectProblem, openSocket, requestHead, startService } from '../../support/service.js';

/** A service whose workers take no job until they are let. */
async function startStuckService(settings) {
  const started = await startService(settings);
  const { pool } = started.service;
  const submit = pool.submit.bind(pool);
  let letGo;
  const held = new Promise((resolve) => {
    letGo = resolve;
  });
  pool.submit = (job, owner) => {
    const ticket = owner.unlessEnded(held).then(() => submit(job, owner));
    return {
      taken: ticket.then(
        ({ taken }) => taken,
        () => {},
      ),
      result: ticket.then(({ result }) => result),
    };
  };
  return { ...started, letGo };
}

async function send(url, path, body) {
  const client = await openSocket(url);
  await client.send(Buffer.concat([Buffer.from(requestHead(path, { 'Content-Length': body.length })), body]));
  return client.socket;
}

const text = longText(100_000);

describe('a client that closes normally stops its work', () => {
  it.each([
    ['after a short upload', '/compress?level=best', text],
    ['with megabytes of a compressed upload unread', '/compress?level=best&from=gzip', gzipSync(noise(12 * MIB))],
  ])('%s', async (_, path, body) => {
    const { url, service, logs } = await startStuckService();
    const socket = await send(url, path, body);
    await expect.poll(() => service.pool.undeliveredJobs).toBeGreaterThan(0);
    socket.destroy();
    await expectIdle(service);
    expect(logs.at(-1).status).toBe(499);
  });

  it('though it half-closed long before', async () => {
    const { url, service } = await startStuckService();
    const socket = (await send(url, '/compress?level=best', text)).end().resume();
    await expect.poll(() => socket.bytesRead).toBeGreaterThan(0);
    expect(service.transfers).toBe(1);
    socket.destroy();
    await expectIdle(service);
  });
});

it('a client that has only half-closed gets its response, after an interim one', async () => {
  const { url, letGo } = await startStuckService();
  const socket = (await send(url, '/compress?level=best', text)).end();
  const reading = buffer(socket);
  await expect.poll(() => socket.bytesRead).toBeGreaterThan(0);
  letGo();
  const [bytes, packed] = [await reading, compressSync(text, { level: 'best' })];
  expect(String(bytes)).toMatch(/^(HTTP\/1.1 100 Continue\r\n\r\n)+HTTP\/1.1 200 /);
  expect(bytes.subarray(-packed.length)).toBeBytes(packed);
});

it('a client that has not closed hears nothing before its response', async () => {
  const { url } = await startStuckService();
  const socket = (await send(url, '/compress?level=best', text)).resume();
  await sleep(2000);
  expect(socket.bytesRead).toBe(0);
});

it.each([
  ['16GiB', 8 * MIB],
  ['12MiB', 2 * MIB],
])('what is read while the codec is slow comes out in order, with a spool of %s', async (spoolMaxSize, waiting) => {
  const { url, service, letGo } = await startStuckService({ spoolMaxSize });
  const bytes = noise(11 * MIB);
  const response = exchange(`${url}/compress?level=compact`, gzipSync(bytes), { 'content-encoding': 'gzip' });
  await expect.poll(() => service.spools.usedBytes).toBeGreaterThan(waiting);
  letGo();
  expect(decompressSync((await response).body)).toBeBytes(bytes);
  await expectIdle(service);
});

it.each([
  ['gzip', gzipSync('')],
  ['huff', compressSync('')],
])('endless empty frames of %s within a Content-Encoding are refused early', async (from, frame) => {
  const { url, service } = await startService();
  const frames = Buffer.alloc(frame.length * 2_000_000, frame);
  const body = brotliCompressSync(frames, { params: { [constants.BROTLI_PARAM_QUALITY]: 2 } });
  const submit = vi.spyOn(service.pool, 'submit');
  expectProblem(
    await exchange(`${url}/compress?from=${from}`, body, { 'content-encoding': 'br' }),
    413,
    'too_large',
    /128 times/,
  );
  expect(submit.mock.calls.reduce((sum, [job]) => sum + job.input.length, 0)).toBeLessThan(frames.length / 2);
  await expectIdle(service);
});

it('a plain file that a Content-Encoding has shrunk a thousandfold is no nested data', async () => {
  const { url } = await startService();
  const { body } = await exchange(`${url}/compress?from=auto`, gzipSync(Buffer.alloc(8 * MIB, 'a')), {
    'content-encoding': 'gzip',
  });
  expect(decompressSync(body).length).toBe(8 * MIB);
});
