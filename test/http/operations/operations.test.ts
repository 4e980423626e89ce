import { describe, expect, it } from 'vitest';
import { resolveSettings, SETTINGS } from '../../../src/http/settings.js';
import { EXAMPLE, MIB, noise } from '../../support/inputs.js';
import { expectProblem, openSocket, requestHead, startService, startUpload } from '../../support/service.js';
import { BIN, run, startProcess } from '../../support/system.js';

describe('the token', () => {
  const token = 's3cret-value';

  it('guards the data routes and /metrics, and nothing else', async () => {
    const { call, logs } = await startService({ token, logLevel: 'trace' });
    for (const [method, path] of [
      ['post', '/compress'],
      ['put', '/decompress/a'],
      ['post', '/inspect'],
      ['get', '/metrics'],
    ]) {
      for (const wrong of ['', 'Bearer wrong', `Bearer ${token}x`, `Basic ${token}`]) {
        const response = await call(method, `${path}?token=${token}`).set('Authorization', wrong);
        expectProblem(response, 401, 'unauthorized');
        expect(response.headers['www-authenticate']).toBe('Bearer');
      }
      expect([200, 422]).toContain((await call(method, path).set('Authorization', `bearer ${token}`)).status);
    }
    for (const path of ['/', '/health', '/ready', '/docs', '/openapi.yaml'])
      expect((await call('get', path)).status).toBe(200);
    expect(JSON.stringify(logs)).not.toContain(token);
  });

  it('is checked before the body is invited', async () => {
    const client = await openSocket((await startService({ token })).url);
    await client.send(requestHead('/compress', { 'Content-Length': MIB, Expect: '100-continue' }));
    expectProblem(await client.receive(), 401, 'unauthorized');
  });
});

describe('CORS', () => {
  const origin = 'https://app.example';

  it('is off unless set', async () => {
    const { headers } = await (await startService()).post('/compress', 'x').set('Origin', origin);
    expect(Object.keys(headers).filter((name) => name.startsWith('access-control'))).toEqual([]);
  });

  it('lets the listed origins ask first, and read the sizes and the errors', async () => {
    const { call, post } = await startService({ corsOrigins: `${origin}, https://b.example`, token: 't' });
    const preflight = await call('options', '/compress').set({
      Origin: origin,
      'Access-Control-Request-Method': 'PUT',
      'Access-Control-Request-Headers': 'authorization',
    });
    expect(preflight).toMatchObject({ status: 204, headers: { 'access-control-allow-headers': 'authorization' } });

    const authorised = { Origin: origin, Authorization: 'Bearer t' };
    for (const { headers } of [
      await post('/compress', noise(MIB)).set(authorised),
      await post('/compress?stream=true', 'x').set(authorised),
      await post('/compress', 'x').set('Origin', origin),
    ]) {
      expect(headers['access-control-allow-origin']).toBe(origin);
      expect(headers['access-control-expose-headers']).toContain('X-Original-Size');
    }
    expect((await post('/compress', 'x').set('Origin', 'https://other.example')).headers).not.toHaveProperty(
      'access-control-allow-origin',
    );
  });
});

describe('each request', () => {
  it('gets one log line with its id, sizes and time', async () => {
    const { post, logs } = await startService();
    logs.length = 0;
    await post('/compress', EXAMPLE).set('X-Request-Id', 'trace-1');
    await expect
      .poll(() => logs)
      .toMatchObject([
        {
          reqId: 'trace-1',
          method: 'POST',
          path: '/compress',
          status: 200,
          originalSize: 95,
          compressedSize: 33,
          durationMs: expect.any(Number),
        },
      ]);
  });

  it('keeps a sane id, on errors too, and gets a new one otherwise', async () => {
    const { call } = await startService();
    const idFor = async (id) => (await call('get', '/nothing').set('X-Request-Id', id)).headers['x-request-id'];
    expect(await idFor('abc-123')).toBe('abc-123');
    for (const id of ['<b>', 'two words', 'x'.repeat(129)]) expect(await idFor(id)).toMatch(/^[\da-f-]{36}$/);
  });

  it('shows in /metrics, under a label that callers cannot multiply', async () => {
    const { url, call, post, service } = await startService();
    await post('/compress/some-name', EXAMPLE);
    await call('get', '/some-path');
    await startUpload(url, '/inspect', noise(9), 1);
    await expect.poll(() => service.transfers).toBe(1);
    expect((await call('get', '/metrics')).body.toString().split('\n')).toEqual(
      expect.arrayContaining([
        'huffd_requests_total{route="/compress",method="POST",status="200"} 1',
        'huffd_requests_total{route="unknown",method="GET",status="404"} 1',
        'huffd_request_duration_seconds_count{route="/compress"} 1',
        'huffd_bytes_in_total{route="/compress"} 95',
        'huffd_bytes_out_total{route="/compress"} 33',
        'huffd_transfers_in_flight 1',
        'huffd_spool_bytes 0',
        'huffd_worker_queue_length 0',
      ]),
    );
  });
});

describe('settings', () => {
  it.each([
    ['1048576', 1048576],
    ['64MiB', 2 ** 26],
    ['2GB', 2e9],
    ['1.5 kib', 1536],
    [4096, 4096],
  ])('read the size %j', (maxSize, bytes) => {
    expect(resolveSettings({ maxSize }).maxSize).toBe(bytes);
  });

  it.each([
    ['maxSize', '64M'],
    ['maxSize', '0'],
    ['spoolMaxSize', '-1'],
    ['port', '70000'],
    ['workers', '1.5'],
    ['maxRequests', '0'],
    ['idleTimeout', '5s'],
    ['shutdownGrace', ''],
    ['logLevel', 'loud'],
    ['corsOrigins', 'example.com'],
    ['token', ''],
  ])('refuse %s = %j by name', (name, value) => {
    expect(() => resolveSettings({ [name]: value })).toThrow(SETTINGS[name].variable);
  });

  it('stop the start when one is bad, without printing a token', async () => {
    const { code, stderr } = await run(process.execPath, [BIN, 'serve'], { env: { HUFFD_TOKEN: 'two words' } });
    expect([code, stderr]).toEqual([2, expect.stringMatching(/^huffd: HUFFD_TOKEN \(--token\) must be [^"]*$/)]);
  });

  it('come from the environment, and a flag wins', async () => {
    const { url } = await startProcess({ HUFFD_MAX_SIZE: '5', HUFFD_TOKEN: 'a' }, [
      process.execPath,
      BIN,
      'serve',
      '--token',
      'b',
    ]);
    const response = await fetch(`${url}/compress`, {
      method: 'POST',
      body: '123456',
      headers: { Authorization: 'Bearer b' },
    });
    expect(response.status).toBe(413);
  });
});

describe('a probe', () => {
  it.each([[], ['*']])('answers OPTIONS as it does GET, with the CORS origins %j', async (...corsOrigins) => {
    const { call, service } = await startService({ corsOrigins });
    const answers = async () => [(await call('options', '/health')).status, (await call('options', '/ready')).status];
    expect(await answers()).toEqual([200, 200]);
    service.phase = 'draining';
    expect(await answers()).toEqual([200, 503]);
  });

  it('logs at debug unless it fails', async () => {
    const { call, service, logs } = await startService({ logLevel: 'debug' });
    for (const path of ['/health', '/metrics', '/ready']) await call('get', path);
    service.phase = 'draining';
    await call('get', '/ready');
    await expect
      .poll(() => logs.filter(({ msg }) => msg === 'request').map(({ level }) => level))
      .toEqual([20, 20, 20, 30]);
  });
});
