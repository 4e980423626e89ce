// Holds the kernel's gzip reader to node:zlib: the same bytes, or the same refusal.

import { crc32, gzipSync, inflateRawSync } from 'node:zlib';
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { bytesOf } from '../../../src/codec/formats/coder.js';
import { GzipDecoder } from '../../../src/codec/formats/gzip/decoder.js';
import { ownKernel } from '../../../src/codec/kernel.js';
import { decompress } from '../../../src/index.js';
import {
  anyData,
  cutInto,
  fibonacci,
  flipped,
  longText,
  MIB,
  noise,
  prose,
  repeating,
  withCounts,
} from '../../support/inputs.js';
import { gzipVariants, memberOf, verdictOfZlib } from '../../support/zlib-peer.js';

const chunkSizes = fc.array(fc.oneof(fc.integer({ min: 1, max: 9 }), fc.integer({ min: 1, max: 9000 })), {
  minLength: 1,
});

function verdictOn(file, sizes) {
  const [decoder, output] = [new GzipDecoder(), []];
  try {
    for (const chunk of [...cutInto(file, sizes), undefined]) {
      for (const job of decoder.feed(chunk ?? Buffer.alloc(0), !chunk)) output.push(Buffer.from(bytesOf(job)));
    }
    return { bytes: Buffer.concat(output) };
  } catch ({ code }) {
    return { code };
  }
}

/** Returns whether the file was taken. */
function expectAgreement(file, sizes) {
  const [ours, theirs] = [verdictOn(file, sizes), verdictOfZlib(file)];
  expect(ours.code).toBe(theirs.code);
  if (theirs.bytes) expect(ours.bytes).toBeBytes(theirs.bytes);
  return theirs.bytes !== undefined;
}

it('opens any valid gzip, in any chunks', () => {
  const deepCodes = fc.constant(withCounts(fibonacci(22)));
  fc.assert(
    fc.property(fc.oneof(anyData, repeating, deepCodes), fc.nat(4), chunkSizes, (bytes, variant, sizes) =>
      expectAgreement(gzipVariants(bytes)[variant], [...sizes, 999]),
    ),
  );
});

it('agrees on every flipped bit and every cut', { tags: 'sweep' }, () => {
  for (const file of gzipVariants(prose(260))) {
    for (let bit = 24; bit < 8 * file.length; bit++) expectAgreement(flipped(file, bit), [1 + (bit % 50)]);
    for (let size = 1; size < file.length; size++) expectAgreement(file.subarray(0, size), [7]);
  }
});

/** A final dynamic block with these code lengths, each sent in four bits, and then these bits. */
function blockWith(symbols, distances, bits) {
  const field = (value, size) => [...value.toString(2).padStart(size, '0')].reverse().join('');
  const lengths = Array.from({ length: 260 }, (_, symbol) => symbols[symbol] ?? 0).concat(distances);
  const header = `101${field(3, 5)}${field(distances.length - 1, 5)}1111${'000'.repeat(3)}${field(4, 3).repeat(16)}`;
  const all = header + lengths.map((length) => length.toString(2).padStart(4, '0')).join('') + bits;
  const deflate = Buffer.from(all.match(/.{1,8}/g).map((byte) => Number.parseInt([...byte].reverse().join(''), 2)));
  try {
    return memberOf(deflate, inflateRawSync(deflate));
  } catch {
    return memberOf(deflate, Buffer.alloc(0));
  }
}

// In the complete code, 0 is the letter a, 10 the block's end and 11 a match of three.
const COMPLETE = { 97: 1, 256: 2, 257: 2 };

it.each([
  ['a lone distance code', COMPLETE, [1], '011010', true],
  ['the other bit of a lone distance code', COMPLETE, [1], '011110', false],
  ['a lone distance code of two bits', COMPLETE, [2], '010', false],
  ['no distance code, and no match', COMPLETE, [0], '010', true],
  ['no distance code, and a match', COMPLETE, [0], '011010', false],
  ['a distance before the start', COMPLETE, [1, 1], '011110', false],
  ['only a code for the end', { 256: 1 }, [0], '0', true],
  ['no code for the end', { 97: 1, 98: 1 }, [0], '0', false],
  ['an incomplete code', { 97: 1, 256: 2 }, [1], '010', false],
  ['an oversubscribed code', { ...COMPLETE, 98: 2 }, [1], '010', false],
  ['an oversubscribed distance code', COMPLETE, [1, 1, 1], '010', false],
])('agrees on %s', (_, symbols, distances, bits, isValid) => {
  const file = blockWith(symbols, distances, bits);
  expect(expectAgreement(file, [3])).toBe(isValid);
  // An earlier member is no history to reach into.
  expect(expectAgreement(Buffer.concat([gzipSync('earlier'), file]), [999])).toBe(isValid);
});

it('goes from thread to thread through a large file', async () => {
  const bytes = Buffer.concat([longText(9 * MIB), Buffer.alloc(9 * MIB), noise(2 * MIB)]);
  const file = gzipSync(bytes, { level: 1 });
  expect(await decompress(file)).toBeBytes(bytes);
  await expect(decompress(flipped(file, 8 * file.length - 50))).rejects.toMatchObject({ code: 'corrupt_input' });
});

it('cuts endless empty blocks that each bring their own code into jobs of bounded work', () => {
  const blocks = Buffer.alloc(20_000 * 16, Buffer.from('04c0810800000000207feb030000ffff', 'hex'));
  const file = memberOf(Buffer.concat([blocks, Buffer.of(3, 0)]), Buffer.alloc(0));
  expect(Array.from(new GzipDecoder().feed(file, true), bytesOf).length).toBeGreaterThan(30);
});

it('has zlib’s checksum at any length', () => {
  const bytes = noise(600_000);
  fc.assert(
    fc.property(fc.oneof(fc.nat(99), fc.nat(20_000), fc.nat(bytes.length)), fc.nat(), (size, start) => {
      expect(ownKernel().crc32(bytes.subarray(0, size), start)).toBe(crc32(bytes.subarray(0, size), start));
    }),
  );
});
