import { existsSync, readdirSync, readlinkSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { describe, expect, it } from 'vitest';
import { compressSync } from '../../../src/index.js';
import { FORM_TYPE, formBody } from '../../support/forge.js';
import { cutInto, KIB, longText, MIB, noise } from '../../support/inputs.js';
import {
  expectIdle,
  expectProblem,
  openSocket,
  requestHead,
  startService,
  startUpload,
} from '../../support/service.js';
import { scratchFolder, startProcess } from '../../support/system.js';

const IS_LINUX = existsSync('/proc/self/fd');
const zeros = (size) => compressSync(Buffer.alloc(size));
const sendAll = (url, path, body) => startUpload(url, path, body, body.length);

function openFilesIn(folder) {
  const target = (fd) => {
    try {
      return readlinkSync(`/proc/self/fd/${fd}`);
    } catch {
      return '';
    }
  };
  return readdirSync('/proc/self/fd').filter((fd) => target(fd).startsWith(folder)).length;
}

describe('the idle timeout', () => {
  it('cuts a stalled upload, raw or multipart, and stalled headers, with a 408', async () => {
    const { url, service } = await startService({ idleTimeout: 0.3 });
    const form = await openSocket(url);
    await form.send(requestHead('/compress', { 'Content-Type': FORM_TYPE, 'Content-Length': 999 }));
    const raw = await startUpload(url, '/compress', noise(MIB), 5000);
    const headless = await openSocket(url);
    await headless.send('POST /compress HTTP/1.1\r\n');
    for (const client of [raw, form])
      expectProblem(await client.receive(), 408, 'request_timeout', /HUFFD_IDLE_TIMEOUT/);
    expectProblem(await headless.receive(), 408, 'request_timeout');
    await expectIdle(service);
  });

  it.each(['/decompress', '/decompress?stream=true'])('cuts a stalled download from %s', async (path) => {
    const { url, service, logs } = await startService({ idleTimeout: 0.3 });
    await sendAll(url, path, zeros(48 * MIB));
    await expect.poll(() => logs.at(-1).code).toBe('request_timeout');
    await expectIdle(service);
  });

  it('spares an upload that keeps moving, and no other timer limits it', async () => {
    const { url, app } = await startService({ idleTimeout: 0.8 });
    const bytes = noise(50);
    const client = await startUpload(url, '/compress', bytes, 0);
    for (const byte of cutInto(bytes, [1])) await sleep(50).then(() => client.send(byte));
    expect((await client.receive()).body).toBeBytes(compressSync(bytes));
    expect(app.server.requestTimeout).toBe(0);
  });

  it.runIf(IS_LINUX)(
    'spares a download that moves more slowly than the socket’s buffer turns over',
    { tags: 'sweep' },
    async () => {
      const { url } = await startService({ idleTimeout: 1 });
      const client = await sendAll(url, '/decompress', zeros(16 * MIB));
      let slowBytes = 2 * MIB;
      const response = await client.receive(({ length }) => {
        slowBytes -= length;
        return slowBytes > 0 && sleep((100 * length) / (64 * KIB));
      });
      expect(response.body.length).toBe(16 * MIB);
    },
  );

  it('does not count time spent coding on the calling thread', async () => {
    const { post } = await startService({ idleTimeout: 0.3, workers: 0 });
    const block = compressSync(Buffer.alloc(MIB, 'ab'), { level: 'best' });
    const response = await post('/inspect', Buffer.concat(Array(150).fill(block)));
    expect(JSON.parse(response.body).container).toMatchObject({ intact: true, blocks: 150 });
  });

  it('does not count time spent waiting for a worker', { tags: 'sweep' }, async () => {
    const { post } = await startService({ idleTimeout: 0.5, workers: 1 });
    const responses = await Promise.all(Array.from({ length: 16 }, () => post('/compress?level=best', longText(MIB))));
    expect(new Set(responses.map(({ status }) => status))).toEqual(new Set([200]));
  });
});

describe.runIf(IS_LINUX)('a client that drops leaves nothing behind', { tags: 'sweep' }, () => {
  const text = longText(12 * MIB);
  const form = formBody(['name="f"; filename="a"', text]);
  const bomb = zeros(100 * MIB);
  const large = compressSync(longText(72 * MIB));

  const STAGES = {
    'before its body': (url) => startUpload(url, '/compress', text, 0),
    'in mid-upload': (url) => startUpload(url, '/compress', text, 6 * MIB),
    'in mid-inspection': (url) => startUpload(url, '/inspect', compressSync(text), 3 * MIB),
    'between the passes of classic': (url) => startUpload(url, '/compress?format=classic', text, 6 * MIB),
    'with jobs queued': (url) => startUpload(url, '/compress?level=best', text, 3 * MIB),
    'with its result on disk': (url) => startUpload(url, '/decompress', large, large.length - 1),
    'in mid-download': (url) => sendAll(url, '/decompress', large),
    'while its upload is decoded again': (url) => sendAll(url, '/decompress', bomb),
    'in mid-stream': (url) => sendAll(url, '/decompress?stream=true', bomb),
    'in mid-form': async (url) => {
      const client = await openSocket(url);
      await client.send(requestHead('/compress', { 'Content-Type': FORM_TYPE, 'Content-Length': form.length }));
      await client.send(form.subarray(0, 6 * MIB));
      return client;
    },
    'with requests pipelined': async (url) => {
      const client = await openSocket(url);
      const one = Buffer.concat([Buffer.from(requestHead('/decompress', { 'Content-Length': bomb.length })), bomb]);
      await client.send(Buffer.concat([one, one, one]));
      return client;
    },
  };

  it.each(Object.entries(STAGES))('%s', async (_, start) => {
    const spoolDir = scratchFolder();
    const { url, service, post, logs } = await startService({ spoolDir, workers: 1 });
    for (const delay of [0, 300]) {
      const { socket } = await start(url);
      await sleep(delay);
      socket.resetAndDestroy();
      await sleep(20);
      await expectIdle(service);
      await expect.poll(() => openFilesIn(spoolDir)).toBe(0);
    }
    expect(readdirSync(spoolDir)).toEqual([]);
    expect(logs.filter(({ level }) => level > 30)).toEqual([]);
    expect((await post('/compress', text)).body).toBeBytes(compressSync(text));
  });

  it('and its spool file has no name even while it is in use', async () => {
    const spoolDir = scratchFolder();
    const { url, service } = await startService({ spoolDir });
    await sendAll(url, '/compress', Buffer.alloc(70 * MIB, noise(MIB)));
    await expect.poll(() => service.spools.usedBytes).toBeGreaterThan(70 * MIB);
    expect([openFilesIn(spoolDir), readdirSync(spoolDir)]).toEqual([1, []]);
  });
});

it('a reset stops a transfer that is neither reading nor writing', async () => {
  const { url, service } = await startService();
  service.pool.submit = () => ({ taken: new Promise(() => {}), result: new Promise(() => {}) });
  const client = await startUpload(url, '/compress?level=best', longText(8 * MIB), 0);
  client.socket.write(longText(8 * MIB));
  await expect.poll(() => service.pool.undeliveredJobs).toBe(1);
  await sleep(100);
  client.socket.resetAndDestroy();
  await expect.poll(() => service.transfers, { timeout: 10_000 }).toBe(0);
});

describe('the workers', () => {
  it('answer 500 for the request whose worker died, and go on', async () => {
    const { post, service, logs } = await startService({ workers: 1 });
    const doomed = post('/compress?level=best', longText(8 * MIB)).then((response) => response);
    await expect.poll(() => service.pool.workers.length, { interval: 1 }).toBe(1);
    await service.pool.workers[0].terminate();
    expectProblem(await doomed, 500, 'internal');
    expect((await post('/compress', longText(4 * MIB))).body).toBeBytes(compressSync(longText(4 * MIB)));
    expect(logs.filter(({ level }) => level === 50)).toHaveLength(1);
    await expectIdle(service);
  });

  it('serve smaller requests while a huge one is under way', { tags: 'sweep' }, async () => {
    const { post, service } = await startService({ workers: 1 });
    const finished = [];
    const send = (name, size) =>
      post('/compress?level=best', longText(size)).then(({ status }) => finished.push([name, status]));
    const huge = send('huge', 24 * MIB);
    await expect.poll(() => service.pool.queueLength, { interval: 1 }).toBeGreaterThan(0);
    await send('tiny', 100);
    await send('medium', 2 * MIB);
    await huge;
    expect(finished).toEqual([
      ['tiny', 200],
      ['medium', 200],
      ['huge', 200],
    ]);
  });
});

describe('SIGTERM', () => {
  const bytes = longText(4 * MIB);
  const statusOf = async (url, init) => (await fetch(url, init)).status;

  async function terminateInMidUpload(env) {
    const server = await startProcess(env);
    const upload = await startUpload(server.url, '/compress', bytes, MIB);
    await expect
      .poll(async () => (await fetch(`${server.url}/metrics`)).text())
      .toMatch(/^huffd_transfers_in_flight 1$/m);
    server.child.kill('SIGTERM');
    await expect.poll(() => statusOf(`${server.url}/ready`)).toBe(503);
    return { ...server, upload };
  }

  it('turns /ready to 503, refuses new transfers, finishes the others and exits 0', async () => {
    const { url, upload, exited } = await terminateInMidUpload();
    expect(await statusOf(`${url}/health`)).toBe(200);
    expect(await statusOf(`${url}/compress`, { method: 'POST', body: 'x' })).toBe(503);
    expect((await upload.finish()).body).toBeBytes(compressSync(bytes));
    expect(await exited).toBe(0);
  });

  it('still takes transfers during the delay', async () => {
    const { url } = await terminateInMidUpload({ HUFFD_SHUTDOWN_DELAY: '60' });
    expect(await statusOf(`${url}/compress`, { method: 'POST', body: 'x' })).toBe(200);
  });

  it('cuts what is left after the grace time', async () => {
    const { exited, lines } = await terminateInMidUpload({ HUFFD_SHUTDOWN_GRACE: '1' });
    expect(await exited).toBe(0);
    expect(lines.join('\n')).toMatch(/"transfers":1.*end of the grace time/);
  });
});
