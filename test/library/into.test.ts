import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { compress, compressBound, compressSync, decompress, decompressSync } from '../../src/index.js';
import { ALL_OPTIONS, anyData, BOUNDARY_SIZES, flipped, longText, MIB, noise } from '../support/inputs.js';

const text = longText(3 * MIB);
const promised =
  (call) =>
  async (...args) =>
    call(...args);

describe.each([
  ['on this thread', promised(compressSync), promised(decompressSync)],
  ['on the workers', compress, decompress],
])('into, %s', (_, pack, unpack) => {
  it.each(ALL_OPTIONS)(
    'holds the result with %j, and nothing around it changes',
    { tags: 'sweep' },
    async (options) => {
      const packed = compressSync(text, options);
      for (const [call, input, output] of [
        [pack, text, packed],
        [unpack, packed, text],
      ]) {
        const memory = new Uint8Array(output.length + 20).fill(7);
        const result = await call(input, { ...options, into: memory.subarray(10, -10) });
        expect(result).toBeBytes(output);
        expect([result.buffer === memory.buffer, result.byteOffset]).toEqual([true, 10]);
        expect([...memory.subarray(0, 10), ...memory.subarray(-10)]).toEqual(Array(20).fill(7));
        const tooSmall = call(input, { ...options, into: memory.subarray(21) });
        await expect(tooSmall).rejects.toMatchObject({ code: 'too_large', message: expect.stringContaining('into') });
      }
    },
  );

  it.each(ALL_OPTIONS)('keeps nothing of a %j file that fails late', { tags: 'sweep' }, async (options) => {
    const packed = compressSync(text, options);
    const into = Buffer.alloc(text.length);
    await expect(unpack(flipped(packed, 8 * packed.length - 4), { into })).rejects.toMatchObject({
      name: 'HuffdError',
    });
    expect(into).toBeBytes(Buffer.alloc(text.length));
  });

  it('is a view even of a tiny or an empty result', async () => {
    const into = new Uint8Array(MIB);
    expect((await pack('x', { into })).buffer).toBe(into.buffer);
    expect((await unpack(compressSync(''), { into })).buffer).toBe(into.buffer);
  });

  it('must be bytes that the input does not lie in', async () => {
    const memory = Buffer.alloc(200);
    for (const into of [[], new Float32Array(99), memory.buffer, memory.subarray(99)]) {
      await expect(pack(memory.subarray(0, 100), { into })).rejects.toMatchObject({ code: 'invalid_request' });
    }
    expect(await pack(memory.subarray(0, 100), { into: memory.subarray(100) })).toBeBytes(
      compressSync(Buffer.alloc(100)),
    );
  });
});

describe('compressBound', () => {
  it.each(ALL_OPTIONS)('is never exceeded with %j', { tags: 'sweep' }, (options) => {
    const fits = (bytes) => compressSync(bytes, options).length <= compressBound(bytes.length, options);
    expect([0, 1, 2, 256, ...BOUNDARY_SIZES].filter((size) => !fits(noise(size)))).toEqual([]);
    fc.assert(fc.property(anyData, fits));
  });

  it('refuses what is no size', () => {
    for (const size of [-1, 0.5, '9', undefined]) expect(() => compressBound(size)).toThrow(/whole number/);
  });
});
