import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { START, wholeBlocks } from '../../src/codec/formats/huff/layout.js';
import { Positions } from '../../src/codec/ranges/positions.js';
import { salvage } from '../../src/codec/ranges/salvage.js';
import { sourceInMemory } from '../../src/codec/ranges/sources.js';
import { compressSync } from '../../src/index.js';
import { flipped, KIB, longText, MIB, noise } from '../support/inputs.js';

async function salvaged(file) {
  const [blocks, losses] = [[], []];
  for await (const piece of salvage(sourceInMemory(file))) (piece instanceof Uint8Array ? blocks : losses).push(piece);
  return { bytes: Buffer.concat(blocks), losses: losses.map(({ start, size }) => [start, size]) };
}

const original = Buffer.concat([longText(600 * KIB), noise(300 * KIB), Buffer.alloc(512 * KIB), longText(99_999)]);
const packed = Buffer.from(compressSync(original));
const blocks = [...wholeBlocks(packed, START)];
const without = (from, to) => Buffer.concat([original.subarray(0, from), original.subarray(to)]);

it('an intact file, with padding or without, has no loss', async () => {
  const padded = Buffer.concat([packed, Buffer.alloc(512 - (packed.length % 512))]);
  for (const file of [packed, padded]) expect((await salvaged(file)).losses).toEqual([]);
  expect((await salvaged(compressSync(''))).losses).toEqual([]);
});

describe('one wrong bit', () => {
  it('in any byte of a header, or in a payload, costs that block alone', { tags: 'sweep' }, async () => {
    for (const { cursor, header } of blocks) {
      const headerSize = header.length - header.payloadSize;
      for (let at = cursor.offset === 0 ? 4 : 0; at <= headerSize; at++) {
        const { bytes, losses } = await salvaged(flipped(packed, 8 * (cursor.offset + at) + (at % 8)));
        expect(bytes).toBeBytes(without(cursor.position, cursor.position + header.size));
        expect(losses).toEqual([[cursor.position, header.isLast ? losses[0][1] : header.size]]);
      }
    }
  });

  it.each([0, 1, 2, 3])('in byte %i of the frame’s header costs nothing', async (at) => {
    const { bytes, losses } = await salvaged(flipped(packed, 8 * at + 5));
    expect(bytes).toBeBytes(original);
    expect(losses).toEqual([[0, 0]]);
  });

  it('in a stored block does not bring out the .huff file within it', async () => {
    const inner = Buffer.concat([noise(99), compressSync(noise(9000)), noise(MIB)]);
    const { bytes } = await salvaged(flipped(compressSync(inner), 8 * 50));
    expect(bytes).toBeBytes(inner.subarray(256 * KIB));
  });
});

it('a stretch that is overwritten costs the blocks that it touches, which are named by their offsets', async () => {
  const places = fc.tuple(
    fc.integer({ min: 20, max: blocks.at(-1).cursor.offset - 1 }),
    fc.integer({ min: 8, max: 300_000 }),
  );
  const property = fc.asyncProperty(places, async ([from, length]) => {
    const to = Math.min(from + length, blocks.at(-1).cursor.offset);
    const { bytes, losses } = await salvaged(Buffer.from(packed).fill(0xaa, from, to));
    const touched = blocks.filter(({ cursor, header }) => cursor.offset < to && cursor.offset + header.length > from);
    const [start, end] = [touched[0].cursor.position, touched.at(-1).cursor.position + touched.at(-1).header.size];
    expect(losses).toEqual([[start, end - start]]);
    expect(bytes).toBeBytes(without(start, end));
  });
  await fc.assert(property, { numRuns: 15 });
});

it.each([0, 3, 5000])('a file that is cut %i bytes into a block gives those before it', async (extra) => {
  const { cursor } = blocks[2];
  const { bytes, losses } = await salvaged(packed.subarray(0, cursor.offset + extra));
  expect(bytes).toBeBytes(original.subarray(0, cursor.position));
  expect(losses).toEqual([[cursor.position, undefined]]);
});

it.each([0, 2 * MIB])('a cut block does not bring out the .huff file within it (%i)', async (zeros) => {
  const inner = compressSync(Buffer.concat([noise(9000), Buffer.alloc(zeros)]), { level: 'balanced' });
  const outer = compressSync(Buffer.concat([noise(99), inner, noise(90_000).reverse()]));
  expect(Buffer.from(outer).includes(inner)).toBe(true);
  for (const size of [inner.length + 100, outer.length - 100]) {
    const { bytes, losses } = await salvaged(outer.subarray(0, size));
    expect([bytes.length, losses]).toEqual([0, [[0, undefined]]]);
  }
});

it('frames that were appended to a cut one are kept', async () => {
  const file = Buffer.concat([compressSync(noise(9000)).subarray(0, 500), compressSync('one '), compressSync('two')]);
  expect(String((await salvaged(file)).bytes)).toBe('one two');
});

it('guesses at positions end with their budget, which grows with the offset', async () => {
  const positions = new Positions();
  const countAt = async (offset) => {
    let count = 0;
    for await (const _ of positions.after(START, offset, MIB)) count++;
    return count;
  };
  let total = 0;
  for (let turn = 0; turn < 20; turn++) total += await countAt(50_000);
  expect([total < 33_000, await countAt(50_000)]).toEqual([true, 0]);
  expect(await countAt(MIB)).toBeGreaterThan(400);
});

it('offsets go on over frames, and a loss that nothing measures has no size', async () => {
  const frames = ['one ', 'two ', 'three ', 'four'].map((word) => Buffer.from(compressSync(word.repeat(99))));
  frames[1][frames[1].length - 2] ^= 0xff;
  expect((await salvaged(Buffer.concat(frames))).losses).toEqual([[396, 396]]);
  frames[1].fill(0xff);
  const { bytes, losses } = await salvaged(Buffer.concat(frames));
  expect([String(bytes), losses]).toEqual([
    ['one ', 'three ', 'four'].map((word) => word.repeat(99)).join(''),
    [[396, undefined]],
  ]);
});

it('places the blocks that follow a loss of hundreds of megabytes', { tags: 'sweep' }, async () => {
  const file = Buffer.from(compressSync(Buffer.alloc(300 * MIB, 'GET /health 200 ok\n'), { level: 'balanced' }));
  const all = [...wholeBlocks(file, START)];
  const { bytes, losses } = await salvaged(file.fill(0, all[10].cursor.offset, all[280].cursor.offset));
  expect([bytes.length, losses]).toEqual([30 * MIB, [[10 * MIB, 270 * MIB]]]);
});
