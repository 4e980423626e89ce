// Verification is proof only if no result depends on what scratch memory held before the call.

import { readdirSync, readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import binary from '#embedded/kernel';
import { decompressSync } from '../../src/index.js';
import { KIND_SAMPLES, noise, RECORD_SAMPLES } from '../support/inputs.js';
import { decodeWith, encodeWith, kernelOver } from '../support/kernels.js';
import { referenceDecode } from '../support/reference/decoder.js';
import { LINKED_SAMPLES, rowsOf, SYNTAXES } from '../support/tables.js';

const module = new WebAssembly.Module(Buffer.from(binary, 'hex'));
const PATTERNS = [0, 0xff, '\n', noise(4099)];

describe('whatever scratch memory holds', () => {
  const originals = {
    ...LINKED_SAMPLES,
    ...Object.fromEntries(Object.entries(SYNTAXES).map(([name, write]) => [name, Buffer.from(write(rowsOf(200)))])),
    ...Object.fromEntries(
      Object.entries({ ...KIND_SAMPLES, ...RECORD_SAMPLES }).map(([name, [bytes]]) => [name, bytes]),
    ),
  };

  it.each(Object.keys(originals))('%s is written the same', (name) => {
    const bytes = originals[name];
    const [clean, ...others] = PATTERNS.map((pattern) => encodeWith(kernelOver(module, pattern), bytes, 'best'));
    for (const file of others) expect(file).toBeBytes(clean);
    expect(decompressSync(clean)).toBeBytes(bytes);
  });

  const golden = readdirSync('test/golden/files').filter((name) => name.endsWith('.huff'));
  it.each(golden)('%s is read the same', (name) => {
    const file = readFileSync(`test/golden/files/${name}`);
    for (const pattern of PATTERNS.slice(1)) {
      expect(decodeWith(kernelOver(module, pattern), file)).toBeBytes(decompressSync(file));
    }
  });

  it('a dictionary of no values is read', () => {
    const file = readFileSync('test/kernel/files/empty-dictionary.huff');
    for (const pattern of PATTERNS)
      expect(decodeWith(kernelOver(module, pattern), file)).toBeBytes(referenceDecode(file));
  });
});
