import { once } from 'node:events';
import { createServer } from 'node:http';
import { buffer } from 'node:stream/consumers';
import { describe, expect, it, onTestFinished } from 'vitest';
import { freePort } from '../../../bench/servers.js';
import { compressSync } from '../../../src/index.js';
import { EXAMPLE } from '../../support/inputs.js';
import { BIN, mustRun, run, startProcess } from '../../support/system.js';

const TRACE = '4bf92f3577b34da6a3ce929d0e0e4736';
const PARENT = '00f067aa0ba902b7';

/** An OTLP receiver on loopback. */
async function startCollector(answer = (response) => response.end()) {
  const posts = [];
  const server = createServer(async (request, response) => {
    posts.push({ url: request.url, headers: request.headers, body: await buffer(request) });
    answer(response);
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => server.close().closeAllConnections());
  return { posts, endpoint: `http://127.0.0.1:${server.address().port}` };
}

const valuesOf = (attributes) => Object.fromEntries(attributes.map(({ key, value }) => [key, Object.values(value)[0]]));

async function stop({ child, exited }) {
  child.kill('SIGTERM');
  expect(await exited).toBe(0);
}

describe('traces', () => {
  it.each([
    ['b3', { b3: `${TRACE}-${PARENT}-1` }, true],
    ['tracecontext, b3multi, xray', { 'x-b3-traceid': TRACE, 'x-b3-spanid': PARENT, 'x-b3-sampled': '1' }, true],
    ['jaeger', { 'uber-trace-id': `${TRACE}:${PARENT}:0:1` }, true],
    ['none', { traceparent: `00-${TRACE}-${PARENT}-01` }, false],
  ])('follow OTEL_PROPAGATORS=%s', { tags: 'sweep' }, async (OTEL_PROPAGATORS, headers, continues) => {
    const { endpoint } = await startCollector();
    const server = await startProcess({ OTEL_EXPORTER_OTLP_ENDPOINT: endpoint, OTEL_PROPAGATORS });
    await fetch(`${server.url}/compress`, { method: 'POST', headers });
    await stop(server);
    expect(server.lines.some((line) => line.includes(TRACE))).toBe(continues);
  });

  it('warn once that the collector refuses them, however often it does', async () => {
    const { endpoint, posts } = await startCollector((response) => response.writeHead(404).end());
    const server = await startProcess({ OTEL_EXPORTER_OTLP_ENDPOINT: endpoint, OTEL_BSP_SCHEDULE_DELAY: '1' });
    for (let count = 1; count <= 3; count++) {
      await fetch(`${server.url}/compress`, { method: 'POST' });
      await expect.poll(() => posts.length).toBe(count);
    }
    await stop(server);
    expect(server.lines.filter((line) => line.includes('spans cannot be exported'))).toHaveLength(1);
  });

  it('continue the caller’s, describe the work, hold no secret, and are sent at shutdown', async () => {
    const { posts, endpoint } = await startCollector();
    const server = await startProcess({
      OTEL_EXPORTER_OTLP_ENDPOINT: endpoint,
      OTEL_EXPORTER_OTLP_PROTOCOL: 'http/json',
      OTEL_BSP_SCHEDULE_DELAY: '600000',
      OTEL_RESOURCE_ATTRIBUTES: 'team=storage',
      HUFFD_TOKEN: 'sesame',
    });
    const post = async (path, body, flags) => {
      const headers = { Authorization: 'Bearer sesame', traceparent: `00-${TRACE}-${PARENT}-${flags}` };
      await (await fetch(server.url + path, { method: 'POST', body, headers })).arrayBuffer();
    };
    await post('/compress/payroll.csv?filename=payroll.csv', EXAMPLE, '01');
    await post('/decompress', compressSync(EXAMPLE).fill(0, 20, 21).fill(9, 8, 9), '01');
    await post('/inspect', EXAMPLE, '00');
    await fetch(`${server.url}/health`);
    await fetch(`${server.url}/payroll.csv`);
    await stop(server);

    const [{ resource, scopeSpans }] = JSON.parse(posts[0].body).resourceSpans;
    const { spans } = scopeSpans[0];
    expect(valuesOf(resource.attributes)).toMatchObject({ 'service.name': 'huffd', team: 'storage' });
    expect(spans.map(({ name }) => name)).toEqual(['POST /compress', 'POST /decompress', 'GET']);
    expect(spans[0]).toMatchObject({ traceId: TRACE, parentSpanId: PARENT, kind: 2 });
    expect(valuesOf(spans[0].attributes)).toMatchObject({
      'http.route': '/compress',
      'http.response.status_code': 200,
      'huffd.format': 'huff',
      'huffd.level': 'fast',
      'huffd.original_size': 95,
      'huffd.compressed_size': 33,
    });
    expect(valuesOf(spans[1].attributes)).toMatchObject({
      'http.response.status_code': 422,
      'huffd.error_code': 'corrupt_input',
    });
    expect(posts[0].body.toString()).not.toMatch(/sesame|payroll/);
    expect(JSON.parse(server.lines[2])).toMatchObject({ trace_id: TRACE, span_id: spans[0].spanId });
  });

  it('go as protobuf by default, under the standard name, headers and address', async () => {
    const { posts, endpoint } = await startCollector();
    const server = await startProcess({
      OTEL_EXPORTER_OTLP_TRACES_ENDPOINT: `${endpoint}/own`,
      OTEL_EXPORTER_OTLP_HEADERS: 'x-key=1',
      OTEL_SERVICE_NAME: 'squeezer',
    });
    await fetch(`${server.url}/compress`, { method: 'POST', body: 'x' });
    await stop(server);
    expect(posts).toMatchObject([{ url: '/own', headers: { 'content-type': 'application/x-protobuf', 'x-key': '1' } }]);
    expect(posts[0].body.toString()).toMatch(/squeezer.*POST \/compress/s);
  });

  it.each([
    ['never answers', async () => (await startCollector(() => {})).endpoint],
    ['is gone', async () => `http://127.0.0.1:${await freePort()}`],
  ])('hold up neither requests nor the exit when the collector %s', { tags: 'sweep' }, async (_, endpoint) => {
    const patient = {
      OTEL_EXPORTER_OTLP_TIMEOUT: '999000',
      OTEL_BSP_EXPORT_TIMEOUT: '999000',
      OTEL_BSP_SCHEDULE_DELAY: '1',
    };
    const server = await startProcess({ OTEL_EXPORTER_OTLP_ENDPOINT: await endpoint(), ...patient });
    for (let call = 0; call < 20; call++) {
      expect(await (await fetch(`${server.url}/compress`, { method: 'POST', body: 'x' })).arrayBuffer()).toBeBytes(
        compressSync('x'),
      );
    }
    await stop(server);
  });

  it.each([
    [{}, false],
    [{ OTEL_EXPORTER_OTLP_ENDPOINT: 'http://127.0.0.1:1', OTEL_SDK_DISABLED: 'true' }, false],
    [{ OTEL_EXPORTER_OTLP_ENDPOINT: 'http://127.0.0.1:1', OTEL_TRACES_EXPORTER: 'none' }, false],
    [{ OTEL_EXPORTER_OTLP_ENDPOINT: 'http://127.0.0.1:1' }, true],
  ])('with %j, that the SDK is loaded is %s', async (env, isLoaded) => {
    const script = `
      import { createRequire } from 'node:module';
      await import('./dist/http/server.js');
      await (await import('./dist/http/operations/tracing.js')).tracingFromEnvironment();
      console.log(Object.keys(createRequire(import.meta.url).cache).some((path) => path.includes('sdk-trace')));`;
    expect(String(await mustRun(process.execPath, ['--input-type=module', '-e', script], { env }))).toBe(
      `${isLoaded}\n`,
    );
  });

  it.each([
    ['OTEL_EXPORTER_OTLP_ENDPOINT', 'collector:4318'],
    ['OTEL_EXPORTER_OTLP_PROTOCOL', 'grpc'],
    ['OTEL_TRACES_EXPORTER', 'zipkin'],
  ])('stop the start when %s is %s', async (name, value) => {
    const env = { PORT: '0', OTEL_EXPORTER_OTLP_ENDPOINT: 'http://127.0.0.1:1', [name]: value };
    expect(await run(process.execPath, [BIN, 'serve'], { env })).toMatchObject({
      code: 2,
      stderr: expect.stringContaining(name),
    });
  });
});
