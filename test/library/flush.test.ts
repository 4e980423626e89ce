import { once } from 'node:events';
import { promisify } from 'node:util';
import { describe, expect, it } from 'vitest';
import { compressSync, createCompressStream, createDecompressStream, decompressSync } from '../../src/index.js';
import { ALL_OPTIONS, KIB, longText, MIB, prose } from '../support/inputs.js';

function collecting(stream) {
  const chunks = [];
  stream.on('data', (chunk) => chunks.push(chunk));
  return () => Buffer.concat(chunks);
}

describe.each(ALL_OPTIONS.filter(({ format }) => format !== 'classic'))('flush with %j', (options) => {
  it('lets a reader have everything written so far, while the stream goes on', { tags: 'sweep' }, async () => {
    const [packer, unpacker] = [createCompressStream(options), createDecompressStream()];
    const [packed, received] = [collecting(packer), collecting(packer.pipe(unpacker))];
    const messages = [prose(1), prose(90), Buffer.alloc(0), longText(256 * KIB), longText(3 * MIB + 1), prose(5)];
    for (const [index, message] of messages.entries()) {
      packer.write(message);
      await promisify(packer.flush).call(packer);
      const soFar = Buffer.concat(messages.slice(0, index + 1));
      await expect.poll(() => received().length, { interval: 1 }).toBe(soFar.length);
    }
    packer.end();
    await once(unpacker, 'end');
    expect(decompressSync(packed())).toBeBytes(Buffer.concat(messages));
    expect(packer.compressedSize).toBe(packed().length);
  });

  it('changes nothing before the first byte or after the end', async () => {
    const packer = createCompressStream(options);
    const packed = packer.toArray();
    packer.flush();
    packer.end('hello');
    await new Promise((done) => packer.flush(2, done));
    expect(Buffer.concat(await packed)).toBeBytes(compressSync('hello', options));
  });
});

it('a flush ends a .huff file, and more input starts another', async () => {
  const packer = createCompressStream();
  packer.write('one');
  packer.flush();
  packer.flush();
  packer.end('two');
  expect(Buffer.concat(await packer.toArray())).toBeBytes(Buffer.concat([compressSync('one'), compressSync('two')]));
});

it('classic refuses a flush, and loses nothing by it', async () => {
  const packer = createCompressStream({ format: 'classic' });
  packer.write('hello');
  expect(() => packer.flush()).toThrow(/two passes/);
  expect(await new Promise((done) => packer.flush(done))).toMatchObject({ code: 'invalid_request' });
  expect(decompressSync(Buffer.concat(await packer.end().toArray()))).toBeBytes('hello');
});

it.each(['fast', 'balanced'])('gzip at %s ends every flush with zlib’s marker', async (level) => {
  const packer = createCompressStream({ format: 'gzip', level });
  const packed = collecting(packer);
  for (let size = 1; size < 400; size += 7) {
    packer.write(prose(size));
    await promisify(packer.flush).call(packer);
    expect(packed().subarray(-4).toString('hex')).toBe('0000ffff');
  }
});
