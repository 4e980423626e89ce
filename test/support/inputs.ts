import { existsSync, readdirSync, readFileSync } from 'node:fs';
import fc from 'fast-check';
import { bfloat16, float32, jsonRecords, noise, prose, seededRandom, series, terrain } from '../../bench/generate.js';
import { csvOf, rowsOf } from './tables.js';

export * from '../../bench/generate.js';

export const KIB = 1024;
export const MIB = 1024 * KIB;

export const EXAMPLE = Buffer.from('a'.repeat(50) + 'b'.repeat(20) + 'c'.repeat(25));

export const HUFF_OPTIONS = [{}, { level: 'balanced' }, { level: 'compact' }, { level: 'best' }];
export const ALL_OPTIONS = [
  ...HUFF_OPTIONS,
  { format: 'gzip', level: 'fast' },
  { format: 'gzip', level: 'balanced' },
  { format: 'gzip', level: 'compact' },
  { format: 'gzip', level: 'best' },
  { format: 'classic' },
];

/** Text of any size at once, for tests in which only the size matters. */
export function longText(size) {
  return Buffer.alloc(size, prose(300_007));
}

export function shuffled(bytes, seed = 1) {
  const random = seededRandom(seed);
  const result = Buffer.from(bytes);
  for (let index = result.length - 1; index > 0; index--) {
    const other = Math.floor(random() * (index + 1));
    [result[index], result[other]] = [result[other], result[index]];
  }
  return result;
}

export function withCounts(counts) {
  return shuffled(Buffer.concat(counts.map((count, byte) => Buffer.alloc(count, byte))));
}

export function fibonacci(length) {
  const numbers = [1, 1];
  while (numbers.length < length) numbers.push(numbers.at(-1) + numbers.at(-2));
  return numbers;
}

export const EDGE_CASES = {
  'empty input': Buffer.alloc(0),
  'one byte': Buffer.of(7),
  'one zero': Buffer.of(0),
  'a last code of all zeros': Buffer.from(`bc${'a'.repeat(38)}`),
  'a last code that ends mid-byte': Buffer.from(`${'a'.repeat(40)}bcb`),
  'one byte repeated': Buffer.alloc(300_000, 0xff),
  'all 256 values': Buffer.from(Array.from({ length: 256 }, (_, byte) => byte)),
  'all 256 values, skewed': withCounts(
    Array.from({ length: 256 }, (_, byte) => 1 + (byte % 64 === 0 ? 900 : byte % 7)),
  ),
  'Fibonacci counts': withCounts(fibonacci(24)),
  'random bytes': noise(70_000),
  'UTF-16 with a BOM': Buffer.from(`\ufeff${prose(9000)}要求`, 'utf16le'),
  'CRLF lines': Buffer.from(`\r\n${prose(9000).toString().replaceAll('\n', '\r\n')}\r\n--\r\n`),
  'a series that wraps': series(50_001, { channels: 3, wordSize: 3, step: 2e6 }),
  'lines of JSON': jsonRecords(40_000),
  'numbers after text': Buffer.concat([prose(40_001), float32(60_003), Buffer.alloc(40_000)]),
};

/** Around the four-stream threshold, a segment, a socket read and a sorting chain, a window, and a job. */
export const BOUNDARY_SIZES = [128, 2 * KIB, 16 * KIB, 64 * KIB, 128 * KIB, 256 * KIB, MIB, 2 * MIB].flatMap((size) => [
  size - 1,
  size,
  size + 1,
]);

/** Noise with short copies from anywhere before, which matches suit better than sorting does. */
export function programLike(size) {
  const [bytes, random] = [noise(size), seededRandom(3)];
  for (let at = 99; at < size; at += 12) {
    const from = Math.floor(random() * (at - 12));
    bytes.copy(bytes, at, from, from + 3 + Math.floor(random() * 9));
  }
  return bytes;
}

/** A small file for each kind of block, as bytes and options. */
export const KIND_SAMPLES = {
  stored: [noise(40), {}],
  repeated: [Buffer.alloc(500, 'z'), {}],
  huffman: [prose(2100), {}],
  planes: [bfloat16(1201), {}],
  sorted: [prose(3000), { level: 'best' }],
  matched: [jsonRecords(2000), { level: 'balanced' }],
  records: [series(1501, { step: 3 }), { level: 'balanced' }],
  parsed: [programLike(3000), { level: 'best' }],
  linked: [Buffer.from(csvOf(rowsOf(80))), { level: 'compact' }],
};

const BALANCED = { level: 'balanced' };

/** Small files that between them make every choice that a block of records has. */
export const RECORD_SAMPLES = {
  'no-differences': [Buffer.from(noise(6000).map((byte, index) => (byte % 16) * 2 + 41 * (index % 6))), BALANCED],
  '8-bit': [series(3000, { channels: 3, wordSize: 1, step: 5 }), BALANCED],
  '16-bit-second-differences': [series(6001, { channels: 2, isSmooth: true, step: 9 }), BALANCED],
  '24-bit-with-phase': [series(9002, { channels: 2, wordSize: 3, step: 9000, isSmooth: true }).subarray(1), BALANCED],
  '32-bit-big-endian': [series(6003, { wordSize: 4, isBigEndian: true, step: 2e5 }), BALANCED],
  '64-bit': [series(16_000, { wordSize: 8, step: 2e13, isSmooth: true }), BALANCED],
  'related-channels': [nearlyGrey(series(3000, { wordSize: 1, isSmooth: true, step: 4 })), BALANCED],
  'third-differences': [
    counted(new Uint32Array(Uint8Array.from(series(6000, { wordSize: 4, isSmooth: true })).buffer)),
    BALANCED,
  ],
  rows: [terrain(100, 60), BALANCED],
  'matched-planes': [counted(Buffer.alloc(4000, noise(300))), BALANCED],
  'sorted-planes': [counted(prose(6000)), { level: 'best' }],
};

/** RGB pixels whose channels rise and fall together. */
function nearlyGrey(light) {
  return Buffer.from(Array.from(light).flatMap((value) => [value, value + 90, value + 200]));
}

/** Records of a running sum of these numbers. */
function counted(steps) {
  let sum = 0;
  return Buffer.from(Uint32Array.from(steps, (step) => (sum += step)).buffer);
}

const stretch = fc
  .record({
    seed: fc.nat(),
    size: fc.oneof(fc.nat(40), fc.nat(5000), fc.nat(40_000)),
    alphabet: fc.integer({ min: 1, max: 256 }),
    skew: fc.constantFrom(1, 2, 5, 30),
    period: fc.constantFrom(0, 0, 1, 2, 3, 77),
    stride: fc.constantFrom(1, 1, 2, 4, 8),
  })
  .map(({ seed, size, alphabet, skew, period, stride }) => {
    const random = seededRandom(seed);
    const byteAt = (_, index) => Math.floor(random() ** skew * alphabet) + seed + 61 * (index % stride);
    return Buffer.alloc(size, Uint8Array.from({ length: period || size || 1 }, byteAt));
  });

/** Stretches of different statistics, so that every kind of block turns up. */
export const anyData = fc.array(stretch, { maxLength: 4 }).map((parts) => Buffer.concat(parts));

const anyCount = fc.oneof(fc.nat(10), fc.nat(40), fc.integer({ min: 250, max: 300 }), fc.nat(20_000));

/** Runs of literals and copies of earlier bytes, around every limit that a token or a symbol has. */
export const repeating = fc
  .array(fc.tuple(anyCount, anyCount, anyCount), { maxLength: 30, size: 'max' })
  .map((steps) => {
    const bytes = noise(steps.reduce((sum, [literals, length]) => sum + literals + length, 1));
    let at = 1;
    for (const [literals, length, reach] of steps) {
      at += literals;
      const distance = 1 + (reach % at);
      for (const end = at + length; at < end; at++) bytes[at] = bytes[at - distance];
    }
    return bytes;
  });

export function* cutInto(bytes, sizes) {
  for (let at = 0, index = 0; at < bytes.length; index++) {
    const size = sizes[index % sizes.length];
    yield bytes.subarray(at, at + size);
    at += size;
  }
}

export function flipped(bytes, bit) {
  const result = Buffer.from(bytes);
  result[bit >> 3] ^= 1 << (bit & 7);
  return result;
}

/** Real files, which are not part of the repository. Their tests are skipped without them. */
export const SHARED = process.env.HUFFD_TEST_DATA ?? '../shared';

export function corpusFiles(folder = 'corpus') {
  if (!existsSync(`${SHARED}/${folder}`)) return [];
  return readdirSync(`${SHARED}/${folder}`).map((name) => ({
    name,
    bytes: readFileSync(`${SHARED}/${folder}/${name}`),
  }));
}
