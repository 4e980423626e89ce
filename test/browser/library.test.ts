// `huffd/browser` in a page, under the policy that the docs name.

import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { describe, expect, it } from 'vitest';
import { compress, compressSync } from '../../src/index.js';
import { serveFiles, useChromium } from '../support/chromium.js';
import { ALL_OPTIONS, flipped, float32, HUFF_OPTIONS, longText, MIB } from '../support/inputs.js';

const newPage = useChromium();
const bundle = readFileSync('dist/browser.js');
const POLICY = /Content-Security-Policy: (.*)/.exec(readFileSync('docs/library.md', 'utf8'))[1];

const sha256 = (bytes) => createHash('sha256').update(bytes).digest('hex');
const large = Buffer.concat([longText(64_000_000), float32(8_000_000)]);

/** The page has `huffd`, and helpers that fetch a file, hash a result and describe a failure. */
async function open(files) {
  const page = await newPage();
  await page.goto(
    await serveFiles({ '/huffd.js': bundle, ...files }, { 'Content-Security-Policy': `default-src 'self'; ${POLICY}` }),
  );
  await page.evaluate("import('/huffd.js').then((module) => { window.huffd = module; })");
  await page.evaluate(() => {
    window.bytesAt = async (path) => (await fetch(path)).arrayBuffer();
    window.piped = async (path, stream) => (await fetch(path)).body.pipeThrough(stream);
    window.sha256 = async (body) => {
      const digest = await crypto.subtle.digest('SHA-256', await new Response(body).arrayBuffer());
      return Array.from(new Uint8Array(digest), (byte) => byte.toString(16).padStart(2, '0')).join('');
    };
    window.failure = (promise) =>
      promise.then(
        () => 'none',
        (error) => error instanceof huffd.HuffdError && `${error.code}: ${error.message}`,
      );
  });
  return page;
}

it('is at most 64 KB gzipped', () => {
  expect(gzipSync(bundle).length).toBeLessThanOrEqual(64_000);
});

it.each(HUFF_OPTIONS)(
  'writes and reads the bytes of the Node library for 48 MB with %j, and lets the page paint',
  async (options) => {
    const packed = await compress(large, options);
    const page = await open({ '/large': large, '/large.huff': packed });
    const { digests, frames, sizes } = await page.evaluate(async (options) => {
      const [original, compressed] = [await bytesAt('/large'), await bytesAt('/large.huff')];
      let frames = 0;
      (function count() {
        requestAnimationFrame(() => count(frames++));
      })();
      const results = [await huffd.compress(original, options), await huffd.decompress(compressed)];
      const framesDuringCalls = frames;
      const unpacker = huffd.createDecompressStream();
      results.push(await piped('/large', huffd.createCompressStream(options)), await piped('/large.huff', unpacker));
      const digests = await Promise.all(results.map(sha256));
      return { digests, frames: framesDuringCalls, sizes: [unpacker.originalSize, unpacker.compressedSize] };
    }, options);
    expect(digests).toEqual([packed, large, packed, large].map(sha256));
    expect(sizes).toEqual([large.length, packed.length]);
    expect(frames).toBeGreaterThan(1);
  },
);

it('refuses a damaged file, a cut one, one past its limit, and classic', async () => {
  const packed = compressSync(longText(3 * MIB));
  const page = await open({
    '/damaged': flipped(packed, 8 * MIB),
    '/cut': packed.subarray(0, -1),
    '/whole': packed,
    '/classic': compressSync('x', { format: 'classic' }),
  });
  for (const [path, options, message] of [
    ['/damaged', {}, /^corrupt_input: Block \d+, at byte/],
    ['/cut', {}, /^truncated_input/],
    ['/whole', { maxSize: MIB }, /^too_large/],
    ['/classic', {}, /^unknown_format.*huff or gzip/],
  ]) {
    const failures = await page.evaluate(
      async ([path, options]) => [
        await failure(huffd.decompress(await bytesAt(path), options)),
        await failure((await piped(path, huffd.createDecompressStream(options))).pipeTo(new WritableStream())),
      ],
      [path, options],
    );
    expect(failures).toEqual([expect.stringMatching(message), expect.stringMatching(message)]);
  }
  expect(await page.evaluate(() => failure(huffd.compress('x', { format: 'classic' })))).toMatch(
    /^invalid_request.*huff/,
  );
});

describe('a stream', () => {
  it('waits for its reader, and stops its source when it is cancelled', async () => {
    const page = await open({ '/zeros': compressSync(Buffer.alloc(64 * MIB)) });
    const result = await page.evaluate(async () => {
      const [bytes, stream] = [new Uint8Array(await bytesAt('/zeros')), huffd.createDecompressStream()];
      const { promise: cancelled, resolve: cancel } = Promise.withResolvers();
      const reader = new ReadableStream({ start: (source) => source.enqueue(bytes), cancel })
        .pipeThrough(stream)
        .getReader();
      await reader.read();
      await new Promise((done) => setTimeout(done, 300));
      await reader.cancel('enough');
      return [stream instanceof TransformStream, stream.originalSize <= 4 * 2 ** 20, await cancelled];
    });
    expect(result).toEqual([true, true, 'enough']);
  });

  it('fails when its source does', async () => {
    const reason = await (await open({})).evaluate(() =>
      new ReadableStream({ pull: (source) => source.error('gone') })
        .pipeThrough(huffd.createCompressStream())
        .pipeTo(new WritableStream())
        .catch((reason) => reason),
    );
    expect(reason).toBe('gone');
  });
});

it('reads parts of a Blob', async () => {
  const page = await open({ '/large.huff': await compress(large) });
  const digests = await page.evaluate(async () => {
    const reader = await huffd.openCompressed(await (await fetch('/large.huff')).blob());
    return [
      reader.size,
      await sha256(await reader.read(24e6, 1e6)),
      await sha256(reader.createReadStream({ start: 47e6 })),
    ];
  });
  expect(digests).toEqual([large.length, sha256(large.subarray(24e6, 25e6)), sha256(large.subarray(47e6))]);
});

it.each(ALL_OPTIONS.filter(({ format }) => format === 'gzip'))('DecompressionStream reads %j', async (options) => {
  const page = await open({ '/large.gz': await compress(large, options) });
  expect(await page.evaluate(async () => sha256(await piped('/large.gz', new DecompressionStream('gzip'))))).toBe(
    sha256(large),
  );
});
