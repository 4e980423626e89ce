import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { ownKernel } from '../../src/codec/kernel.js';
import { compressSync, decompressSync, inspect } from '../../src/index.js';
import { BlockStatus } from '../../src/kernel/constants.js';
import { recordsPayload, sealedBlock } from '../support/forge.js';
import { KIB, MIB, noise, RECORD_SAMPLES, series, terrain } from '../support/inputs.js';
import { failureOf } from '../support/outcomes.js';
import {
  checksumOf,
  decodePayload,
  FormatError,
  readBlocks,
  readPlanes,
  referenceDecode,
} from '../support/reference/decoder.js';

const BALANCED = { level: 'balanced' };
const WORD_SIZES = [1, 2, 3, 4, 8];
const layoutOf = (packed) => readPlanes(readBlocks(packed)[0].payload).layout;

function planesOf(bytes, recordSize) {
  return Array.from({ length: recordSize }, (_, plane) => bytes.filter((_, at) => at % recordSize === plane));
}

describe('the search', () => {
  it.each(WORD_SIZES)(
    'finds records of every length up to 64 bytes, in words of %i, and gives them back',
    (wordSize) => {
      for (let channels = 1; channels * wordSize <= 64; channels++) {
        const shape = {
          channels,
          wordSize,
          isBigEndian: channels % 2 === 0,
          step: 2 ** (5 * wordSize - 3),
          seed: channels,
        };
        const bytes = series(64 * KIB + channels, shape).subarray(channels % 7);
        const packed = compressSync(bytes, BALANCED);
        expect(decompressSync(packed)).toBeBytes(bytes);
        expect(layoutOf(packed)).toMatchObject({ recordSize: channels * wordSize, distances: [channels * wordSize] });
        // A step takes about 5 bits for each byte of a word, less 2.
        expect(packed.length / bytes.length).toBeLessThan((5 * wordSize - 1) / (8 * wordSize));
      }
    },
  );

  it.each([2, 3, 4, 8].flatMap((size) => [false, true].map((isBigEndian) => [size, isBigEndian])))(
    'finds words of %i bytes, big-endian %s, at every phase',
    (wordSize, isBigEndian) => {
      const bytes = series(100_000, {
        channels: 2,
        wordSize,
        isBigEndian,
        step: 2 ** (6 * wordSize - 7),
        isSmooth: true,
      });
      const size = compressSync(bytes, BALANCED).length;
      for (let dropped = 0; dropped < 8; dropped++) {
        const packed = compressSync(bytes.subarray(dropped), BALANCED);
        // The top bytes of the widest differences are zero, so there a shifted word is as good.
        const phase = wordSize < 8 ? (24 - dropped) % wordSize : expect.any(Number);
        const recordSize = 2 * wordSize;
        expect(layoutOf(packed)).toEqual({
          recordSize,
          wordSize,
          isBigEndian,
          phase,
          distances: [recordSize, recordSize],
        });
        expect(Math.abs(packed.length / size - 1)).toBeLessThan(0.02);
      }
    },
  );

  it.each([50, 333, 1024, 2500])('finds rows of %i values', (width) => {
    const bytes = terrain(width, Math.floor(MIB / 2 / width));
    const packed = compressSync(bytes, BALANCED);
    expect(layoutOf(packed).distances).toContain(2 * width);
    expect(decompressSync(packed)).toBeBytes(bytes);
  });

  it.each([Float32Array, Float64Array])('keeps NaN, the infinities and negative zero bit for bit (%#)', (Floats) => {
    const special = [Number.NaN, Number.POSITIVE_INFINITY, Number.NEGATIVE_INFINITY, -0, 0, Number.MIN_VALUE];
    const values = Floats.from({ length: 30_000 }, (_, at) => (at % 97 === 0 ? special[at % 6] : Math.sin(at / 500)));
    // A NaN with a payload, which arithmetic on floats would not keep.
    const bytes = Buffer.from(values.buffer).fill(0xff, 801, 808);
    for (const level of ['balanced', 'best']) {
      const packed = compressSync(bytes, { level });
      expect(layoutOf(packed).distances).not.toEqual([]);
      expect(decompressSync(packed)).toBeBytes(bytes);
      expect(referenceDecode(packed)).toBeBytes(bytes);
    }
  });

  it('gives back series of any shape and length, as the reference decoder does', () => {
    const shape = fc.record({
      channels: fc.integer({ min: 1, max: 16 }),
      wordSize: fc.constantFrom(...WORD_SIZES),
      isBigEndian: fc.boolean(),
      isSmooth: fc.boolean(),
      step: fc.nat(30).map((bits) => 2 ** bits),
      seed: fc.nat(),
    });
    fc.assert(
      fc.property(
        fc.oneof(fc.nat(70), fc.nat(12_000)),
        shape,
        fc.constantFrom('balanced', 'best'),
        (size, shape, level) => {
          const packed = compressSync(series(size, shape), { level });
          expect(decompressSync(packed)).toBeBytes(series(size, shape));
          expect(referenceDecode(packed)).toBeBytes(series(size, shape));
        },
      ),
      { numRuns: 200 },
    );
  });
});

describe('a payload of records', () => {
  const anyLayout = fc.constantFrom(...WORD_SIZES).chain((wordSize) =>
    fc.record({
      recordSize: fc.oneof(fc.integer({ min: 1, max: 9 }), fc.integer({ min: 1, max: 128 })),
      wordSize: fc.constant(wordSize),
      isBigEndian: fc.boolean(),
      phase: fc.nat(wordSize - 1),
      distances: fc.array(
        fc.oneof(fc.nat(17), fc.nat(2e6)).map((words) => (words + 1) * wordSize),
        { maxLength: 3 },
      ),
    }),
  );

  // Such payloads are larger than their bytes, which no block may be, so they go to the kernel directly.
  it('of any layout and length decodes as in the reference decoder, even if it is shorter than a record', {
    tags: 'sweep',
  }, () => {
    fc.assert(
      fc.property(anyLayout, fc.oneof(fc.nat(9), fc.nat(700)), fc.nat(), (layout, more, seed) => {
        const size = 1 + more;
        const payload = recordsPayload(layout, planesOf(noise(size, seed), layout.recordSize));
        const expected = decodePayload(6, payload, size);
        const { input, output } = ownKernel().load(payload);
        const claims = { kind: 6, size, position: 0, isLast: true, checksum: checksumOf(expected, 0, true) };
        expect(ownKernel().decodeBlock(input, output, claims)).toBe(BlockStatus.Intact);
        expect(output.subarray(0, size)).toBeBytes(expected);
      }),
      { numRuns: 3000 },
    );
  });

  const SOUND = { recordSize: 2, wordSize: 2, isBigEndian: false, phase: 0, distances: [2] };
  const planes = [Array(100).fill(2), Array(100).fill(0)];
  const original = Buffer.from(Uint16Array.from({ length: 100 }, (_, index) => index + 1).buffer);

  it('is read as the format describes it', () => {
    expect(decompressSync(sealedBlock(6, recordsPayload(SOUND, planes), original))).toBeBytes(original);
  });

  it.each([
    ['records of no bytes', { recordSize: 0 }, []],
    ['words of five bytes', { wordSize: 5, distances: [5] }, planes],
    ['an unknown byte order', { isBigEndian: 2 }, planes],
    ['a phase past its word', { phase: 2 }, planes],
    ['a distance of zero', { distances: [0] }, planes],
    ['a distance within a word', { distances: [3] }, planes],
    ['four distances', { distances: [2, 2, 2, 2] }, planes],
    ['a short plane', {}, [planes[0], planes[1].slice(1)]],
    ['a plane too few', {}, [planes[0]]],
    ['a plane too many', {}, [...planes, planes[1]]],
  ])('with %s is refused', (_, fault, planes) => {
    const file = sealedBlock(6, recordsPayload({ ...SOUND, ...fault }, planes), original);
    expect(failureOf(() => decompressSync(file)).message).toMatch(/cannot be decoded/);
    expect(() => referenceDecode(file)).toThrow(FormatError);
  });
});

it.each([
  ['no-differences', 'records of 6 bytes'],
  ['8-bit', 'records of 3 bytes, 8-bit words, first differences'],
  ['16-bit-second-differences', 'records of 4 bytes, 16-bit words, second differences'],
  ['32-bit-big-endian', 'records of 4 bytes, 32-bit big-endian words, first differences'],
  ['rows', 'records of 2 bytes, 16-bit words, differences between rows of 200 bytes'],
])('inspect says of %s: %s', (name, words) => {
  expect(inspect(compressSync(...RECORD_SAMPLES[name])).container).toMatchObject({
    version: 2,
    blockKinds: { records: 1 },
    layouts: { [words]: 1 },
  });
});
