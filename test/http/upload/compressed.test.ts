import { createHash } from 'node:crypto';
import { PassThrough } from 'node:stream';
import { deflateRawSync, deflateSync, gzipSync } from 'node:zlib';
import compression from '@fastify/compress';
import Fastify from 'fastify';
import { describe, expect, it, onTestFinished } from 'vitest';
import { HuffdClient } from '../../../src/client/index.js';
import { huffdRoutes } from '../../../src/http/index.js';
import { compressSync, inspect } from '../../../src/index.js';
import { FORM_TYPE, formBody } from '../../support/forge.js';
import { longText, MIB } from '../../support/inputs.js';
import { HAS_ZSTD, PACKERS } from '../../support/packers.js';
import { exchange, expectIdle, expectProblem, startService } from '../../support/service.js';
import { mustRun, workspace } from '../../support/system.js';

const text = longText(1.5 * MIB);
const wanted = compressSync(text);
const recompressed = compressSync(text, { level: 'compact' });
const gzipped = PACKERS.gzip(text);
const CHUNKED = { 'transfer-encoding': 'chunked' };
const GZIP = { 'content-encoding': 'gzip' };
const CODINGS = { gzip: 'gzip', 'X-GZIP': 'gzip', deflate: 'zlib', br: 'br', ...(HAS_ZSTD && { zstd: 'zstd' }) };
/** A file that holds nothing, in 2 MB. */
const endless = Buffer.concat(Array(100_000).fill(PACKERS.gzip('')));

describe('from', () => {
  it('recompresses each format, and says what it read', async () => {
    const { url, service } = await startService();
    for (const [from, pack] of Object.entries(PACKERS)) {
      const packed = pack(text);
      const spooled = await exchange(`${url}/compress?from=${from}`, packed);
      const sizes = { 'x-input-size': String(packed.length), 'x-original-size': String(text.length) };
      expect(spooled.body).toBeBytes(recompressed);
      expect(spooled.headers).toMatchObject({ 'x-input-format': from, ...sizes });

      const streamed = await exchange(`${url}/compress?from=${from}&stream=true`, packed);
      expect(streamed.body).toBeBytes(recompressed);
      expect(streamed).toMatchObject({ headers: { 'x-input-format': from }, trailers: sizes });
    }
    await expectIdle(service);
  });

  it('gives way to HUFFD_LEVEL for its default level', async () => {
    const { url } = await startService({ level: 'fast' });
    expect((await exchange(`${url}/compress?from=auto`, gzipped)).body).toBeBytes(wanted);
  });

  it('names the result for its content, and changes nothing unless it is asked for', async () => {
    const client = new HuffdClient((await startService()).url);
    const [filename, from] = ['app.log.gz', 'auto'];
    const figures = { inputFormat: 'gzip', inputSize: gzipped.length };
    expect(await client.compress(gzipped, { filename, from })).toMatchObject({ filename: 'app.log.huff', ...figures });
    expect(await client.compress(text, { filename, from })).toMatchObject({
      filename: 'app.log.gz.huff',
      inputFormat: 'none',
    });
    const plain = await client.compress(gzipped, { filename });
    expect(plain.body).toBeBytes(compressSync(gzipped));
    expect(plain).not.toHaveProperty('inputSize');
    expect(await client.inspect(gzipped, { from })).toEqual(inspect(text));
  });

  it('applies to each file of a ZIP', async () => {
    const client = new HuffdClient((await startService()).url);
    const files = [
      { name: 'logs/a.log.gz', body: gzipped },
      { name: 'b.txt', body: 'plain' },
      { name: 'empty.gz', body: PACKERS.gzip('') },
    ];
    const result = await client.zip(files, { from: 'auto' });
    expect(result).toMatchObject({ originalSize: text.length + 5, inputSize: gzipped.length + 25, fileCount: 3 });
    expect(result).not.toHaveProperty('inputFormat');
    const { cwd, read } = workspace({ 'all.zip': result.body });
    await mustRun('python3', ['-m', 'zipfile', '-e', 'all.zip', '.'], { cwd });
    expect(Buffer.concat(['logs/a.log', 'b.txt', 'empty'].map(read))).toBeBytes(`${text}plain`);

    expect(await client.zip(files.slice(0, 1), { from: 'gzip' })).toMatchObject({ inputFormat: 'gzip' });
    await expect(client.zip([files[0], { name: 'logs/a.log', body: 'x' }], { from: 'auto' })).rejects.toThrow(
      'logs/a.log',
    );
  });
});

describe('a Content-Encoding', () => {
  it('is undone first, for a raw body or a form, and before from', async () => {
    const { url, service } = await startService();
    const form = formBody(['name="f"; filename="a.gz"', gzipped]);
    for (const [coding, format] of Object.entries(CODINGS)) {
      const headers = { 'content-encoding': coding };
      expect((await exchange(`${url}/compress`, PACKERS[format](text), headers)).body).toBeBytes(wanted);
      const both = await exchange(`${url}/compress?from=auto`, PACKERS[format](form), {
        ...headers,
        'content-type': FORM_TYPE,
      });
      expect(both.body).toBeBytes(recompressed);
      expect(both.headers['x-input-size']).toBe(String(gzipped.length));
    }
    expect(JSON.parse((await exchange(`${url}/inspect`, gzipped, GZIP)).body).size).toBe(text.length);
    await expectIdle(service);
  });

  it('leaves digests and Content-Range about the body as it was sent', async () => {
    const { url } = await startService();
    const about = (bytes) => [
      { 'content-digest': `sha-256=:${createHash('sha256').update(bytes).digest('base64')}:` },
      { 'content-range': `bytes 0-${bytes.length - 1}/${bytes.length}` },
    ];
    const statusWith = async (headers) => (await exchange(`${url}/compress`, gzipped, { ...GZIP, ...headers })).status;
    expect(await Promise.all([...about(gzipped), ...about(text)].map(statusWith))).toEqual([200, 200, 400, 400]);
  });

  it('is refused with the accepted ones listed, if it is unknown or one of several, and always on /decompress', async () => {
    const { url } = await startService();
    for (const coding of ['compress', 'gzip, gzip', 'constructor', ...(HAS_ZSTD ? [] : ['zstd'])]) {
      const response = await exchange(`${url}/compress`, 'abc', { 'content-encoding': coding });
      expectProblem(response, 415, 'unsupported_encoding');
      expect(response.headers['accept-encoding']).toBe(`gzip, deflate, br${HAS_ZSTD ? ', zstd' : ''}`);
    }
    expectProblem(
      await exchange(`${url}/decompress`, PACKERS.gzip(PACKERS.huff('a')), GZIP),
      415,
      'unsupported_encoding',
    );
  });

  it('must be whole, with nothing behind it', async () => {
    const { url, service } = await startService();
    for (const [coding, format] of Object.entries(CODINGS)) {
      const [packed, headers] = [PACKERS[format](text), { 'content-encoding': coding }];
      expectProblem(await exchange(`${url}/compress`, packed.subarray(0, -1), headers), 422, 'truncated_input');
      expectProblem(
        await exchange(`${url}/compress`, Buffer.concat([packed, Buffer.from('x')]), headers),
        422,
        'corrupt_input',
      );
    }
    await expectIdle(service);
  });
});

it('HUFFD_MAX_SIZE bounds every stage, and a body that never produces output', { tags: 'sweep' }, async () => {
  const { url, service } = await startService({ maxSize: '1MiB' });
  const refused = async (...request) => expectProblem(await exchange(...request), 413, 'too_large');
  for (const route of ['compress', 'inspect']) {
    for (const [from, pack] of Object.entries(PACKERS)) await refused(`${url}/${route}?from=${from}`, pack(text));
    for (const [coding, format] of Object.entries(CODINGS)) {
      await refused(`${url}/${route}`, PACKERS[format](text), { 'content-encoding': coding });
    }
    await refused(`${url}/${route}`, endless, { ...GZIP, ...CHUNKED });
    await refused(`${url}/${route}?from=gzip`, endless, CHUNKED);
    await refused(`${url}/${route}?from=gzip`, PACKERS.gzip(endless), GZIP);
  }
  const epilogue = Buffer.concat([formBody(['name="f"; filename="a"', 'a']), Buffer.alloc(4 * MIB, ' ')]);
  expect(
    (await exchange(`${url}/compress`, PACKERS.gzip(epilogue), { ...GZIP, 'content-type': FORM_TYPE })).status,
  ).toBe(400);
  await expectIdle(service);
});

describe.each(
  Object.entries({
    '@fastify/compress': (app) => app.register(compression),
    'a hook that only watches': (app) =>
      app.addHook('preParsing', async (_request, _reply, body) => body.pipe(new PassThrough())),
    'no hook': () => {},
  }),
)('in an app with %s', (_name, prepare) => {
  it('a body is decoded exactly once, even if its content is gzip too', async () => {
    const app = Fastify();
    onTestFinished(() => app.close());
    await prepare(app);
    await app.register(huffdRoutes);
    const url = await app.listen({ host: '127.0.0.1', port: 0 });
    for (const content of [text, gzipped, PACKERS.gzip('a'), Buffer.alloc(0)]) {
      const body = PACKERS.gzip(content);
      const headers = { ...GZIP, 'content-range': `bytes 0-${body.length - 1}/${body.length}` };
      expect((await exchange(`${url}/compress`, body, headers)).body).toBeBytes(compressSync(content));
    }
  });
});

it.each([
  ['gzip', 'plain text', Buffer.from('plain words, '.repeat(99))],
  ['br', 'plain text', Buffer.from('plain words, '.repeat(99))],
  ['br', 'gzip. Send it with Content-Encoding: gzip', gzipSync(longText(9000))],
  ['gzip', 'zlib. Send it with Content-Encoding: deflate', deflateSync(longText(9000))],
  ['deflate', 'raw DEFLATE', deflateRawSync(longText(9000))],
  ['gzip', 'from=huff', compressSync(longText(9000))],
  ['gzip', 'empty', Buffer.alloc(0)],
  ['deflate', 'bytes 07010203', Buffer.of(7, 1, 2, 3)],
])('a body that is not the %s that its header says is described: %s', async (coding, words, body) => {
  const { url } = await startService();
  const { status, body: problem } = await exchange(`${url}/compress`, body, { 'content-encoding': coding });
  expect([status, JSON.parse(problem).detail]).toEqual([
    422,
    expect.stringMatching(`says Content-Encoding: ${coding}, .*${words}`),
  ]);
});
