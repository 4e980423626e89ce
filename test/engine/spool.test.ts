import { expect, it } from 'vitest';
import { SpoolSpace } from '../../src/engine/spool.js';
import { KIB, MIB, noise } from '../support/inputs.js';

const spaceOf = (bytes) => new SpoolSpace(undefined, { bytes, setting: 'the limit' });

async function contentOf(spool) {
  const pieces = [];
  for await (const piece of spool.read()) pieces.push(Buffer.from(piece));
  return Buffer.concat(pieces);
}

it('gives back pieces of any size that went on from memory to a file', async () => {
  const [space, source] = [spaceOf(100 * MIB), noise(72 * MIB)];
  const spool = space.create();
  const sizes = [63 * MIB + 1, 7, 2 * MIB, 300 * KIB, 300 * KIB, 1, MIB + 3, 512 * KIB, 9];
  let at = 0;
  for (const size of sizes) {
    await spool.append(source.subarray(at, at + size));
    at += size;
  }
  expect([spool.size, space.usedBytes]).toEqual([at, at]);
  expect(await contentOf(spool)).toBeBytes(source.subarray(0, at));
  spool.release();
  expect(space.usedBytes).toBe(0);
});

it('holds exactly what its size says when a piece for the file is refused', async () => {
  const source = noise(68 * MIB);
  const spool = spaceOf(67 * MIB).create();
  await spool.append(source.subarray(0, 66 * MIB));
  await expect(spool.append(source.subarray(66 * MIB))).rejects.toMatchObject({ code: 'no_space' });
  expect(await contentOf(spool)).toBeBytes(source.subarray(0, spool.size));
  spool.release();
});
