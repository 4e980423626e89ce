import { gzipSync } from 'node:zlib';
import { describe, expect, it } from 'vitest';
import { buildApp } from '../../../src/http/index.js';
import { compressSync } from '../../../src/index.js';
import { FORM_TYPE, formBody } from '../../support/forge.js';
import { ALL_OPTIONS, longText, MIB, noise } from '../../support/inputs.js';
import {
  expectIdle,
  expectProblem,
  openSocket,
  requestHead,
  startService,
  startUpload,
} from '../../support/service.js';
import { BIN, startProcess } from '../../support/system.js';

const LIMIT = { maxSize: '1MiB' };
const expectTooLarge = (response) => expectProblem(response, 413, 'too_large', /1 MiB.*HUFFD_MAX_SIZE/);
const asForm = (bytes) => formBody(['name="f"; filename="a"', bytes]);
const chunked = (bytes) =>
  Buffer.concat([`${bytes.length.toString(16)}\r\n`, bytes, '\r\n0\r\n\r\n'].map((part) => Buffer.from(part)));

describe('past HUFFD_MAX_SIZE', () => {
  const large = longText(24 * MIB);

  it.each([
    ['raw', { 'Content-Length': large.length }, large],
    ['raw, closing', { 'Content-Length': large.length, Connection: 'close' }, large],
    ['chunked', { 'Transfer-Encoding': 'chunked' }, chunked(large)],
    ['multipart', { 'Content-Type': FORM_TYPE, 'Content-Length': asForm(large).length }, asForm(large)],
    ['chunked multipart', { 'Content-Type': FORM_TYPE, 'Transfer-Encoding': 'chunked' }, chunked(asForm(large))],
  ])('a %s upload can finish sending and then read its 413, twice', async (_, headers, body) => {
    const { url, service } = await startService(LIMIT);
    for (const route of ['/compress', '/compress', '/inspect']) {
      const client = await openSocket(url);
      await client.send(requestHead(route, headers));
      await client.send(body);
      expectTooLarge(await client.receive());
    }
    await expectIdle(service);
  });

  it('fetch hears the 413, twice', async () => {
    const { url } = await startService(LIMIT);
    for (const body of [large, large, new Blob([large]).stream(), new Blob([large]).stream()]) {
      const response = await fetch(`${url}/compress`, { method: 'POST', body, duplex: 'half' });
      expect((await response.json()).code).toBe('too_large');
    }
  });

  it('a declared length is refused before the upload is invited', async () => {
    const { url } = await startService(LIMIT);
    const firstAnswer = async (size) => {
      const client = await openSocket(url);
      await client.send(requestHead('/compress', { 'Content-Length': size, Expect: '100-continue' }));
      return client.receive();
    };
    expectTooLarge(await firstAnswer(MIB + 1));
    expect((await firstAnswer(MIB)).status).toBe(100);
  });

  it.each([
    ['huff', compressSync(Buffer.alloc(8 * MIB))],
    ['gzip', gzipSync(Buffer.alloc(8 * MIB))],
    ['classic', compressSync(Buffer.alloc(8 * MIB), { format: 'classic' })],
  ])('a %s file that expands too far is refused before its upload ends', async (_, bomb) => {
    const { url } = await startService(LIMIT);
    expectTooLarge(await (await startUpload(url, '/decompress', bomb, bomb.length - 1)).receive());
  });

  it('endless empty files are refused too', async () => {
    const client = await openSocket((await startService(LIMIT)).url);
    await client.send(requestHead('/decompress', { 'Transfer-Encoding': 'chunked' }));
    await client.send(chunked(Buffer.alloc(2_000_000, compressSync(''))));
    expectTooLarge(await client.receive());
  });

  it.each(ALL_OPTIONS)(
    'random bytes exactly at the limit go both ways with %j, and one more does not',
    { tags: 'sweep' },
    async (options) => {
      const { post } = await startService(LIMIT);
      const path = `/compress?${new URLSearchParams(options)}`;
      const packed = await post(path, asForm(noise(MIB)), FORM_TYPE);
      expect((await post('/decompress', packed.body)).body).toBeBytes(noise(MIB));
      expectTooLarge(await post(path, asForm(noise(MIB + 1)), FORM_TYPE));
    },
  );
});

it('a transfer past HUFFD_MAX_REQUESTS gets busy at once, while probes go on', async () => {
  const { url, call, post, service } = await startService({ maxRequests: 2 });
  const uploads = [await startUpload(url, '/compress', noise(9), 1), await startUpload(url, '/inspect', noise(9), 1)];
  await expect.poll(() => service.transfers).toBe(2);

  const refusal = await (await startUpload(url, '/compress', noise(MIB), 1)).receive();
  expectProblem(refusal, 503, 'busy', /HUFFD_MAX_REQUESTS/);
  expect(refusal.headers['retry-after']).toBe('1');
  expect((await call('get', '/ready')).status).toBe(200);

  expect((await uploads[0].finish()).status).toBe(200);
  expect((await post('/compress', 'x')).status).toBe(200);
});

describe('the spool', () => {
  it.each(['huff', 'classic'])('gives no_space when %s fills it, and the next request works', async (format) => {
    const { post, service } = await startService({ spoolMaxSize: '2MiB' });
    expectProblem(await post(`/compress?format=${format}`, noise(3 * MIB)), 507, 'no_space', /HUFFD_SPOOL_MAX_SIZE/);
    await expectIdle(service);
    expect((await post(`/compress?format=${format}`, noise(MIB / 2))).status).toBe(200);
  });

  it('gives no_space when its disk takes no more, and the next request works', { tags: 'sweep' }, async () => {
    const { url } = await startProcess({}, ['sh', '-c', 'ulimit -f 3000; exec "$0" "$1" serve', process.execPath, BIN]);
    const fill = (size) => fetch(`${url}/compress`, { method: 'POST', body: Buffer.alloc(size, noise(MIB)) });
    expect(await (await fill(80 * MIB)).json()).toMatchObject({
      status: 507,
      code: 'no_space',
      detail: expect.stringMatching(/disk/),
    });
    expect((await (await fill(37 * MIB)).arrayBuffer()).byteLength).toBeGreaterThan(37 * MIB);
  });

  it('stops the start if its folder cannot be written', async () => {
    await expect(buildApp({ spoolDir: `${BIN}/spool` }).ready()).rejects.toThrow(/not writable.*HUFFD_SPOOL_DIR/);
  });
});

describe('a digest after very many other fields', () => {
  const others = (count) => 'x: y\r\n'.repeat(count);
  const WRONG = 'Content-MD5: 00000000000000000000000000000000\r\n';
  const START = 'POST /compress HTTP/1.1\r\nHost: localhost\r\nTrailer: Content-MD5\r\nTransfer-Encoding: chunked\r\n';

  it.each([900, 996, 997, 1000, 1100, 2100])('is never ignored after %i', async (count) => {
    const { url } = await startService();
    const fields = others(count) + WRONG;
    for (const request of [`${START}${fields}\r\n1\r\na\r\n0\r\n\r\n`, `${START}\r\n1\r\na\r\n0\r\n${fields}\r\n`]) {
      const client = await openSocket(url);
      await client.send(request);
      const { status, body } = await client.receive();
      expect([status, String(body)]).toEqual([400, expect.stringMatching(count < 990 ? /digest_mismatch/ : /"code"/)]);
    }
  });
});
