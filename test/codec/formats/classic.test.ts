import { describe, expect, it } from 'vitest';
import { compressSync, createDecompressStream, decompressSync } from '../../../src/index.js';
import { classicFile } from '../../support/forge.js';
import { cutInto, EDGE_CASES, EXAMPLE, noise } from '../../support/inputs.js';
import { failureOf, through } from '../../support/outcomes.js';

const CLASSIC = { format: 'classic' };
const ABC = [
  [97, '0'],
  [98, '10'],
  [99, '11'],
];

describe('writing classic', () => {
  it('lays out the table, the codes and the filling', () => {
    expect(compressSync(EXAMPLE, CLASSIC)).toBeBytes(
      classicFile(ABC, '0'.repeat(50) + '10'.repeat(20) + '11'.repeat(25)),
    );
  });

  it('gives a lone symbol the code 0', () => {
    expect(compressSync('x'.repeat(8), CLASSIC)).toBeBytes(classicFile([[120, '0']], '00000000'));
  });

  it('writes the empty file as two zeros, and 256 symbols as a count of zero', () => {
    expect(compressSync('', CLASSIC)).toBeBytes([0, 0]);
    const packed = compressSync(EDGE_CASES['all 256 values'], CLASSIC);
    expect([packed[0], packed.length]).toEqual([0, 1 + 256 * 17 + 256 + 1]);
  });
});

describe('reading classic', () => {
  it('reads codes of up to 127 bits, across chunks', async () => {
    const codes = Array.from({ length: 128 }, (_, byte) => [byte, '1'.repeat(byte) + (byte < 127 ? '0' : '')]);
    const message = [127, 0, 126, 64, 9, 127];
    const file = classicFile(codes, message.map((byte) => codes[byte][1]).join(''));
    expect(decompressSync(file)).toBeBytes(message);
    expect(await through(createDecompressStream(), cutInto(file, [1]))).toBeBytes(message);
  });

  it('reads long and missing codes among the shortcuts of a large file', () => {
    const codes = Array.from({ length: 20 }, (_, byte) => [byte, `${'1'.repeat(byte)}0`]);
    const message = noise(30_000).map((byte) => byte % 20);
    const bits = Array.from(message, (byte) => codes[byte][1]).join('');
    expect(decompressSync(classicFile(codes, bits))).toBeBytes(message);
    expect(failureOf(() => decompressSync(classicFile(codes, bits + '1'.repeat(20) + bits))).code).toBe(
      'corrupt_input',
    );
  });

  it.each([
    [
      'a code that begins another',
      classicFile(
        [
          [97, '0'],
          [98, '01'],
        ],
        '0',
      ),
      'corrupt_input',
      /not a prefix code/,
    ],
    [
      'one code for two bytes',
      classicFile(
        [
          [97, '0'],
          [98, '0'],
        ],
        '0',
      ),
      'corrupt_input',
      /not a prefix code/,
    ],
    [
      'a byte listed twice',
      classicFile(
        [
          [97, '0'],
          [97, '1'],
        ],
        '0',
      ),
      'corrupt_input',
      /twice/,
    ],
    ['an empty code', classicFile([[97, '']], '0'), 'corrupt_input', /no code/],
    ['bits that are no code', classicFile([[97, '0']], '001'), 'corrupt_input', /no code in its table/],
    ['bits that end inside a code', classicFile(ABC, '0101'), 'truncated_input', /inside a code/],
    ['a cut in the table', classicFile(ABC, '0').subarray(0, 40), 'truncated_input', /inside its code table/],
    ['a cut after the table', classicFile(ABC, '0').subarray(0, 52), 'truncated_input', /right after/],
    ['a filling of eight', classicFile(ABC, '0').fill(8, 53), 'truncated_input', /last byte/],
  ])('refuses %s', (_, file, code, message) => {
    expect(failureOf(() => decompressSync(file, CLASSIC))).toMatchObject({
      code,
      message: expect.stringMatching(message),
    });
    expect([code, 'unknown_format']).toContain(failureOf(() => decompressSync(file)).code);
  });
});
