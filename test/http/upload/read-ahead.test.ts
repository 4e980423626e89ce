import { describe, expect, it, vi } from 'vitest';
import { StatedSize } from '../../../src/codec/formats/huff/stated-size.js';
import { readAhead } from '../../../src/http/upload/read-ahead.js';
import { compressSync } from '../../../src/index.js';
import { cutInto, KIB, longText, MIB, noise } from '../../support/inputs.js';
import { exchange, expectIdle, expectProblem, startService, startUpload } from '../../support/service.js';

const original = Buffer.concat([noise(4 * KIB), Buffer.alloc(MIB - 4 * KIB, 'far')]);
const copies = (count, bytes) => Buffer.concat(Array(count).fill(bytes));
const packed = compressSync(original, { level: 'best' });

describe('an upload that states more than the limit', () => {
  const body = copies(1025, packed);

  it.each(['/decompress', '/inspect'])('is refused by %s before most of it is decoded', async (path) => {
    const { post, service } = await startService({ maxSize: '1GiB' });
    const submit = vi.spyOn(service.pool, 'submit');
    expectProblem(await post(path, body), 413, 'too_large');
    expect(submit.mock.calls.length).toBeLessThan(512);
    await expectIdle(service);
  });

  it('is refused with stream=true, though its client reads nothing', async () => {
    const { url, logs, service } = await startService({ maxSize: '1GiB' });
    await startUpload(url, '/decompress?stream=true', body, body.length).catch(() => {});
    await expect.poll(() => logs.at(-1).code).toBe('too_large');
    await expectIdle(service);
  });
});

it.each(['16GiB', '100KiB'])('what is read ahead comes out in order, with a spool of %s', async (spoolMaxSize) => {
  const { url, service } = await startService({ spoolMaxSize });
  const text = longText(5 * MIB);
  const body = Buffer.concat([copies(40, packed), compressSync(text), packed]);
  const response = await exchange(`${url}/decompress?stream=true`, body);
  expect(response.body).toBeBytes(Buffer.concat([copies(40, original), text, original]));
  await expectIdle(service);
});

it('uploads of many small blocks take turns in pieces, though their bytes would fit in one iteration', async () => {
  const [tiny, passed] = [copies(5000, compressSync('a')), []];
  const transfer = { service: { limit: { bytes: MIB } } };
  const sinkOf = (upload) => (bytes, isLast) => void passed.push({ upload, bytes, isLast });
  await Promise.all([0, 1].map((upload) => readAhead(sinkOf(upload), transfer)(tiny, true)));
  expect(passed.slice(0, 4).filter(({ upload }) => upload === 1)).not.toHaveLength(0);
  const pieces = passed.filter(({ upload }) => upload === 0);
  expect(pieces.map(({ isLast }) => isLast)).toEqual([false, false, true]);
  expect(Buffer.concat(pieces.map(({ bytes }) => bytes))).toBeBytes(tiny);
});

it('a file of many small blocks comes back whole', async () => {
  const { url } = await startService();
  const letters = longText(9000);
  const body = Buffer.concat([...letters].map((letter) => compressSync(Buffer.of(letter))));
  expect((await exchange(`${url}/decompress`, body)).body).toBeBytes(letters);
});

it.each([1, 7, 13, 5000])('stated sizes add up in chunks of %i bytes', (size) => {
  const stated = new StatedSize();
  for (const chunk of cutInto(Buffer.concat([packed, compressSync(''), compressSync('abc'), packed]), [size])) {
    stated.add(chunk);
  }
  expect(stated.total).toBe(2 * MIB + 3);
});
