// A request is taken for exactly what it is, or refused.

import { describe, expect, it } from 'vitest';
import { compressSync } from '../../../src/index.js';
import { longText, MIB, noise } from '../../support/inputs.js';
import {
  expectIdle,
  expectProblem,
  openSocket,
  requestHead,
  startService,
  startUpload,
} from '../../support/service.js';

async function answerTo(request) {
  const client = await openSocket((await startService()).url);
  await client.send(request);
  return client.receive();
}

it.each([60_000, 65_536, 100_000, 131_072])('%i bytes that come with their headers are all taken', async (size) => {
  const { url } = await startService();
  const bytes = noise(size);
  for (const [path, input, output] of [
    ['/compress', bytes, compressSync(bytes)],
    ['/compress?level=best', bytes, compressSync(bytes, { level: 'best' })],
    ['/decompress', compressSync(bytes), bytes],
  ]) {
    const client = await openSocket(url);
    await client.send(Buffer.concat([Buffer.from(requestHead(path, { 'Content-Length': input.length })), input]));
    expect((await client.receive()).body).toBeBytes(output);
  }
});

describe.each(['/compress', '/compress?stream=true', '/inspect'])('%s', (path) => {
  it.each(['gzip, chunked', 'gzip\r\nTransfer-Encoding: chunked'])(
    'refuses the Transfer-Encoding %j',
    async (coding) => {
      const response = await answerTo(`${requestHead(path, { 'Transfer-Encoding': coding })}1\r\nx\r\n0\r\n\r\n`);
      expectProblem(response, 415, 'unsupported_encoding', /Transfer-Encoding "gzip, chunked"/);
    },
  );

  it('refuses aws-chunked framing that only its signature shows', async () => {
    const headers = { 'Content-Length': 2, 'x-amz-content-sha256': 'STREAMING-UNSIGNED-PAYLOAD-TRAILER' };
    expectProblem(await answerTo(`${requestHead(path, headers)}DA`), 415, 'unsupported_encoding', /aws-chunked/);
  });

  it.each(['bytes 3-4/5', 'bytes 0-1/5', 'bytes 0-1/*', 'bytes */2', 'bytes 0-4/5'])(
    'refuses two bytes as %s',
    async (range) => {
      const response = await answerTo(`${requestHead(path, { 'Content-Length': 2, 'Content-Range': range })}DA`);
      expectProblem(response, 400, 'invalid_request', /Content-Range/);
    },
  );
});

it('a Content-Range of the whole file is no piece', async () => {
  const response = await answerTo(
    `${requestHead('/compress', { 'Content-Length': 4, 'Content-Range': 'bytes 0-3/4' })}DATA`,
  );
  expect(response.body).toBeBytes(compressSync('DATA'));
});

it('chunks over HTTP/1.0 are refused', async () => {
  const response = await answerTo('POST /compress HTTP/1.0\r\nTransfer-Encoding: chunked\r\n\r\n1\r\nx\r\n0\r\n\r\n');
  expectProblem(response, 400, 'invalid_request', /HTTP\/1\.0/);
});

describe('a client that closes its sending side', () => {
  it.each([4, 3 * MIB])('is answered after a whole upload of %i bytes', async (size) => {
    const { url, service } = await startService();
    const client = await startUpload(url, '/compress', longText(size), size);
    client.socket.end();
    expect((await client.receive()).body).toBeBytes(compressSync(longText(size)));
    await expectIdle(service);
  });

  it('is refused after a part of one', async () => {
    const { url, service } = await startService();
    const client = await startUpload(url, '/compress', longText(MIB), MIB - 1);
    client.socket.end();
    expectProblem(await client.receive(), 400, 'invalid_request');
    await expectIdle(service);
  });
});
