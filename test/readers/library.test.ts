// The library in C, under the sanitizers, against the kernel.

import { readdirSync, readFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { compressSync, decompressSync } from '../../dist/index.js';
import { Chance } from '../fuzz/chance.js';
import { Mutator, resealed } from '../fuzz/mutations.js';
import { textOf } from '../fuzz/texts.js';
import { BOUNDS } from '../support/bounds.js';
import { huffFile, sealedBlock } from '../support/forge.js';
import { EDGE_CASES, EXAMPLE, flipped, HUFF_OPTIONS, KIB, MIB, noise, seededRandom } from '../support/inputs.js';
import { checksumOf, decodePayload, KINDS, readBlocks } from '../support/reference/decoder.js';
import { mustRun } from '../support/system.js';
import { folderForFile, sanitized } from './build.js';
import { CORNERS } from './corners.js';
import { hungriestBlock } from './hungriest.js';
import { LIMITS } from './limits.js';
import { fileFromInput, GOLDEN, SEEDS, withPlainHead, writeCorpus } from './seeds.js';
import { distinct, expectAsKernel, messageFor, payloadVerdicts } from './verdicts.js';

/** `READER_CASES=100000 npm run test:readers -- library` searches longer. */
const CASES = Number(process.env.READER_CASES ?? 3000);
/** `READER_CORPUS=folder` keeps libFuzzer's inputs there, and starts from those that it holds. */
const corpus = process.env.READER_CORPUS ?? folderForFile();

const range = (length) => Array.from({ length }, (_, index) => index);
const golden = (wanted) => GOLDEN.find(({ name }) => name === wanted).file;

describe('valid files', () => {
  it('reads every golden file, alone and joined', async () => {
    const files = GOLDEN.map(({ file }) => file);
    expect(distinct(await expectAsKernel([...files, Buffer.concat(files)]))).toEqual(['ok']);
  });

  it('reads the edge cases at each level', async () => {
    const originals = [...Object.values(EDGE_CASES), ...range(70).map((size) => noise(size))];
    const files = originals.flatMap((bytes) => HUFF_OPTIONS.map((options) => compressSync(bytes, options)));
    expect(distinct(await expectAsKernel(files))).toEqual(['ok']);
  });

  it('reads generated tables and logs', async () => {
    const files = range(CASES / 20).map((seed) => {
      const text = textOf(new Chance(seededRandom(seed)), seed % 25 === 0 ? MIB : 64 * KIB);
      return compressSync(text, { level: seed % 4 === 1 ? 'best' : 'compact' });
    });
    expect(distinct(await expectAsKernel(files))).toEqual(['ok']);
  });

  it('reads a dictionary of no values', async () => {
    expect(await expectAsKernel([readFileSync('test/kernel/files/empty-dictionary.huff')])).toEqual(['ok']);
  });

  it('has room for the block that needs the most memory', async () => {
    const { payload, original } = hungriestBlock();
    const file = sealedBlock(KINDS.length - 1, payload, original);
    expect(await expectAsKernel([file])).toEqual(['ok']);
  });
});

describe('the specification', () => {
  const page = readFileSync('docs/format.md', 'utf8');
  const examples = [...page.matchAll(/```\n(89 68 66 0\d .*?)```/gs)].map(([, listing]) =>
    Buffer.from(listing.replace(/ {2}.*|\s/g, ''), 'hex'),
  );

  it('has examples that hold what it says', async () => {
    const table = Buffer.from(/```csv\n(.*?)```/s.exec(page)[1]);
    expect(examples.map((file) => decompressSync(file))).toEqual([Buffer.from(EXAMPLE), table]);
    expect(await expectAsKernel(examples)).toEqual(['ok', 'ok']);
  });

  it.each(Object.keys(CORNERS))('is right that %s', async (name) => {
    expect(await expectAsKernel([CORNERS[name]])).toEqual(['ok']);
  });
});

describe('the framing', () => {
  const frames = Buffer.concat([golden('joined.huff'), compressSync(EXAMPLE), golden('v2-empty.huff')]);

  it('refuses a cut or a flipped bit anywhere as huffd does', async () => {
    const cuts = range(frames.length).map((length) => frames.subarray(0, length));
    const flips = range(8 * frames.length).map((bit) => flipped(frames, bit));
    const starts = range(256).flatMap((byte) => [Buffer.of(byte), Buffer.of(0x89, byte), Buffer.of(0x89, 0x68, byte)]);
    expect(distinct(await expectAsKernel([...cuts, ...flips, ...starts]))).toEqual([
      'corrupt_input',
      'ok',
      'truncated_input',
      'unknown_format',
      'unsupported_version',
    ]);
  });

  it('takes the zeros that tar pads with, and no others', async () => {
    const paddedTo = (size, file = frames) => Buffer.concat([file], size);
    const whole = sealedBlock(0, noise(499), noise(499));
    expect(whole).toHaveLength(512);
    const taken = [paddedTo(512), paddedTo(10_240), paddedTo(10_240, whole)];
    const refused = [
      ...[1, 2, 3, 4].map((zeros) => paddedTo(frames.length + zeros)),
      ...[511, 513, 10_752].map((size) => paddedTo(size)),
      paddedTo(10_752, whole),
      ...[frames.length + 1, 511, 10_239].map((at) => paddedTo(10_240).fill(1, at, at + 1)),
      ...[10_239, 10_240].map((at) => paddedTo(20_480, whole).fill(1, 512 + at, 513 + at)),
      Buffer.concat([paddedTo(512), whole]),
      paddedTo(512, frames.subarray(0, 4)),
    ];
    expect(distinct(await expectAsKernel(taken))).toEqual(['ok']);
    expect(distinct(await expectAsKernel(refused))).toEqual(['corrupt_input']);
  });

  it('keeps to the limit, over all frames', async () => {
    const { length } = decompressSync(frames);
    expect(await expectAsKernel([frames], length)).toEqual(['ok']);
    expect(await expectAsKernel([frames], length - 1)).toEqual(['too_large']);
    expect(await expectAsKernel([compressSync(EXAMPLE).subarray(0, -1)], 1)).toEqual(['truncated_input']);
  });
});

describe('payloads', () => {
  it.each(Object.keys(BOUNDS))('holds %s', async (name) => {
    const [make, ...sides] = BOUNDS[name];
    const blocks = sides.map(make);
    const checksum = checksumOf(decodePayload(blocks[0].kind, blocks[0].payload, blocks[0].size), 0, true);
    expect(await payloadVerdicts(blocks, checksum)).toEqual(['intact', 'malformed']);
  });

  it.each(Object.keys(LIMITS))('holds %s', async (name) => {
    const [make, ...sides] = LIMITS[name];
    const files = sides.map((side) => make(side));
    expect(await expectAsKernel(files)).toEqual(['ok', 'corrupt_input']);
    expect(await messageFor(files[1])).toContain('cannot be decoded');
  });

  it('does not blame a block that 1.3.0 wrote wrongly on a later change', async () => {
    const file = readFileSync('test/kernel/files/long-line-by-1.3.huff');
    expect(await expectAsKernel([file])).toEqual(['corrupt_input']);
    expect(await messageFor(file)).toMatch(/1\.3\.0 wrote.*do not depend on it\.$/);
  });

  it('agrees with the kernel on the fuzzer’s files, with checksums repaired or not', { timeout: 0 }, async () => {
    const codes = [];
    for (let first = 0; first < CASES; first += 1000) {
      const files = range(1000).map((index) => {
        const mutator = new Mutator(seededRandom(first + index));
        const seed = mutator.pick(SEEDS);
        if (index % 4 === 0) return mutator.bytes(seed);
        const blocks = mutator.structure(seed, mutator.pick(SEEDS));
        return index % 4 === 1 ? resealed(blocks) : huffFile(blocks);
      });
      codes.push(...(await expectAsKernel(files)));
    }
    expect(distinct(codes)).toEqual(expect.arrayContaining(['corrupt_input', 'ok', 'truncated_input']));
  });

  it.each(['v2-matched', 'v2-records-matched-planes', 'v3-columns-log', 'v4-linked-messages', 'v4-linked-utf16-be'])(
    'agrees with the kernel on a flipped bit in each byte of %s',
    async (name) => {
      const [block] = readBlocks(golden(`${name}.huff`));
      const payload = withPlainHead(block);
      const files = range(payload.length).map((at) =>
        huffFile([{ ...block, payload: flipped(payload, 8 * at + (at % 8)) }]),
      );
      expect(await expectAsKernel([huffFile([{ ...block, payload }])])).toEqual(['ok']);
      expect(await expectAsKernel(files)).toContain('corrupt_input');
    },
  );
});

it('survives libFuzzer, and agrees with the kernel on the inputs that it keeps', { timeout: 0 }, async () => {
  writeCorpus(corpus);
  const fuzzer = await sanitized('fuzz.c', '-fsanitize=fuzzer');
  const limits = [`-runs=${10 * CASES}`, '-max_len=32768', '-timeout=60'];
  await mustRun(fuzzer, ['-seed=1', ...limits, `-artifact_prefix=${tmpdir()}/`, corpus]);
  const files = readdirSync(corpus).map((name) => fileFromInput(readFileSync(join(corpus, name))));
  expect(distinct(await expectAsKernel(files))).toEqual(expect.arrayContaining(['corrupt_input', 'ok']));
});
