// One client's bytes never reach another. Each client sends only its own mark, and all that it receives is searched.

import { setTimeout as sleep } from 'node:timers/promises';
import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { leaseBatch, leasePage } from '../../../src/engine/leases.js';
import { compressSync } from '../../../src/index.js';
import { KIB, MIB } from '../../support/inputs.js';
import { exchange, openSocket, requestHead, startService } from '../../support/service.js';
import { FREED_MARKER } from '../../support/tripwires.mjs';
import { HOSTS } from './hosts.js';
import { wiretap } from './wiretap.js';

setFlagsFromString('--expose-gc');
const collectGarbage = runInNewContext('gc');

const IDLE_SECONDS = 0.3;
const WRONG_DIGEST = { 'Content-MD5': '0'.repeat(32) };
/** More than a socket's buffers hold, so that a response of this size stalls. */
const LARGE = 12 * MIB;

const markOf = (client) => `<mark-${client}>`;
const bodies = new Map();

/** At `fast` the result waits in the spool. At `balanced` it expands so far that it is decoded while it is sent. */
function bodyOf(client, size, level = 'fast') {
  const key = [client, size, level].join();
  if (!bodies.has(key)) bodies.set(key, compressSync(Buffer.alloc(size, markOf(client)), { level }));
  return bodies.get(key);
}

function expectOnlyOwnBytes(tap, client) {
  const text = tap.received().toString('latin1');
  expect(text.match(new RegExp(`${FREED_MARKER}|<mark-(?!${client}).>`))?.[0]).toBeUndefined();
  return text;
}

/** A well-behaved client, whose requests take whatever memory has been released. */
async function bystander(host, client, sizes) {
  const tap = await wiretap(host);
  for (const size of sizes) {
    for (const path of ['/decompress', '/decompress?stream=true']) tap.send(path, {}, bodyOf(client, size))();
  }
  // On a busy machine, the short idle timeout may close its connection first.
  await expect
    .poll(() => tap.read(50).then(() => tap.isClosed() || tap.received().includes(markOf(client))))
    .toBe(true);
  expectOnlyOwnBytes(tap, client);
}

it('a pipelined response that fails late holds nothing of a later client', async () => {
  const host = await HOSTS['huffd serve'](60);
  const tap = await wiretap(host);
  tap.send('/decompress', {}, bodyOf('A', 32 * MIB))();
  const finish = tap.send('/decompress?stream=true', WRONG_DIGEST, bodyOf('A', 100_000));
  await sleep(700).then(finish);
  await sleep(100);
  await bystander(host, 'B', [100_000, 100_000, 100_000]);
  await expect.poll(() => tap.read(300).then(() => tap.received().length)).toBeGreaterThan(32 * MIB);
  expect(expectOnlyOwnBytes(tap, 'A')).toContain('digest_mismatch');
});

it('an HTTP/2 stream that is reset in mid-write holds nothing of a later client', async () => {
  const host = await HOSTS['the plugin over HTTP/2'](IDLE_SECONDS);
  const tap = await wiretap(host);
  tap.send('/decompress?stream=true', {}, bodyOf('A', 32 * MIB, 'balanced'))();
  await tap.read(0);
  await sleep(4000 * IDLE_SECONDS);
  for (let round = 0; round < 3; round++) await sleep(20).then(collectGarbage);
  await bystander(host, 'B', [LARGE, LARGE]);
  await tap.read(300);
  expect(expectOnlyOwnBytes(tap, 'A')).toContain(markOf('A'));
});

it('a pipelined request does not time out while the one before it is being coded', async () => {
  const { url, service, logs } = await startService({ idleTimeout: 0.2, workers: 1 });
  const submit = service.pool.submit.bind(service.pool);
  service.pool.submit = (...job) => {
    const { taken, result } = submit(...job);
    return { taken, result: result.then((done) => sleep(1000, done)) };
  };
  const client = await openSocket(url);
  const slow = Buffer.alloc(MIB, 'slow');
  await client.send(requestHead('/compress?level=best', { 'Content-Length': slow.length }) + slow);
  await client.send(`${requestHead('/compress', { 'Content-Length': 4, Connection: 'close' })}DATA`);
  const responses = Buffer.concat(await client.socket.toArray());
  expect(responses.toString('latin1').match(/HTTP\/1\.1 \d+/g)).toEqual(['HTTP/1.1 200', 'HTTP/1.1 200']);
  expect(responses.subarray(-compressSync('DATA').length)).toBeBytes(compressSync('DATA'));
  await expect.poll(() => logs.flatMap(({ status }) => status ?? [])).toEqual([200, 200]);
});

it('a pipelined request is dropped once a response before it, that is no transfer, has stalled', async () => {
  const { url, service } = await startService({ idleTimeout: 0.2 });
  const client = await openSocket(url);
  const download = 'GET /assets/swagger-ui-bundle.js HTTP/1.1\r\nHost: a\r\n\r\n';
  await client.send(`${download.repeat(12)}${requestHead('/compress', { 'Content-Length': 4 })}DATA`);
  await expect.poll(() => service.transfers, { interval: 5 }).toBe(1);
  await expect.poll(() => service.transfers).toBe(0);
  expect((await exchange(`${url}/compress`, 'DATA')).status).toBe(200);
});

it('a response that was sent whole gives its page and its batch back', async () => {
  const { url } = await startService();
  const nextLeased = () =>
    [leasePage(), leaseBatch()].map((lease) => {
      lease.release();
      return lease.memory;
    });
  const [page, batch] = nextLeased();
  expect((await exchange(`${url}/compress`, Buffer.alloc(600 * KIB, 'ab'))).status).toBe(200);
  await expect.poll(() => nextLeased()[0] === page && nextLeased()[1] === batch).toBe(true);
});

const request = fc.record({
  path: fc.constantFrom('/decompress', '/decompress?stream=true'),
  size: fc.constantFrom(4 * KIB, 100_000, 100_000, 700 * KIB),
  level: fc.constantFrom('fast', 'balanced'),
  headers: fc.constantFrom({}, WRONG_DIGEST),
  lastChunkDelayMs: fc.constantFrom(0, 60, 60),
});

/** What a client does on one connection. Its first response is large, and the others queue behind that. */
const script = fc.record({
  first: request,
  pipelined: fc.array(request, { minLength: 1, maxLength: 3 }),
  stallMs: fc.constantFrom(100, 200, 900),
  resets: fc.constantFrom(false, false, false, true),
});

async function play(host, client, { first, pipelined, stallMs, resets }) {
  const tap = await wiretap(host);
  for (const { path, size, level, headers, lastChunkDelayMs } of [{ ...first, size: LARGE }, ...pipelined]) {
    const finish = tap.send(path, size === LARGE ? {} : headers, bodyOf(client, size, level));
    await sleep(lastChunkDelayMs).then(finish);
  }
  await sleep(stallMs);
  if (resets) tap.reset();
  await tap.read(200);
  return tap;
}

it.each(Object.keys(HOSTS).map((name, seed) => [name, seed]))(
  'no client of %s receives another’s bytes or freed memory, whatever the others do',
  { tags: 'sweep' },
  async (name, seed) => {
    const host = await HOSTS[name](IDLE_SECONDS);
    const clients = [...'ABCDEF'];
    const round = (number) => {
      const scripts = fc.sample(script, { numRuns: clients.length, seed: 10 * seed + number });
      return Promise.all(clients.map((client, index) => play(host, client, scripts[index])));
    };
    let taps;
    const traffic = async () => {
      while (!taps) await bystander(host, 'Z', [100_000, MIB]);
    };
    await Promise.all([round(1).then((played) => (taps = played)), traffic()]);
    const [cutByShutdown] = await Promise.all([round(2), sleep(400).then(host.shutDown)]);

    const texts = [...taps, ...cutByShutdown].map((tap, index) =>
      expectOnlyOwnBytes(tap, clients[index % clients.length]),
    );
    expect(texts.some((text) => text.includes('<mark-'))).toBe(true);
  },
);
