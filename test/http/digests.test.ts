import { createHash } from 'node:crypto';
import { describe, expect, it } from 'vitest';
import { compressSync } from '../../src/index.js';
import { FORM_TYPE, formBody } from '../support/forge.js';
import { longText, MIB } from '../support/inputs.js';
import { exchange, expectIdle, expectProblem, startService } from '../support/service.js';

const hash = (algorithm, bytes, encoding = 'base64') => createHash(algorithm).update(bytes).digest(encoding);
const field = (algorithm, bytes) => `${algorithm}=:${hash(algorithm, bytes)}:`;

const STATEMENTS = [
  (bytes) => ({ 'Content-Digest': field('sha-256', bytes) }),
  (bytes) => ({ 'Content-Digest': `crc32c=:AAAA:, ${field('sha-512', bytes)}` }),
  (bytes) => ({ 'Repr-Digest': field('sha-256', bytes) }),
  (bytes) => ({ 'Content-MD5': hash('md5', bytes) }),
  (bytes) => ({ 'Content-MD5': hash('md5', bytes, 'hex') }),
];

describe.each([99, 3 * MIB])('a body of %i bytes', (size) => {
  const text = longText(size);
  const requests = [
    ['/compress', text, {}],
    ['/decompress', compressSync(text), {}],
    ['/inspect', text, {}],
    ['/compress', formBody(['name="f"; filename="a"', text]), { 'Content-Type': FORM_TYPE }],
  ];

  it.each(requests)('is held to its digest on %s, case %#', async (path, body, headers) => {
    const { url, service } = await startService();
    for (const state of STATEMENTS) {
      expect((await exchange(url + path, body, { ...headers, ...state(body) })).status).toBe(200);
      expectProblem(await exchange(url + path, body, { ...headers, ...state('other') }), 400, 'digest_mismatch');
    }
    await expectIdle(service);
  });

  it.each(requests)('gets the digest of its answer on %s, case %#', async (path, body, headers) => {
    const { url } = await startService();
    const response = await exchange(url + path, body, { ...headers, 'Want-Content-Digest': 'sha-256=1, sha-512=3' });
    expect(response.headers['content-digest']).toBe(field('sha-512', response.body));
  });
});

it('a stream gets its digest as a trailer, and is broken by a wrong one', async () => {
  const url = `${(await startService()).url}/compress?stream=true`;
  const text = longText(5 * MIB);
  const { body, trailers } = await exchange(url, text, { 'Want-Content-Digest': 'sha=10' });
  expect(trailers['content-digest']).toBe(field('sha-256', body));
  await expect(exchange(url, text, STATEMENTS[0]('other'))).rejects.toMatchObject({ code: 'ECONNRESET' });
});

it('a digest is checked as an announced trailer, and on a form’s file', async () => {
  const url = `${(await startService()).url}/compress`;
  const asTrailer = (bytes) => exchange(url, 'DATA', { Trailer: 'Content-Digest' }, STATEMENTS[0](bytes));
  const onPart = (bytes) =>
    exchange(url, formBody([`name="f"\r\nContent-MD5: ${hash('md5', bytes)}`, 'DATA']), { 'Content-Type': FORM_TYPE });
  for (const send of [asTrailer, onPart]) {
    expect((await send('DATA')).body).toBeBytes(compressSync('DATA'));
    expectProblem(await send('other'), 400, 'digest_mismatch');
  }
});

it('ignores other algorithms, and refuses a digest that it cannot read', async () => {
  const url = `${(await startService()).url}/compress`;
  expect((await exchange(url, 'DATA', { 'Content-Digest': 'adler=:AAAA:' })).status).toBe(200);
  for (const value of [`sha-256=${hash('sha-256', 'DATA')}`, 'sha-256=abc']) {
    expectProblem(await exchange(url, 'DATA', { 'Content-Digest': value }), 400, 'invalid_request', /:BASE64:/);
  }
});
