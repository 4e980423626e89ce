import { describe, expect, it } from 'vitest';
import { compressSync, createDecompressStream, decompressSync, inspect, openCompressed } from '../../../src/index.js';
import { cutInto, longText } from '../../support/inputs.js';
import { failureOf, through } from '../../support/outcomes.js';
import { readBlocks, referenceDecode } from '../../support/reference/decoder.js';

const text = longText(600);
const packed = compressSync(text);
const paddedTo = (size) => Buffer.concat([packed], size);

const READERS = {
  'a buffer': async (file) => decompressSync(file),
  'a stream': (file) => through(createDecompressStream(), cutInto(file, [packed.length - 1, 1, 1, 700])),
  'a range': async (file) => (await openCompressed(file)).read(0, 999),
};

describe.each(Object.entries(READERS))('zeros after the last frame, in %s', (_, read) => {
  it.each([512, 1024, 10_240])('are padding if they end the file at %i', async (size) => {
    expect(await read(paddedTo(size))).toBeBytes(text);
    expect(referenceDecode(paddedTo(size))).toBeBytes(text);
  });

  it.each([packed.length + 1, 511, 513, 10_752, 2 ** 21])('are refused by name if they end it at %i', async (size) => {
    await expect(read(paddedTo(size))).rejects.toMatchObject({
      code: 'corrupt_input',
      message: expect.stringMatching(/zeros follow.*crash/),
    });
  });

  it('hide no frame', async () => {
    await expect(read(Buffer.concat([paddedTo(512), paddedTo(512)]))).rejects.toThrow(/other bytes follow/);
  });
});

it('inspect calls a padded file intact', () => {
  expect(inspect(paddedTo(512)).container.intact).toBe(true);
});

it('zeros in place of a block are no padding', () => {
  const file = compressSync(longText(300_000));
  file.fill(0, readBlocks(file)[1].start);
  expect(failureOf(() => decompressSync(file)).message).toMatch(/^Block 2.* is zeros, as a crash/);
});
