import { setTimeout as sleep } from 'node:timers/promises';
import { gzipSync } from 'node:zlib';
import { describe, expect, it } from 'vitest';
import { compressSync, inspect } from '../../../src/index.js';
import {
  ALL_OPTIONS,
  BOUNDARY_SIZES,
  EDGE_CASES,
  EXAMPLE,
  flipped,
  KIND_SAMPLES,
  longText,
  MIB,
  prose,
} from '../../support/inputs.js';
import { expectIdle, expectProblem, openSocket, requestHead, startService } from '../../support/service.js';

describe('/compress and /decompress', () => {
  it('give every edge case back, raw and multipart', { tags: 'sweep' }, async () => {
    const { call, post, service } = await startService();
    for (const bytes of [...Object.values(EDGE_CASES), ...BOUNDARY_SIZES.map(longText)]) {
      const packed = compressSync(bytes);
      for (const [route, input, output] of [
        ['/compress', bytes, packed],
        ['/decompress', packed, bytes],
      ]) {
        for (const { body, headers } of [
          await post(route, input),
          await call('put', route).attach('any', input, 'a'),
        ]) {
          expect(body).toBeBytes(output);
          expect(headers).toMatchObject({
            'x-original-size': String(bytes.length),
            'x-compressed-size': String(packed.length),
            'content-length': String(output.length),
          });
        }
      }
    }
    await expectIdle(service);
  });

  it('describe the result in their headers', async () => {
    const { post } = await startService();
    const { headers } = await post('/compress', EXAMPLE);
    expect(headers).toMatchObject({
      'content-type': 'application/octet-stream',
      'x-compression-ratio': '2.879',
      'x-space-saving': '65.26',
      'x-compression-format': 'huff',
      'server-timing': expect.stringMatching(/^codec;dur=\d+\.\d\d$/),
    });
    expect(headers).not.toHaveProperty('content-disposition');
    expect((await post('/compress', '')).headers).toMatchObject({
      'x-space-saving': '0.00',
      'x-compression-ratio': '0.000',
    });
    expect((await post('/compress', 'x')).headers['x-space-saving']).toBe('-1100.00');
    expect((await post('/compress?format=gzip', 'x')).headers['content-type']).toBe('application/gzip');
  });

  it.each(ALL_OPTIONS.flatMap((options) => [0, 2].map((workers) => [options, workers])))(
    'write and detect %j with %i workers',
    { tags: 'sweep' },
    async (options, workers) => {
      const { post } = await startService({ workers });
      const bytes = longText(3 * MIB);
      const packed = await post(`/compress?${new URLSearchParams(options)}`, bytes);
      expect(packed.body).toBeBytes(compressSync(bytes, options));
      const { body, headers } = await post('/decompress', packed.body);
      expect(body).toBeBytes(bytes);
      expect(headers).toMatchObject({
        'x-compression-format': options.format ?? 'huff',
        'content-type': 'application/octet-stream',
      });
    },
  );

  it.each([
    'application/json',
    'text/plain; charset=utf-16',
    'application/x-www-form-urlencoded',
    'multipart/mixed',
    'nonsense',
    'a/b; ;=',
    '',
  ])('never parse a body of the type %j', async (type) => {
    const client = await openSocket((await startService()).url);
    const bytes = Buffer.from('{"a": \xff\r\n', 'latin1');
    await client.send(
      Buffer.concat([Buffer.from(requestHead('/compress', { 'Content-Type': type, 'Content-Length': 9 })), bytes]),
    );
    expect((await client.receive()).body).toBeBytes(compressSync(bytes));
  });

  it('answer a body that comes with its headers as they answer one that comes later', async () => {
    const { url } = await startService();
    const text = prose(3000);
    const files = [...ALL_OPTIONS.map((options) => compressSync(text, options)), compressSync(Buffer.alloc(MIB)), text];
    for (const [path, body] of [['/compress/a', text], ...files.map((file) => ['/decompress/a.huff', file])]) {
      const head = Buffer.from(requestHead(path, { 'Content-Length': body.length, 'X-Request-Id': 'same' }));
      const [prompt, late] = [await openSocket(url), await openSocket(url)];
      await prompt.send(Buffer.concat([head, body]));
      await late.send(head);
      const first = await prompt.receive();
      await sleep(20).then(() => late.send(body));
      const second = await late.receive();
      expect(second.body).toBeBytes(first.body);
      expect({ ...second.headers, date: 0, 'server-timing': 0 }).toEqual({
        ...first.headers,
        date: 0,
        'server-timing': 0,
      });
    }
  });

  it('take a request with no body as an empty file', async () => {
    const client = await openSocket((await startService()).url);
    await client.send(requestHead('/compress', {}));
    expect((await client.receive()).body).toBeBytes(compressSync(''));
  });
});

describe('names', () => {
  it.each([
    ['notes.txt', 'filename="notes.txt.huff"'],
    ['要求.txt', `filename="__.txt.huff"; filename*=UTF-8''%E8%A6%81%E6%B1%82.txt.huff`],
    ['it’s.txt', `filename="it_s.txt.huff"; filename*=UTF-8''it%E2%80%99s.txt.huff`],
    ['café', `filename="cafe.huff"; filename*=UTF-8''caf%C3%A9.huff`],
    ['../../etc/passwd', 'filename="passwd.huff"'],
    ['C:\\Users\\a.txt', 'filename="a.txt.huff"'],
    ['a\r\nX-Evil: 1', 'filename="aX-Evil: 1.huff"'],
    ['a\u202etxt.exe', 'filename="atxt.exe.huff"'],
    [`${'a'.repeat(999)}.txt`, `filename="${'a'.repeat(246)}.txt.huff"`],
  ])('%j is safe in Content-Disposition', async (name, expected) => {
    const { post } = await startService();
    for (const path of [`/compress?filename=${encodeURIComponent(name)}`, `/compress/${encodeURIComponent(name)}`]) {
      expect((await post(path, 'x')).headers['content-disposition']).toBe(`attachment; ${expected}`);
    }
  });

  it.each([
    ['/compress?format=gzip&filename=a', 'a.gz'],
    ['/compress/b?format=classic&filename=a', 'a.huf'],
    ['/decompress/a.txt.huff', 'a.txt'],
    ['/decompress/A.GZ', 'A'],
    ['/decompress/a.tgz', 'a.tar'],
    ['/decompress/a.bin', 'a.bin'],
    ['/decompress/...huff', '...huff'],
    ['/compress?filename=..', undefined],
    ['/compress/', undefined],
  ])('%s is answered as %s', async (path, name) => {
    const { status, headers } = await (await startService()).post(path, compressSync('x'));
    expect([status, headers['content-disposition']]).toEqual([200, name && `attachment; filename="${name}"`]);
  });
});

describe('problems', () => {
  it.each([
    ['/compress?format=rar', /huff, gzip, classic, zip/],
    ['/compress?format=', /huff, gzip, classic/],
    ['/compress?level=9', /fast, balanced, compact, best/],
    ['/compress?stream=1', /true, false/],
    ['/compress?lvl=best', /format, level, from, filename, stream/],
    ['/compress?level=best&level=fast', /more than once/],
    ['/compress?format=classic&level=best', /needs the huff or gzip format/],
    ['/compress?format=classic&stream=true', /two passes/],
    ['/decompress?level=best', /format, filename, stream/],
    ['/inspect?format=gzip', /filename/],
    ['/compress/%zz', /not a valid url/],
  ])('%s is a 400 that says what is valid', async (path, detail) => {
    expectProblem(await (await startService()).post(path, 'x'), 400, 'invalid_request', detail);
  });

  it('are the answer to unknown routes, methods and encodings', async () => {
    const { call, post } = await startService();
    expectProblem(await post('/nothing', '{', 'application/json'), 404, 'not_found');
    for (const [method, path, allow] of [
      ['get', '/compress', 'POST, PUT'],
      ['put', '/inspect', 'POST'],
      ['post', '/health', 'GET, OPTIONS, HEAD'],
    ]) {
      const response = await call(method, path);
      expectProblem(response, 405, 'method_not_allowed');
      expect(response.headers.allow).toBe(allow);
    }
    expectProblem(
      await post('/decompress', gzipSync('x')).set('Content-Encoding', 'gzip'),
      415,
      'unsupported_encoding',
    );
    expect((await post('/compress', 'x').set('Content-Encoding', 'identity')).status).toBe(200);
  });

  it('are the answer to what is not HTTP', async () => {
    const client = await openSocket((await startService()).url);
    await client.send('POST /compress?filename=要求 HTTP/1.1\r\n\r\n');
    expectProblem(await client.receive(), 400, 'invalid_request', /Percent-encode/);
  });

  it('are a 422 for every flipped bit and every cut', async () => {
    const { post } = await startService();
    const packed = compressSync(EXAMPLE);
    // One bit makes version 1 into version 3, which holds the same blocks.
    const harmless = 25;
    for (let bit = 0; bit < 8 * packed.length; bit++)
      expect((await post('/decompress', flipped(packed, bit))).status).toBe(bit === harmless ? 200 : 422);
    for (let size = 0; size < packed.length; size++)
      expect((await post('/decompress', packed.subarray(0, size))).status).toBe(422);
  });

  it('have a true status even when the damage is at the very end', async () => {
    const { post, service } = await startService();
    const packed = compressSync(longText(8 * MIB));
    expectProblem(await post('/decompress', flipped(packed, 8 * packed.length - 12)), 422, 'corrupt_input', /Block 32/);
    expectProblem(await post('/decompress', prose(MIB)), 422, 'unknown_format', /plain text/);
    expectProblem(await post('/decompress', gzipSync('x').toString('base64')), 422, 'unknown_format', /gzip in Base64/);
    await expectIdle(service);
  });

  it('point a user of curl -d to --data-binary', async () => {
    const mangled = compressSync(...KIND_SAMPLES.huffman).filter((byte) => byte !== 10 && byte !== 13);
    const response = await (await startService()).post('/decompress', mangled, 'application/x-www-form-urlencoded');
    expect(JSON.parse(response.body).detail).toMatch(/use --data-binary/);
  });
});

it('/inspect gives what the library gives', async () => {
  const { call, post } = await startService();
  for (const bytes of [Buffer.alloc(0), EXAMPLE, longText(3 * MIB), compressSync(longText(3 * MIB))]) {
    expect(JSON.parse((await post('/inspect', bytes)).body)).toEqual(inspect(bytes));
    expect(JSON.parse((await call('post', '/inspect').attach('file', bytes, 'a')).body)).toEqual(inspect(bytes));
  }
});
