import { once } from 'node:events';
import { request as httpRequest } from 'node:http';
import { connect } from 'node:net';
import { buffer } from 'node:stream/consumers';
import { connect as connectSecurely } from 'node:tls';
import request from 'supertest';
import { expect, onTestFinished } from 'vitest';
import { assembleApp } from '../../src/http/app.js';
import { Service } from '../../src/http/service.js';
import { resolveSettings } from '../../src/http/settings.js';

/** The real app on a real loopback socket, closed after the test. */
export async function startService(settings = {}) {
  const service = new Service(resolveSettings({ workers: 2, ...settings }));
  const logs = [];
  const app = assembleApp(service, { write: (line) => logs.push(JSON.parse(line)) });
  const url = await app.listen({ host: '127.0.0.1', port: 0 });
  onTestFinished(() => {
    const closed = app.close();
    app.server.closeAllConnections();
    return closed;
  });

  /** A supertest request whose answer is kept as bytes. */
  const call = (method, path) => request(url)[method](path).responseType('blob');
  const post = (path, body, type = 'application/octet-stream') =>
    call('post', path)
      .set('Content-Type', type)
      .serialize((bytes) => bytes)
      .send(body);
  return { app, service, url, logs, call, post };
}

/** A POST by a client that reads while it writes, and that sees trailers. A broken answer rejects. */
export async function exchange(url, body, headers = {}, trailers = undefined) {
  const sent = httpRequest(url, { method: 'POST', headers, agent: false }).on('error', () => {});
  if (trailers) sent.addTrailers(trailers);
  const [response] = await once(sent.end(body), 'response');
  return {
    status: response.statusCode,
    headers: response.headers,
    body: await buffer(response),
    trailers: response.trailers,
  };
}

export function expectProblem(response, status, code, detail = /./) {
  expect(response.headers['content-type']).toBe('application/problem+json');
  expect(JSON.parse(response.body)).toMatchObject({ status, code, detail: expect.stringMatching(detail) });
  expect(response.status).toBe(status);
}

export async function expectIdle(service) {
  const state = () => [
    service.transfers,
    service.spools.usedBytes,
    service.windows.usedBytes,
    service.pool.queueLength,
    service.pool.undeliveredJobs,
  ];
  await expect.poll(state).toEqual([0, 0, 0, 0, 0]);
}

export function requestHead(path, headers) {
  const lines = Object.entries({ Host: 'localhost', ...headers }).map(([name, value]) => `${name}: ${value}\r\n`);
  return `POST ${path} HTTP/1.1\r\n${lines.join('')}\r\n`;
}

/** A client that does nothing unasked: it sends what it is told to, and reads only when told to. */
export async function openSocket(url) {
  const { protocol, hostname, port } = new URL(url);
  const target = { host: hostname.replace(/[[\]]/g, ''), port: Number(port), rejectUnauthorized: false };
  const socket = protocol === 'https:' ? connectSecurely(target) : connect(target);
  onTestFinished(() => socket.destroy());
  await once(socket, socket.encrypted ? 'secureConnect' : 'connect');
  socket.setNoDelay().on('error', () => {});

  const send = (bytes) => new Promise((done, fail) => socket.write(bytes, (error) => (error ? fail(error) : done())));

  /** One response. Without a `Content-Length` it has no body. If the connection ends first, the body is short. */
  async function receive(afterEachChunk = () => {}) {
    const chunks = [];
    let [size, head] = [0, undefined];
    try {
      for await (const chunk of socket.iterator({ destroyOnReturn: false })) {
        chunks.push(chunk);
        size += chunk.length;
        head ??= parseHead(Buffer.concat(chunks));
        if (head && size >= head.size + Number(head.headers['content-length'] ?? 0)) break;
        await afterEachChunk(chunk);
      }
    } catch {}
    return { ...head, body: Buffer.concat(chunks).subarray(head?.size) };
  }
  return { socket, send, receive };
}

function parseHead(bytes) {
  const end = bytes.indexOf('\r\n\r\n');
  if (end < 0) return undefined;
  const [statusLine, ...lines] = bytes.toString('latin1', 0, end).split('\r\n');
  const headers = lines.map((line) => /^(.*?): (.*)$/.exec(line)).map(([, name, value]) => [name.toLowerCase(), value]);
  return { status: Number(statusLine.split(' ')[1]), headers: Object.fromEntries(headers), size: end + 4 };
}

/** Sends the head and part of the body, and leaves the request open. */
export async function startUpload(url, path, body, sentSize) {
  const client = await openSocket(url);
  await client.send(requestHead(path, { 'Content-Length': body.length }));
  await client.send(body.subarray(0, sentSize));
  return { ...client, finish: () => client.send(body.subarray(sentSize)).then(() => client.receive()) };
}
