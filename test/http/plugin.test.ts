import { createHash } from 'node:crypto';
import { once } from 'node:events';
import { connect, constants } from 'node:http2';
import { PassThrough, Readable } from 'node:stream';
import { createGunzip, gzipSync } from 'node:zlib';
import multipart from '@fastify/multipart';
import Fastify from 'fastify';
import { expect, it, onTestFinished } from 'vitest';
import { buildApp, huffdRoutes } from '../../src/http/index.js';
import { compressSync } from '../../src/index.js';
import { FORM_TYPE, formBody } from '../support/forge.js';
import { flipped, KIB, longText, MIB } from '../support/inputs.js';

const text = longText(3 * MIB);
const form = formBody(['name="f"; filename="a"', text]);

function hostApp(options) {
  const app = Fastify(options);
  onTestFinished(() => app.close());
  app.post('/own', ({ body }) => ({ keys: Object.keys(body) }));
  const post = (url, payload, type = 'application/json') =>
    app.inject({ method: 'POST', url, payload, headers: { 'content-type': type } });
  return { app, post };
}

it('mounts under a prefix and leaves the host’s parsers and errors alone', async () => {
  const { app, post } = hostApp();
  app.register(huffdRoutes, { prefix: '/zip', maxSize: '4MiB', maxRequests: 1 });

  expect((await post('/zip/compress', '{"a":1}')).rawPayload).toBeBytes(compressSync('{"a":1}'));
  expect((await post('/zip/compress', form, FORM_TYPE)).rawPayload).toBeBytes(compressSync(text));
  expect((await post('/zip/compress', longText(5 * MIB))).json().code).toBe('too_large');
  expect((await post('/own', '{"a":1}')).json()).toEqual({ keys: ['a'] });
  expect((await post('/own', '{')).json().code).toBe('FST_ERR_CTP_INVALID_JSON_BODY');
  expect((await post('/own', form, FORM_TYPE)).statusCode).toBe(415);
});

it('works beside the host’s own multipart plugin, whatever its limits', async () => {
  const { app, post } = hostApp();
  app.register(multipart, { attachFieldsToBody: true, limits: { fileSize: 10, files: 1 } });
  app.register(huffdRoutes);
  expect((await post('/compress', form, FORM_TYPE)).rawPayload).toBeBytes(compressSync(text));
  expect((await post('/own', formBody(['name="a"', '1']), FORM_TYPE)).json()).toEqual({ keys: ['a'] });
});

it.each([
  ['has read', (raw) => raw.toArray()],
  ['has begun to read', (raw) => once(raw, 'readable').then(() => raw.read(1))],
  ['has turned into text', async (raw) => raw.setEncoding('utf8')],
])('fails rather than compress a body that the host %s', async (_, meddle) => {
  const { app } = hostApp();
  app.addHook('onRequest', ({ raw }) => meddle(raw).then(() => {}));
  app.register(huffdRoutes);
  const url = `${await app.listen({ host: '127.0.0.1', port: 0 })}/compress`;
  for (const body of ['eaten', new Blob(['eaten']).stream()]) {
    expect((await (await fetch(url, { method: 'POST', body, duplex: 'half' })).json()).code).toBe('internal');
  }
});

it('is subject to the host’s hooks', async () => {
  const { app } = hostApp();
  app.addHook('onRequest', async ({ headers }) => {
    if (!headers.cookie) throw Object.assign(new Error('Log in first'), { statusCode: 403 });
  });
  app.addHook('onSend', async (_request, reply) => {
    reply.header('x-host', 'seen');
  });
  app.register(huffdRoutes);
  const url = `${await app.listen({ host: '127.0.0.1', port: 0 })}/compress`;

  expect(await (await fetch(url, { method: 'POST' })).json()).toMatchObject({
    statusCode: 403,
    message: 'Log in first',
  });
  const response = await fetch(url, { method: 'POST', body: text, headers: { cookie: 'a=1' } });
  expect(response.headers.get('x-host')).toBe('seen');
  expect(await response.arrayBuffer()).toBeBytes(compressSync(text));
});

it('gives a hook a response of under 512 KiB as one buffer, even one that is decoded while it is sent', async () => {
  const [app, payloads] = [Fastify(), []];
  onTestFinished(() => app.close());
  app.addHook('onSend', async (_request, _reply, payload) => void payloads.push(payload));
  app.register(huffdRoutes, { spoolMaxSize: '100KiB' });
  const original = Buffer.alloc(500 * KIB, 'whole');
  await app.inject({
    method: 'POST',
    url: '/decompress',
    body: Buffer.from(compressSync(original, { level: 'balanced' })),
  });
  expect(payloads.map(Buffer.isBuffer)).toEqual([true]);
  expect(payloads[0]).toBeBytes(original);
});

it.each([
  ['the plugin', () => Fastify().register(huffdRoutes)],
  ['buildApp', () => buildApp({ logLevel: 'silent' })],
])('%s leaves the chunks of an upload whole for a hook that keeps them', async (_, build) => {
  const app = build();
  onTestFinished(() => app.close());
  const kept = [];
  app.addHook('onRequest', async ({ raw }) => {
    const { emit } = raw;
    raw.emit = (event, ...values) => {
      if (event === 'data') kept.push(values[0]);
      return emit.call(raw, event, ...values);
    };
  });
  const url = await app.listen({ host: '127.0.0.1', port: 0 });

  await (await fetch(`${url}/compress`, { method: 'POST', body: text })).arrayBuffer();
  expect(Buffer.concat(kept)).toBeBytes(text);
});

it.each([
  ['passes the body on', (body) => body.pipe(new PassThrough()), (bytes) => bytes],
  ['decodes it', (body) => body.pipe(createGunzip()), gzipSync],
  ['has read it all', async (body) => Readable.from(await body.toArray()), (bytes) => bytes],
])('reads the stream of a preParsing hook that %s, and checks the digest of what was sent', async (_, hook, encode) => {
  const { app } = hostApp();
  app.addHook('preParsing', async (_request, _reply, body) => hook(body));
  app.register(huffdRoutes);
  const url = `${await app.listen({ host: '127.0.0.1', port: 0 })}/compress`;
  for (const [sent, type, content] of [
    ['small', 'text/plain', 'small'],
    [text, 'text/plain', text],
    [form, FORM_TYPE, text],
  ]) {
    const body = encode(sent);
    const headers = { 'Content-Type': type, 'Content-MD5': createHash('md5').update(body).digest('base64') };
    expect(await (await fetch(url, { method: 'POST', body, headers })).arrayBuffer()).toBeBytes(compressSync(content));
  }
});

it('refuses a body whose preParsing stream closes before its end', async () => {
  const { app, post } = hostApp();
  app.addHook(
    'preParsing',
    async () =>
      new Readable({
        read() {
          this.push('part');
          this.destroy();
        },
      }),
  );
  app.register(huffdRoutes);
  expect((await post('/compress', 'whole')).json().detail).toMatch(/ends too early/);
});

it('resets an HTTP/2 stream with an error when it fails late', async () => {
  const { app } = hostApp({ http2: true });
  app.register(huffdRoutes);
  const session = connect(await app.listen({ host: '127.0.0.1', port: 0 }));
  onTestFinished(() => session.destroy());
  const packed = compressSync(text);
  const stream = session.request({ ':method': 'POST', ':path': '/decompress?stream=true' }).on('error', () => {});
  stream.resume().end(flipped(packed, 8 * packed.length - 99));
  await new Promise((done) => stream.on('close', done));
  expect(stream.rstCode).toBe(constants.NGHTTP2_INTERNAL_ERROR);
});
