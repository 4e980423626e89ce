// The kernel built with other exports, so that a test reaches one kind's encoder with inputs that another would take.

import { createMemory, slotIn } from '../../src/codec/kernel.js';
import { compileKernel } from './kernels.js';

const ENTRY = `
import { encodeHuffman } from './src/kernel/blocks/huffman';
import { encodeSorted } from './src/kernel/blocks/sorted';
import { buildHistogram } from './src/kernel/huffman/histogram';
import { SORTED_PAYLOAD } from './src/kernel/bwt/regions';

export function huffman(start: usize, size: u32, out: usize): u32 {
  buildHistogram(start, size);
  return encodeHuffman(start, size, out, u32.MAX_VALUE);
}

export function sorted(start: usize, size: u32, out: usize): u32 {
  const payloadSize = encodeSorted(start, size);
  memory.copy(out, SORTED_PAYLOAD, payloadSize);
  return payloadSize;
}`;

const binary = await compileKernel([], (name, text) => (name === 'parts.ts' ? ENTRY : text), 'parts.ts');
const memory = createMemory(1, false);
const { exports } = new WebAssembly.Instance(new WebAssembly.Module(binary), { env: { memory } });

/** The payload that the kind `huffman` or `sorted` makes of the bytes, however large. */
export function payloadAs(kind, bytes) {
  const { input, output } = slotIn(memory, 0);
  input.set(bytes);
  return Buffer.from(output.subarray(0, exports[kind](input.byteOffset, bytes.length, output.byteOffset)));
}
