import { readFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { describe, expect, it } from 'vitest';
import { compressSync, createDecompressStream, decompress, decompressSync, HuffdError } from '../../src/index.js';
import { huffFile } from '../support/forge.js';
import { cutInto, flipped, KIB, KIND_SAMPLES, longText, MIB, noise, prose } from '../support/inputs.js';
import { failureOf, through } from '../support/outcomes.js';
import { readBlocks } from '../support/reference/decoder.js';

const refusal = (bytes, options) => failureOf(() => decompressSync(bytes, options));

describe.each(Object.entries(KIND_SAMPLES))('a %s block', (_, [bytes, options]) => {
  const packed = compressSync(bytes, options);

  it('is refused, or right, with any one bit flipped', { tags: 'sweep' }, () => {
    for (let bit = 0; bit < 8 * packed.length; bit++) {
      let result;
      try {
        result = decompressSync(flipped(packed, bit));
      } catch (error) {
        expect(error).toBeInstanceOf(HuffdError);
        expect(['corrupt_input', 'truncated_input', 'unsupported_version']).toContain(error.code);
        continue;
      }
      expect(result).toBeBytes(bytes);
    }
  });

  it('is refused when cut anywhere', () => {
    for (let size = 1; size < packed.length; size++)
      expect(refusal(packed.subarray(0, size)).code).toBe('truncated_input');
  });
});

describe('a file of several blocks', () => {
  // The blocks hold the same bytes, so only their positions can tell them apart.
  const bytes = Buffer.alloc(4 * 256 * KIB, prose(256 * KIB));
  const packed = compressSync(bytes);
  const blocks = readBlocks(packed);

  it('is refused when cut at a block boundary', () => {
    expect(refusal(packed.subarray(0, blocks[1].end))).toMatchObject({
      code: 'truncated_input',
      message: expect.stringContaining('after block 2, which is not marked as the last'),
    });
  });

  it.each([
    ['dropped', [0, 2, 3]],
    ['dropped from the front', [1, 2, 3]],
    ['doubled', [0, 1, 1, 2, 3]],
    ['doubled at the end', [0, 1, 2, 3, 3]],
    ['swapped', [0, 2, 1, 3]],
  ])('is refused with a block %s', (_, order) => {
    expect(refusal(huffFile(order.map((index) => blocks[index]))).code).toBe('corrupt_input');
  });

  it('is refused with an early block passed off as the last', () => {
    expect(refusal(huffFile([{ ...blocks[0], isLast: true }])).message).toMatch(/fails its checksum/);
  });

  it('names the damaged block and its place', () => {
    const { message } = refusal(flipped(packed, 8 * (blocks[2].start + 8)));
    expect(message).toContain(`Block 3, at byte ${blocks[2].start.toLocaleString('en')}, fails its checksum.`);
  });

  it('lets no byte of a damaged block out of a stream', async () => {
    const stream = createDecompressStream();
    const chunks = [];
    stream.on('data', (chunk) => chunks.push(chunk));
    const failed = new Promise((done) => stream.on('error', done));
    for (const chunk of cutInto(flipped(packed, 8 * (blocks[2].start + 8)), [10_000])) stream.write(chunk);
    expect((await failed).code).toBe('corrupt_input');
    expect(Buffer.concat(chunks)).toBeBytes(bytes.subarray(0, 2 * 256 * KIB));
  });

  it('reports damage that a worker finds', async () => {
    const large = compressSync(longText(6 * MIB));
    await expect(decompress(flipped(large, 8 * large.length - 999))).rejects.toMatchObject({ code: 'corrupt_input' });
  });
});

describe('joined files', () => {
  const parts = [prose(5000), Buffer.alloc(0), longText(2 * MIB), noise(9)];
  const joined = Buffer.concat(parts.map((part) => compressSync(part)));

  it('decode to the joined originals', async () => {
    expect(decompressSync(joined)).toBeBytes(Buffer.concat(parts));
    expect(await through(createDecompressStream(), cutInto(joined, [3, 50_000]))).toBeBytes(Buffer.concat(parts));
  });

  it('may be thousands', async () => {
    const many = Buffer.concat(Array.from({ length: 5000 }, () => compressSync('ab')));
    expect(await decompress(many)).toBeBytes('ab'.repeat(5000));
  });

  it.each(['\n', '\0x', 'more text'])('may not be followed by %j', (extra) => {
    expect(refusal(Buffer.concat([joined, Buffer.from(extra)])).message).toMatch(/other bytes follow/);
  });
});

describe('input of another kind', () => {
  it.each([
    ['plain text', prose(9000)],
    ['plain text', Buffer.from('\n要求\r\n')],
    ['UTF-16 text', Buffer.from('\ufeffhello', 'utf16le')],
    ['a zip archive', Buffer.from('PK\x03\x04\x14\0\0\0', 'latin1')],
    ['an xz file. Open it with unxz', Buffer.from('fd377a585a00', 'hex')],
    ['a bzip2 file', Buffer.from('BZh91AY&SY')],
    ['handled as text', Buffer.from(compressSync('hello').toString())],
    ['Base64', Buffer.from(compressSync('hello').toString('base64'))],
    ['empty', Buffer.alloc(0)],
    ['starts with the bytes 00000000', Buffer.alloc(9000)],
  ])('is told that it is %s', (what, bytes) => {
    expect(refusal(bytes)).toMatchObject({ code: 'unknown_format', message: expect.stringContaining(what) });
  });

  it('is told its real format when another was asked for', () => {
    expect(refusal(gzipSync('x'), { format: 'huff' }).message).toMatch(/in the gzip format, not huff/);
  });

  it('is refused with a block of version 2 in a file of version 1', () => {
    expect(refusal(compressSync(...KIND_SAMPLES.matched).fill(1, 3, 4)).message).toMatch(/unknown kind 5/);
  });

  it('is told when its version is a later one', () => {
    const packed = compressSync('x').fill(5, 3, 5);
    expect(refusal(packed)).toMatchObject({
      code: 'unsupported_version',
      message: expect.stringContaining('version 5'),
    });
  });
});

it('a block that 1.3.0 wrote wrongly is not blamed on a later change', () => {
  const { code, message } = refusal(readFileSync('test/kernel/files/long-line-by-1.3.huff'));
  expect([code, message]).toEqual([
    'corrupt_input',
    expect.stringMatching(/1\.3\.0 wrote.*compress the original again/),
  ]);
  expect(message).not.toMatch(/was changed/);
});
