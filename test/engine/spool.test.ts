import { expect, it } from 'vitest';
import { MEMORY_PAGES } from '../../src/engine/leases.js';
import { Spool, SpoolSpace } from '../../src/engine/spool.js';
import { KIB, MIB, noise } from '../support/inputs.js';
import { FREED_MARKER } from '../support/tripwires.mjs';

const spaceOf = (bytes) => new SpoolSpace(undefined, { bytes, setting: 'the limit' });

async function contentOf(spool) {
  const pieces = [];
  for await (const piece of spool.read()) pieces.push(Buffer.from(piece));
  return Buffer.concat(pieces);
}

it('gives back pieces of any size that went on from memory to a file', { tags: 'sweep' }, async () => {
  const [space, source] = [spaceOf(100 * MIB), noise(44 * MIB)];
  const spool = new Spool(space);
  const sizes = [35 * MIB + 1, 7, 2 * MIB, 300 * KIB, 300 * KIB, 1, MIB + 3, 512 * KIB, 9];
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

it('holds exactly what its size says when a piece for the file is refused', { tags: 'sweep' }, async () => {
  const source = noise(68 * MIB);
  const spool = new Spool(spaceOf(67 * MIB));
  await spool.append(source.subarray(0, 66 * MIB));
  await expect(spool.append(source.subarray(66 * MIB))).rejects.toMatchObject({ code: 'no_space' });
  expect(await contentOf(spool)).toBeBytes(source.subarray(0, spool.size));
  spool.release();
});

it('leaves a page that is being read to its reader, and reuses one that has been read', async () => {
  const spool = new Spool(spaceOf(MIB));
  await spool.append(noise(600 * KIB));
  const pages = spool.read();
  const [{ value: read }, { value: held }] = [await pages.next(), await pages.next()];
  spool.release();
  expect(Buffer.from(read).includes(FREED_MARKER)).toBe(true);
  expect(held).toBeBytes(noise(600 * KIB).subarray(512 * KIB));
});

it('a crowd of spools shares the pages, though none has filled one, and gives them all back', async () => {
  const [space, source] = [spaceOf(100 * MIB), noise(MIB)];
  const spools = Array.from({ length: MEMORY_PAGES + 40 }, () => new Spool(space));
  for (const [index, spool] of spools.entries()) {
    await spool.append(source.subarray(index, index + 9));
    await spool.append(source.subarray(index + 9, index + 300 * KIB));
  }
  const readers = spools.map((spool) => spool.read());
  const firsts = await Promise.all(readers.map(async (reader) => (await reader.next()).value));
  expect(firsts.filter(({ length }) => length > 64 * KIB)).toHaveLength(MEMORY_PAGES);

  for (const [index, reader] of readers.entries()) {
    const pieces = [Buffer.from(firsts[index])];
    for await (const piece of reader) pieces.push(Buffer.from(piece));
    expect(Buffer.concat(pieces)).toBeBytes(source.subarray(index, index + 300 * KIB));
  }
  expect([space.memoryPages, space.usedBytes]).toEqual([0, 0]);
});

it('gives its pages back once, if it is released while one is being read', async () => {
  const space = spaceOf(2 * MIB);
  const spool = new Spool(space);
  await spool.append(noise(1200 * KIB));
  const pages = spool.read();
  await pages.next();
  spool.release();
  await expect(pages.next()).rejects.toThrow('released');
  expect(space.memoryPages).toBe(0);
});
