import { Readable } from 'node:stream';
import { buffer } from 'node:stream/consumers';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { compressSync, createDecompressStream, decompress, decompressSync } from '../../../src/index.js';
import { cutInto, flipped, longText, MIB } from '../../support/inputs.js';
import { frameWithWindow, HAS_ZSTD, PACKERS, skippableFrame, ZSTD_MAGIC } from '../../support/packers.js';

const short = longText(600);
const long = longText(2 * MIB);

function streamed(bytes, options, sizes = [1]) {
  return buffer(Readable.from(cutInto(bytes, sizes)).pipe(createDecompressStream(options)));
}

/** The result or the error's code, from a sync call, an async call and a stream of single bytes. They must agree. */
async function outcome(bytes, options) {
  const ways = [
    async () => decompressSync(bytes, options),
    () => decompress(bytes, options),
    () => streamed(bytes, options),
  ];
  const outcomes = await Promise.all(ways.map((way) => way().then(String, ({ code }) => code)));
  expect(new Set(outcomes).size, outcomes.join(' | ')).toBe(1);
  return outcomes[0];
}

describe.each(['zlib', 'br', 'zstd'].filter((format) => format in PACKERS))('%s', (format) => {
  const pack = PACKERS[format];

  it('is read whole, however its chunks fall', async () => {
    expect(await outcome(pack(''), { format })).toBe('');
    expect(await outcome(pack(short), { format })).toBe(String(short));
    expect(await streamed(pack(long), { format }, [70_000, 3, 1000])).toBeBytes(long);
  });

  it('is refused wherever it is cut', async () => {
    const packed = pack(short.subarray(0, 40));
    for (let size = 2; size < packed.length; size++) {
      expect(await outcome(packed.subarray(0, size), { format })).toMatch(/^(truncated_input|unknown_format)$/);
    }
    expect(await outcome(packed.subarray(0, -1), { format })).toBe('truncated_input');
  });

  it.each(['x', '\0\0\0\0', 'some more text, longer than any header'])('is refused with %j behind it', async (rest) => {
    expect(await outcome(Buffer.concat([pack(short), Buffer.from(rest)]), { format })).toBe('corrupt_input');
  });

  it('is held to maxSize', async () => {
    expect(await outcome(pack(short), { format, maxSize: 599 })).toBe('too_large');
    expect(await outcome(pack(short), { format, maxSize: 600 })).toBe(String(short));
  });

  it('is not written', () => {
    expect(() => compressSync(short, { format })).toThrow(`huffd reads ${format} and does not write it`);
  });

  it.skipIf(format === 'br')('is detected, and is refused or right with any one bit flipped', () => {
    const packed = pack(short);
    expect(decompressSync(packed)).toBeBytes(short);
    for (let bit = 0; bit < 8 * packed.length; bit++) {
      let result = short;
      try {
        result = decompressSync(flipped(packed, bit), { format });
      } catch (error) {
        expect(error.name).toBe('HuffdError');
      }
      expect(result).toBeBytes(short);
    }
  });
});

it.each(['zlib', 'br'])('a second %s stream is other bytes', async (format) => {
  expect(await outcome(Buffer.concat([PACKERS[format]('a'), PACKERS[format]('b')]), { format })).toBe('corrupt_input');
});

it('a classic file or a text that starts with a zlib header is not taken for zlib', async () => {
  const symbols = Buffer.from(Array.from({ length: 0x78 }, (_, index) => index + 1));
  const classic = compressSync(symbols, { format: 'classic' });
  expect([...classic.subarray(0, 2)]).toEqual([0x78, 0x01]);
  expect(await outcome(classic)).toBe(String(symbols));
  expect(() => decompressSync('x^2 + y^2')).toThrow('plain text');
});

describe.runIf(HAS_ZSTD)('a zstd file', () => {
  it('gives all of its frames, and passes over skippable ones', async () => {
    const frame = fc.oneof(
      fc.nat(3000).map((size) => [PACKERS.zstd(longText(size)), longText(size)]),
      fc.nat(200_000).map((size) => [PACKERS.zstd(Buffer.alloc(size)), Buffer.alloc(size)]),
      fc.string().map((text) => [skippableFrame(text), Buffer.alloc(0)]),
    );
    const sizes = fc.array(fc.integer({ min: 1, max: 600 }), { minLength: 3 });
    await fc.assert(
      fc.asyncProperty(fc.array(frame, { minLength: 1, maxLength: 5 }), sizes, async (frames, sizes) => {
        const [file, content] = [0, 1].map((side) => Buffer.concat(frames.map((pair) => pair[side])));
        expect(decompressSync(file)).toBeBytes(content);
        expect(await streamed(file, {}, sizes)).toBeBytes(content);
      }),
    );
  });

  it('is refused if a later frame is cut, even in its magic', async () => {
    for (const rest of [
      ZSTD_MAGIC.subarray(0, 2),
      PACKERS.zstd(short).subarray(0, -1),
      skippableFrame('abc').subarray(0, 9),
    ]) {
      expect(await outcome(Buffer.concat([PACKERS.zstd(short), rest]))).toBe('truncated_input');
    }
  });

  it('may have a window of 128 MiB, and a larger one is refused by name in any frame', async () => {
    expect(await outcome(Buffer.concat([frameWithWindow(10), frameWithWindow(27)]))).toBe('hihi');
    const file = Buffer.concat([frameWithWindow(10), frameWithWindow(27, 1)]);
    expect(await outcome(file)).toBe('unsupported_version');
    await expect(decompress(file)).rejects.toThrow('a window of 144 MiB');
  });

  it('may have a frame for each line, but not endless ones that hold nothing', async () => {
    const frames = (count, text) => Buffer.concat(Array(count).fill(PACKERS.zstd(text)));
    for (const decode of [decompress, async (file) => decompressSync(file)]) {
      expect(await decode(frames(12_000, 'ok 1\n'))).toBeBytes('ok 1\n'.repeat(12_000));
      for (const file of [frames(10_001, ''), Buffer.concat(Array(10_001).fill(skippableFrame('')))]) {
        await expect(decode(file)).rejects.toMatchObject({
          code: 'too_large',
          message: expect.stringMatching(/frames/),
        });
      }
    }
  });
});

it.skipIf(HAS_ZSTD)('without zstd, the error names the Node that has it', async () => {
  await expect(decompress(frameWithWindow(10))).rejects.toThrow(/Node 22\.15/);
});
