import { chmodSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Transform } from 'node:stream';
import { setTimeout as sleep } from 'node:timers/promises';
import { describe, expect, it } from 'vitest';
import {
  compress,
  compressFile,
  compressSync,
  createCompressStream,
  createDecompressStream,
  decompress,
  decompressFile,
  decompressSync,
} from '../../src/index.js';
import { ALL_OPTIONS, cutInto, longText, MIB, noise } from '../support/inputs.js';
import { failureOf, through } from '../support/outcomes.js';
import { mustRun, scratchFolder } from '../support/system.js';

const text = longText(3 * MIB);

describe('buffers', () => {
  it('takes what node:zlib takes', () => {
    const numbers = Float32Array.of(1, 2, 3);
    expect(decompressSync(compressSync('é')).toString()).toBe('é');
    expect(decompressSync(compressSync(numbers.subarray(1)))).toBeBytes(Buffer.from(numbers.buffer, 4));
    expect(decompressSync(compressSync(numbers.buffer))).toBeBytes(numbers.buffer);
  });

  it.each([
    [42, {}, /must be a string/],
    ['x', { format: 'rar' }, /huff, gzip, classic/],
    ['x', { format: 'zip' }, /createZipStream/],
    ['x', { level: 9 }, /fast, balanced, compact, best/],
    ['x', { format: 'classic', level: 'best' }, /needs the huff or gzip format/],
    ['x', { maxSize: -1 }, /maxSize/],
    ['x', { maxSize: Number.NaN }, /maxSize/],
  ])('refuses %j with %j', async (input, options, message) => {
    const expected = { name: 'HuffdError', code: 'invalid_request', message: expect.stringMatching(message) };
    expect(failureOf(() => compressSync(input, options))).toMatchObject(expected);
    await expect(compress(input, options)).rejects.toMatchObject(expected);
  });

  it.each(ALL_OPTIONS)('holds the uncompressed side to maxSize with %j', async (options) => {
    const bytes = noise(5000);
    const packed = compressSync(bytes, { ...options, maxSize: 5000 });
    expect(await decompress(packed, { maxSize: 5000 })).toBeBytes(bytes);
    expect(failureOf(() => compressSync(bytes, { ...options, maxSize: 4999 })).code).toBe('too_large');
    expect(failureOf(() => decompressSync(packed, { maxSize: 4999 })).message).toMatch(/4,999 bytes.*maxSize/);
    await expect(decompress(packed, { maxSize: 4999 })).rejects.toMatchObject({ code: 'too_large' });
  });
});

describe('streams', () => {
  it('are Transforms that know their sizes and format', async () => {
    const [packer, unpacker] = [createCompressStream({ format: 'gzip' }), createDecompressStream()];
    const packed = await through(packer, [text]);
    await through(unpacker, [packed]);
    for (const stream of [packer, unpacker]) {
      expect(stream).toBeInstanceOf(Transform);
      expect([stream.originalSize, stream.compressedSize, stream.format]).toEqual([text.length, packed.length, 'gzip']);
    }
  });

  it.each(ALL_OPTIONS)('stop decoding %j while nobody reads', { tags: 'sweep' }, async (options) => {
    const stream = createDecompressStream();
    stream.end(compressSync(Buffer.alloc(24 * MIB), options));
    await expect.poll(() => stream.readableLength).toBeGreaterThan(0);
    await sleep(100);
    expect(stream.originalSize).toBeLessThanOrEqual(2 * MIB);
    expect(Buffer.concat(await stream.toArray()).length).toBe(24 * MIB);
  });

  it.each(ALL_OPTIONS)('let the writer reuse its buffer with %j', { tags: 'sweep' }, async (options) => {
    const stream = createCompressStream(options);
    const output = stream.toArray();
    const reused = Buffer.alloc(300_000);
    for (const chunk of cutInto(text, [reused.length])) {
      await new Promise((done) => stream.write(reused.subarray(0, chunk.copy(reused)), done));
    }
    stream.end();
    expect(Buffer.concat(await output)).toBeBytes(compressSync(text, options));
  });
});

describe('files', () => {
  function folderWithInput() {
    const folder = scratchFolder();
    writeFileSync(join(folder, 'in'), text);
    return [folder, ...['in', 'packed', 'out'].map((name) => join(folder, name))];
  }

  it('go there and back, with their sizes and permissions', async () => {
    const [, input, packed, output] = folderWithInput();
    chmodSync(input, 0o600);
    const sizes = await compressFile(input, packed);
    expect(sizes).toEqual({ originalSize: text.length, compressedSize: statSync(packed).size, format: 'huff' });
    expect(await decompressFile(packed, output)).toEqual(sizes);
    expect(readFileSync(output)).toBeBytes(text);
    expect(statSync(output).mode & 0o777).toBe(0o600);
  });

  it('leave an existing output alone when they fail', async () => {
    const [folder, input, packed] = folderWithInput();
    writeFileSync(packed, compressSync(text).subarray(0, -1));
    await expect(decompressFile(packed, input)).rejects.toMatchObject({ code: 'truncated_input' });
    await expect(compressFile(packed, input, { signal: AbortSignal.abort() })).rejects.toMatchObject({
      name: 'AbortError',
    });
    await expect(compressFile(input, input)).rejects.toThrow(/same file/);
    await expect(compressFile(join(folder, 'missing'), input)).rejects.toMatchObject({ code: 'ENOENT' });
    expect(readdirSync(folder).sort()).toEqual(['in', 'packed']);
    expect(readFileSync(input)).toBeBytes(text);
  });
});

it('loads no server code, starts threads only for large work, and lets the process end', async () => {
  const script = `
    import { createRequire } from 'node:module';
    import { compress } from 'huffd';
    let workers = 0;
    process.on('worker', () => workers++);
    await compress('small');
    await new Promise(setImmediate);
    const afterSmall = workers;
    await compress(Buffer.alloc(8e6, 'large'));
    console.log(JSON.stringify([afterSmall, workers > 0, Object.keys(createRequire(import.meta.url).cache)]));`;
  const output = await mustRun(process.execPath, ['--input-type=module', '-e', script], { timeout: 20_000 });
  expect(JSON.parse(output)).toEqual([0, true, []]);
});
