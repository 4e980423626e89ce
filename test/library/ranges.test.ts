import { readdirSync, readFileSync, truncateSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { buffer } from 'node:stream/consumers';
import { pathToFileURL } from 'node:url';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { compressSync, decompressSync, openCompressed } from '../../src/index.js';
import { flipped, float32, HUFF_OPTIONS, KIB, longText, MIB, noise } from '../support/inputs.js';
import { readBlocks } from '../support/reference/decoder.js';
import { mustRun, scratchFolder } from '../support/system.js';

const parts = [longText(MIB + 7), Buffer.alloc(0), float32(300_001), noise(9), Buffer.alloc(MIB)];
const original = Buffer.concat(parts);
const joined = Buffer.concat(parts.map((part, index) => compressSync(part, HUFF_OPTIONS[index % HUFF_OPTIONS.length])));

function saved(bytes) {
  const path = join(scratchFolder(), 'a.huff');
  writeFileSync(path, bytes);
  return path;
}

describe('openCompressed', () => {
  it.each([
    ['a path', saved],
    ['a file URL', (bytes) => pathToFileURL(saved(bytes))],
    ['bytes', (bytes) => bytes],
    ['a Blob', (bytes) => new Blob([bytes])],
  ])('reads any part of joined files from %s', async (_, sourceOf) => {
    const reader = await openCompressed(sourceOf(joined));
    expect(reader.size).toBe(original.length);
    const nearAnEdge = fc
      .tuple(fc.nat(10), fc.nat(20))
      .map(([window, step]) => Math.max(0, 256 * KIB * window + step - 10));
    const place = fc.oneof(fc.nat(original.length + 99), nearAnEdge);
    await fc.assert(
      fc.asyncProperty(place, fc.oneof(fc.nat(20), place), async (offset, length) => {
        expect(await reader.read(offset, length)).toBeBytes(original.subarray(offset, offset + length));
        const stream = reader.createReadStream({ start: offset, end: offset + length });
        expect(await buffer(stream)).toBeBytes(original.subarray(offset, offset + length + 1));
      }),
      { numRuns: 25 },
    );
    expect(await buffer(reader.createReadStream())).toBeBytes(original);
    await reader.close();
    await expect(reader.read(0, 1)).rejects.toMatchObject({ code: 'invalid_request' });
  });

  it('reads every golden .huff file', async () => {
    for (const name of readdirSync('test/golden/files').filter((name) => name.endsWith('.huff'))) {
      const path = `test/golden/files/${name}`;
      const reader = await openCompressed(path);
      expect(await reader.read(3, Number.POSITIVE_INFINITY)).toBeBytes(decompressSync(readFileSync(path)).subarray(3));
      await reader.close();
    }
  });

  it('keeps reads that run at once apart, and its cache from the caller', async () => {
    const reader = await openCompressed(new Blob([joined]));
    const offsets = [0, 5, MIB, 2 * MIB, 7];
    const results = await Promise.all(offsets.map((offset) => reader.read(offset, 400_000)));
    for (const [index, offset] of offsets.entries())
      expect(results[index]).toBeBytes(original.subarray(offset, offset + 400_000));
    for await (const chunk of reader.createReadStream({ end: 99 })) chunk.fill(0);
    expect(await reader.read(0, 100)).toBeBytes(original.subarray(0, 100));
  });

  it('refuses a cut file, and one with bytes after it, on opening', async () => {
    const packed = compressSync(longText(MIB));
    const [first] = readBlocks(packed);
    for (const size of [1, 4, 9, first.end - 1, first.end, first.end + 3, packed.length - 1]) {
      await expect(openCompressed(packed.subarray(0, size))).rejects.toMatchObject({ code: 'truncated_input' });
    }
    await expect(openCompressed(Buffer.concat([packed, Buffer.of(0)]))).rejects.toMatchObject({
      code: 'corrupt_input',
    });
  });

  it('fails only the reads that touch a damaged block', async () => {
    const text = longText(MIB);
    const packed = compressSync(text);
    const { position, size, end } = readBlocks(packed)[1];
    const reader = await openCompressed(flipped(packed, 8 * end - 999));
    expect(await reader.read(0, position)).toBeBytes(text.subarray(0, position));
    expect(await reader.read(position + size, MIB)).toBeBytes(text.subarray(position + size));
    const failure = { code: 'corrupt_input', message: expect.stringContaining('Block 2') };
    await expect(reader.read(position - 1, 2)).rejects.toMatchObject(failure);
    await expect(buffer(reader.createReadStream({ start: position + size - 1 }))).rejects.toMatchObject(failure);
  });

  it('reports no size that a checksum has not confirmed', async () => {
    const text = longText(MIB);
    const packed = compressSync(text);
    const [first, second] = readBlocks(packed);
    const shortened = flipped(compressSync(text.subarray(0, 150_000), { level: 'balanced' }), 8 * 7);
    const gapped = Buffer.concat([packed.subarray(0, first.end), packed.subarray(second.end)]);
    for (const damaged of [shortened, gapped, Buffer.concat([shortened, packed]), Buffer.concat([gapped, packed])]) {
      await expect(openCompressed(damaged)).rejects.toMatchObject({ code: 'corrupt_input' });
    }
  });

  it('fails when the file is cut after it was opened', async () => {
    const path = saved(joined);
    const reader = await openCompressed(path);
    truncateSync(path, 1000);
    for (const offset of [0, 2 * MIB])
      await expect(reader.read(offset, 1)).rejects.toMatchObject({ code: 'truncated_input' });
    await reader.close();
  });

  it.each(['gzip', 'classic'])('says why %s cannot be read in parts', async (format) => {
    await expect(openCompressed(compressSync('hello', { format }))).rejects.toMatchObject({
      code: 'unknown_format',
      message: expect.stringMatching(new RegExp(`${format} file .* no independent blocks`)),
    });
  });

  it('refuses what is no source, no count, or past maxSize', async () => {
    const reader = await openCompressed(joined);
    const refusal = { code: 'invalid_request' };
    for (const source of [42, null, {}, '/dev/null'])
      await expect(openCompressed(source)).rejects.toMatchObject(refusal);
    for (const pair of [[-1, 1], [0.5, 1], [0, -1], [0], ['0', 1]])
      await expect(reader.read(...pair)).rejects.toMatchObject(refusal);
    expect(() => reader.createReadStream({ start: 5, end: 4 })).toThrow(/before its start/);
    await expect(openCompressed(joined, { maxSize: MIB })).rejects.toMatchObject({ code: 'too_large' });
  });

  it('opens two million tiny blocks in a heap of 32 MB', { tags: 'sweep' }, async () => {
    const three = Buffer.concat(['ab', '', 'c'].map((text) => compressSync(text)));
    const path = saved(Buffer.alloc(three.length * 700_000, three));
    const script = `
      const reader = await (await import('huffd')).openCompressed(process.argv[1]);
      console.log(reader.size, String(await reader.read(2_000_000, 5)));`;
    const flags = ['--max-old-space-size=32', '--input-type=module'];
    expect(String(await mustRun(process.execPath, [...flags, '-e', script, path]))).toBe('2100000 cabca\n');
  });
});
