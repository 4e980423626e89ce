import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { compressSync, decompressSync } from '../../src/index.js';
import { sealedBlock, streamOf } from '../support/forge.js';
import { jsonRecords, KIB, MIB, noise, prose, repeating } from '../support/inputs.js';
import { failureOf } from '../support/outcomes.js';
import { FormatError, kindsIn, referenceDecode } from '../support/reference/decoder.js';

const BALANCED = { level: 'balanced' };

describe('level=balanced', () => {
  it('gives back repeats of any length and distance, as the reference decoder does', () => {
    fc.assert(
      fc.property(repeating, (bytes) => {
        const packed = compressSync(bytes, BALANCED);
        expect(decompressSync(packed)).toBeBytes(bytes);
        expect(referenceDecode(packed)).toBeBytes(bytes);
      }),
      { numRuns: 300 },
    );
  });

  it('reaches across a whole block, and no further', () => {
    const [edge, middle] = [noise(4 * KIB), Buffer.alloc(MIB - 8 * KIB)];
    const packed = compressSync(Buffer.concat([edge, middle, edge, edge]), BALANCED);
    expect(kindsIn(packed)).toEqual(['matched', 'stored']);
    expect(packed.length).toBeLessThan(8 * KIB + 200);
    expect(referenceDecode(packed)).toBeBytes(Buffer.concat([edge, middle, edge, edge]));
  });

  it('finds a repeat in noise, and text behind it', () => {
    const [random, text] = [noise(300 * KIB), jsonRecords(300 * KIB)];
    const size = compressSync(Buffer.concat([random, random, text]), BALANCED).length;
    expect(size).toBeLessThan(1.05 * (random.length + compressSync(text, BALANCED).length));
  });

  it('makes lines of JSON less than half of what fast does', () => {
    expect(compressSync(jsonRecords(MIB), BALANCED).length).toBeLessThan(compressSync(jsonRecords(MIB)).length / 2);
  });

  it('leaves data with no repeats worth taking to Huffman coding', () => {
    expect(
      kindsIn(
        compressSync(
          noise(200 * KIB).map((byte) => byte % 4),
          BALANCED,
        ),
      ),
    ).toEqual(['huffman']);
  });
});

describe('a matched payload', () => {
  // Three literals, 33 bytes from 3 back, a literal, 60 bytes from 12 back, and a last literal.
  const first = `${'abc'.repeat(12)}x`;
  const original = Buffer.from(`${first}${first.slice(-12).repeat(5)}y`);
  const SOUND = {
    literals: 'abcxy',
    tokens: [3 + 8 * 29, 1 + 8 * 31],
    codes: [3, 8],
    longCounts: [25],
    extraBits: [1],
  };
  function fileOf({ literals, tokens, codes, longCounts, extraBits }) {
    return sealedBlock(
      5,
      Buffer.concat([...[literals, tokens, codes, longCounts].map(streamOf), Buffer.from(extraBits)]),
      original,
    );
  }

  it('is read as the format describes it', () => {
    expect(decompressSync(fileOf(SOUND))).toBeBytes(original);
    expect(referenceDecode(fileOf(SOUND))).toBeBytes(original);
  });

  it.each([
    ['a match that reaches before the block', { codes: [4, 8] }],
    ['a distance wider than any block', { codes: [3, 255], extraBits: [0, 0, 0, 0] }],
    ['a match that runs past the end', { longCounts: [27] }],
    ['a huge match', { longCounts: [255, 255, 255, 255] }],
    ['too few literals', { literals: 'abcx' }],
    ['too many literals', { literals: 'abcxyz' }],
    ['too few codes', { codes: [3] }],
    ['too many codes', { codes: [3, 8, 0] }],
    ['too few long counts', { longCounts: [] }],
    ['too many long counts', { longCounts: [25, 0] }],
    ['too few extra bits', { extraBits: [] }],
    ['too many extra bits', { extraBits: [1, 0] }],
    ['filling that is not zero', { extraBits: [3] }],
  ])('with %s is refused, though what it lacks is still in memory', (_, fault) => {
    for (const earlier of [fileOf(SOUND), compressSync(prose(9000), BALANCED)]) {
      decompressSync(earlier);
      expect(failureOf(() => decompressSync(fileOf({ ...SOUND, ...fault })))).toMatchObject({
        code: 'corrupt_input',
        message: expect.stringContaining('cannot be decoded'),
      });
    }
    expect(() => referenceDecode(fileOf({ ...SOUND, ...fault }))).toThrow(FormatError);
  });
});
