import { gzipSync } from 'node:zlib';
import Fastify from 'fastify';
import { describe, expect, it, onTestFinished } from 'vitest';
import { planFrom } from '../../../src/codec/formats/all.js';
import { Scope } from '../../../src/engine/scope.js';
import { huffdRoutes } from '../../../src/http/index.js';
import { ResultSpool } from '../../../src/http/response/result-spool.js';
import { compressSync } from '../../../src/index.js';
import { flipped, KIB, longText, MIB, noise } from '../../support/inputs.js';
import { expectIdle, expectProblem, startService, startUpload } from '../../support/service.js';

const original = Buffer.concat([noise(100 * KIB), Buffer.alloc(40 * MIB), noise(9)]);

describe.each([
  ['huff', compressSync(original), 4],
  ['gzip', gzipSync(original), 16],
])('a %s upload that expands far', { tags: 'sweep' }, (_, packed, expansion) => {
  it('holds only itself while its client is slow, and is answered exactly', async () => {
    const { url, service, post } = await startService({ spoolMaxSize: '4MiB' });
    const client = await startUpload(url, '/decompress', packed, packed.length);
    await expect.poll(() => client.socket.read(0) ?? client.socket.readableLength).toBeGreaterThan(0);
    expect(service.spools.usedBytes).toBe(packed.length);
    expect((await post('/compress', noise(3 * MIB))).status).toBe(200);

    const { headers, body } = await client.receive();
    expect(body).toBeBytes(original);
    expect(headers).toMatchObject({ 'x-original-size': `${original.length}`, 'x-compressed-size': `${packed.length}` });
    await expectIdle(service);
  });

  it('never holds more than its stated multiple, and 1 MiB', async () => {
    const { service, post } = await startService();
    let [used, peak] = [0, 0];
    const set = (bytes) => {
      [used, peak] = [bytes, Math.max(peak, bytes)];
    };
    Object.defineProperty(service.spools, 'usedBytes', { get: () => used, set });
    expect((await post('/decompress', packed)).status).toBe(200);
    expect(peak).toBeGreaterThanOrEqual(packed.length);
    expect(peak).toBeLessThanOrEqual((1 + expansion) * packed.length + MIB);
  });

  it('still gets a true status for late damage and for the limit', async () => {
    const { post } = await startService({ maxSize: original.length });
    expectProblem(await post('/decompress', flipped(packed, 8 * packed.length - 44)), 422, 'corrupt_input');
    expectProblem(await post('/decompress', Buffer.concat([packed, packed])), 413, 'too_large');
  });

  it('is answered by the plugin too', async () => {
    const app = Fastify().register(huffdRoutes, { spoolMaxSize: '4MiB' });
    onTestFinished(() => app.close());
    expect((await app.inject({ method: 'POST', url: '/decompress', payload: packed })).rawPayload).toBeBytes(original);
  });
});

it('a spool with room for the upload or the result, but not both, is enough', async () => {
  const { post, service } = await startService({ spoolMaxSize: '4MiB' });
  for (const bytes of [longText(3 * MIB), longText(6 * MIB), noise(3 * MIB)]) {
    expect((await post('/decompress', compressSync(bytes))).body).toBeBytes(bytes);
  }
  expectProblem(await post('/decompress', compressSync(noise(5 * MIB))), 507, 'no_space');
  await expectIdle(service);
});

it('the result gives way even when it is the upload that fills the spool', async () => {
  const { service } = await startService({ spoolMaxSize: '4MiB' });
  const bytes = longText(6 * MIB);
  const packed = compressSync(bytes);
  const spool = new ResultSpool(planFrom('decompress', {}), new Scope(service), () => ({ sizes: {} }));
  const sent = [];
  const [keepUpload, keepResult] = [
    spool.keepUpload(() => {}),
    spool.keepResult((piece) => void sent.push(Buffer.from(piece))),
  ];
  await keepUpload(packed.subarray(0, MIB), false);
  await keepResult(bytes.subarray(0, 1.5 * MIB), false);
  await keepUpload(packed.subarray(MIB), true);
  await keepResult(bytes.subarray(1.5 * MIB), true);
  expect(Buffer.concat(sent)).toBeBytes(bytes);
});
