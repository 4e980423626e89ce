// One case of the encoder's fuzzer: a generated text must come back exactly, with no fallback, whatever the kernel's
// memory held before.

import assert from 'node:assert/strict';
import binary from '#embedded/kernel';
import { ownKernel } from '../../src/codec/kernel.js';
import { noise, seededRandom } from '../support/inputs.js';
import { decodeWith, encodeWith, kernelOver } from '../support/kernels.js';
import { kindsIn, referenceDecode } from '../support/reference/decoder.js';
import { Chance } from './chance.js';
import { textOf } from './texts.js';

/** The reference decoder takes a second for each megabyte. */
const MAX_REFERENCE_SIZE = 20_000;
const module = new WebAssembly.Module(Buffer.from(binary, 'hex'));

/** Returns the kinds of block that were written. */
export async function runCase(seed, mostSize = undefined) {
  const chance = new Chance(seededRandom(seed));
  const text = textOf(chance, mostSize);
  const level = chance.oneIn(4) ? 'best' : 'compact';
  const file = encodeWith(ownKernel(), text, level);
  assert.ok(!ownKernel().takeVerifyFailure(), 'A block failed its verification.');
  assert.ok(decodeWith(ownKernel(), file).equals(text), 'The text does not come back.');
  if (chance.oneIn(8)) {
    const pattern = chance.pick([0xff, noise(4099, seed)]);
    assert.ok(encodeWith(kernelOver(module, pattern), text, level).equals(file), 'Scratch memory changes the file.');
    assert.ok(decodeWith(kernelOver(module, pattern), file).equals(text), 'Scratch memory changes the text.');
    if (text.length <= MAX_REFERENCE_SIZE) assert.ok(referenceDecode(file).equals(text), 'The reference disagrees.');
  }
  return [...new Set(kindsIn(file))].join(' and ');
}
