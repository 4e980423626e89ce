// One case of the decoder's fuzzer: a file is changed, and must be refused or read as the format says.
//
// A checksum would hide most faults of a decoder, so half of the changed `.huff` files get fresh ones.
// The kernel must then agree with the reference decoder, which has no memory of earlier inputs.

import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { compressSync, createDecompressStream, decompressSync, HuffdError } from '../../dist/index.js';
import { huffFile } from '../support/forge.js';
import {
  ALL_OPTIONS,
  bfloat16,
  cutInto,
  EXAMPLE,
  fibonacci,
  float32,
  float64,
  jsonRecords,
  KIB,
  noise,
  programLike,
  prose,
  RECORD_SAMPLES,
  seededRandom,
  series,
  withCounts,
} from '../support/inputs.js';
import { through } from '../support/outcomes.js';
import { FormatError, referenceDecode } from '../support/reference/decoder.js';
import { LINKED_SAMPLES, rowsOf, SYNTAXES } from '../support/tables.js';
import { gzipVariants, verdictOfZlib } from '../support/zlib-peer.js';
import { Mutator, resealed } from './mutations.js';

const ORIGINALS = [
  Buffer.alloc(0),
  EXAMPLE,
  noise(50),
  Buffer.alloc(900, 'x'),
  prose(1500),
  prose(5000, 2),
  Buffer.alloc(4000, prose(300)),
  Buffer.alloc(66 * KIB, prose(150, 3)),
  withCounts(fibonacci(17)),
  bfloat16(4201),
  float32(3002),
  float64(9003),
  jsonRecords(1024),
  jsonRecords(12_000, 2),
  Buffer.concat([noise(400), Buffer.alloc(700, 'abc'), noise(400)]),
  ...Object.values(RECORD_SAMPLES).map(([bytes]) => bytes),
  ...Object.values(SYNTAXES).map((write) => Buffer.from(write(rowsOf(50)))),
  ...Object.values(LINKED_SAMPLES),
  programLike(4000),
  Buffer.concat([Buffer.alloc(16 * KIB), Buffer.alloc(16 * KIB, 'ab'), prose(3000)]),
];
const SEEDS = ORIGINALS.flatMap((original) => [
  ...ALL_OPTIONS.map((options) => ({
    original,
    format: options.format ?? 'huff',
    file: compressSync(original, options),
  })),
  ...gzipVariants(original).map((file) => ({ original, format: 'gzip', file })),
]);
// No encoder writes version 3 any more.
for (const name of ['csv', 'log', 'many-words']) {
  const file = readFileSync(`test/golden/files/v3-columns-${name}.huff`);
  SEEDS.push({ original: referenceDecode(file), format: 'huff', file });
}
const HUFF_SEEDS = SEEDS.filter(({ format }) => format === 'huff');

/** Other people's requests. They pass through the kernel's memory just before each case. */
const STRANGERS = [
  prose(9000, 4),
  float32(9000, 5),
  series(9000, { seed: 7 }),
  noise(9000, 6).map((byte) => byte % 5),
].flatMap((bytes) =>
  ALL_OPTIONS.filter(({ format }) => format !== 'gzip').map((options) => compressSync(bytes, options)),
);

const OPTIONS = { maxSize: 8 * 1024 * KIB };
const REFUSALS = ['unknown_format', 'unsupported_version', 'corrupt_input', 'truncated_input', 'too_large'];

/** The bytes, or nothing for an orderly refusal. A trap or any other error is thrown on. */
async function attempt(decode) {
  try {
    return await decode();
  } catch (error) {
    if (error instanceof FormatError || (error instanceof HuffdError && REFUSALS.includes(error.code)))
      return undefined;
    throw error;
  }
}

function assertSame(actual, expected, what) {
  assert.ok(actual && expected ? actual.equals(expected) : actual === expected, what);
}

function mutate(mutator) {
  const way = mutator.pick(['bytes', 'bytes', 'structure', 'resealed', 'resealed']);
  const seed = mutator.pick(way === 'bytes' ? SEEDS : HUFF_SEEDS);
  if (way === 'bytes') return { seed, way, file: mutator.bytes(seed.file) };
  const blocks = mutator.structure(seed.file, mutator.pick(HUFF_SEEDS).file);
  return { seed, way, file: way === 'resealed' ? resealed(blocks) : huffFile(blocks) };
}

async function decodeMutant(mutator) {
  const { seed, way, file } = mutate(mutator);
  const options = { ...OPTIONS, format: mutator.pick([undefined, seed.format]) };
  const afterStranger = (decode) => {
    decompressSync(mutator.pick(STRANGERS));
    return attempt(decode);
  };

  const result = await afterStranger(() => decompressSync(file, options));
  const chunks = cutInto(file, [1 + mutator.below(20), 1 + mutator.below(4000)]);
  const streamed = await afterStranger(() => through(createDecompressStream(options), chunks));
  assertSame(streamed, result, 'The result depends on chunking, or on what was decoded before.');

  // Two zeros are a whole classic file, whatever they were cut from.
  if (seed.format === 'classic' || file.length === 2) return result;
  if (seed.format === 'gzip') {
    assertSame(result, verdictOfZlib(file).bytes, 'The kernel and node:zlib disagree.');
  } else {
    assertSame(result, await attempt(() => referenceDecode(file)), 'The kernel and the reference decoder disagree.');
  }
  // A block from another file can be a valid file by itself. Changed bytes cannot, short of doubling a tiny file.
  const twice = (bytes) => Buffer.concat([bytes, bytes]);
  const original = file.equals(twice(seed.file)) ? twice(seed.original) : seed.original;
  if (result && way === 'bytes') assertSame(result, original, 'Damage went unnoticed.');
  return result;
}

export async function runCase(seed) {
  return (await decodeMutant(new Mutator(seededRandom(seed)))) ? 'decoded' : 'refused';
}
