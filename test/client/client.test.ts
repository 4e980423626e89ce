import { createReadStream } from 'node:fs';
import { Readable } from 'node:stream';
import { buffer } from 'node:stream/consumers';
import { describe, expect, it } from 'vitest';
import { HuffdClient, HuffdClientError } from '../../src/client/index.js';
import { compressSync } from '../../src/index.js';
import { EXAMPLE, longText, MIB } from '../support/inputs.js';
import { startService, startUpload } from '../support/service.js';
import { all, EXACT, outcomes, REFUSED } from './bodies.mjs';

const text = longText(2 * MIB);

describe('the client', () => {
  it('takes bytes, a Blob and both kinds of stream', async () => {
    const client = new HuffdClient((await startService()).url);
    for (const body of [text, text.toString(), new Blob([text]), new Blob([text]).stream(), Readable.from([text])]) {
      expect((await client.compress(body)).body).toBeBytes(compressSync(text));
    }
    expect(await buffer((await client.decompressToStream(compressSync(text))).body)).toBeBytes(text);
    expect((await client.inspect(EXAMPLE)).huffmanBits).toBe(140);
  });

  it('sends every documented body exactly, and rejects anything else', async () => {
    const client = new HuffdClient((await startService()).url);
    expect(await outcomes(client, EXACT)).toEqual(all(EXACT, 'DATA'));
    expect(await outcomes(client, REFUSED)).toEqual(all(REFUSED, 'invalid_request'));
  });

  it('rejects a Node stream that cannot be opened or is spent, and closes one that is refused', async () => {
    const { url } = await startService({ maxSize: MIB });
    const client = new HuffdClient(url);
    await expect(client.compress(createReadStream('missing'))).rejects.toMatchObject({ cause: { code: 'ENOENT' } });
    const spent = Readable.from(['DATA']);
    await client.compress(spent);
    await expect(client.compress(spent)).rejects.toMatchObject({ code: 'invalid_request' });
    const long = Readable.from(Array(100).fill(text));
    await expect(client.compress(long)).rejects.toMatchObject({ code: 'too_large' });
    await expect.poll(() => long.destroyed).toBe(true);
  });

  it('rejects a success for other bytes than it sent or received', async () => {
    const { url } = await startService();
    const losingInput = (address, request) => fetch(address, { ...request, body: request.body.subarray(1) });
    const losingOutput = async (...call) => new Response('x', await fetch(...call));
    for (const fetch of [losingInput, losingOutput]) {
      await expect(new HuffdClient(url, { fetch }).compress('DATA')).rejects.toMatchObject({
        code: 'unexpected_response',
      });
    }
  });

  it('parses the sizes and the name', async () => {
    const client = new HuffdClient((await startService({ token: 't' })).url, { token: 't' });
    const packed = await client.compress(EXAMPLE, { filename: '要求; "a".txt' });
    expect(packed).toMatchObject({
      originalSize: 95,
      compressedSize: 33,
      ratio: 2.879,
      spaceSaving: 65.26,
      format: 'huff',
      filename: '要求; "a".txt.huff',
    });
    expect((await client.decompress(new File([packed.body], 'a.txt.huff'))).filename).toBe('a.txt');
    expect((await client.compress(text, { level: 'best' })).body).toBeBytes(compressSync(text, { level: 'best' }));
  });

  it('has typed errors for refusals and for a service that is gone', async () => {
    const { url, app } = await startService({ token: 't' });
    const client = new HuffdClient(url, { token: 't' });
    await expect(client.decompress('text')).rejects.toMatchObject({
      code: 'unknown_format',
      status: 422,
      requestId: expect.any(String),
    });
    await expect(new HuffdClient(url).compress('x')).rejects.toBeInstanceOf(HuffdClientError);
    await expect(new HuffdClient(url).compress(Readable.from([text]))).rejects.toMatchObject({ code: 'unauthorized' });
    await app.close();
    await expect(client.compress('x')).rejects.toMatchObject({ code: 'connection_failed', status: undefined });
  });
});

describe('when the service is busy, the client', () => {
  async function busyService() {
    const { url, logs, service } = await startService({ maxRequests: 1 });
    const blocker = await startUpload(url, '/compress', EXAMPLE, 1);
    await expect.poll(() => service.transfers).toBe(1);
    return { url, blocker, refusals: () => logs.filter(({ code }) => code === 'busy') };
  }

  it('tries again after Retry-After', async () => {
    const { url, blocker, refusals } = await busyService();
    const result = new HuffdClient(url).compress(new Blob([EXAMPLE]));
    await expect.poll(refusals).toHaveLength(1);
    await blocker.finish();
    expect((await result).compressedSize).toBe(33);
    expect(Date.now() - refusals()[0].time).toBeGreaterThan(500);
  });

  it('gives up after its retries, and at once for a stream', async () => {
    const { url, refusals } = await busyService();
    await expect(new HuffdClient(url, { retries: 1 }).compress('x')).rejects.toMatchObject({ code: 'busy' });
    await expect(new HuffdClient(url).compress(Readable.from([EXAMPLE]))).rejects.toMatchObject({ code: 'busy' });
    await expect.poll(refusals, { timeout: 5000 }).toHaveLength(3);
  });

  it('stops waiting when it is aborted', async () => {
    const { url } = await busyService();
    await expect(new HuffdClient(url).compress('x', { signal: AbortSignal.timeout(200) })).rejects.toMatchObject({
      name: 'TimeoutError',
    });
  });
});
