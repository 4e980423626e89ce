import { expect, it } from 'vitest';
import binary from '#embedded/kernel';
import { BlockStatus } from '../../src/kernel/constants.js';
import { BOUNDS } from '../support/bounds.js';
import { kernelOver } from '../support/kernels.js';
import { checksumOf, decodePayload, FormatError } from '../support/reference/decoder.js';

const module = new WebAssembly.Module(Buffer.from(binary, 'hex'));

/** Straight from the kernel, since some of these payloads are larger than a block's may be. */
function statusOf({ kind, size, payload }, original) {
  // What an earlier case left could get a block refused that the bound would have let through.
  const kernel = kernelOver(module, 0);
  const { input, output } = kernel.load(payload);
  const checksum = checksumOf(original, 0, true);
  return kernel.decodeBlock(input, output, { kind, size, position: 0, isLast: true, checksum });
}

const plainly = ({ kind, size, payload }) => decodePayload(kind, payload, size);

it.each(Object.keys(BOUNDS))('a decoder holds %s', (name) => {
  const [make, ...sides] = BOUNDS[name];
  const [within, past] = sides.map(make);
  const original = plainly(within);
  expect(statusOf(within, original)).toBe(BlockStatus.Intact);
  expect(() => plainly(past)).toThrow(FormatError);
  expect(statusOf(past, original)).toBe(BlockStatus.Malformed);
});
