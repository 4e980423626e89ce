// Kernels other than the one in `dist/`: built from changed source, or started in memory that is full of noise.

import { readFile } from 'node:fs/promises';
import asc from 'assemblyscript/asc';
import { EFFORTS } from '../../src/codec/formats/efforts.js';
import { MAGIC, START } from '../../src/codec/formats/huff/layout.js';
import { runTask } from '../../src/codec/jobs.js';
import { createMemory, startKernel } from '../../src/codec/kernel.js';

/** With assertions and unoptimised, unless the flags say otherwise. `change` takes each file's name and text. */
export async function compileKernel(flags = [], change = (_name, text) => text, entry = 'src/kernel/index.ts') {
  let binary;
  const usual = '--runtime stub --enable simd,threads --importMemory --use abort= --outFile kernel.wasm'.split(' ');
  const { error, stderr } = await asc.main([entry, ...usual, ...flags], {
    readFile: async (name) => change(name, await readFile(name, 'utf8').catch(() => null)),
    writeFile: (_name, contents) => {
      binary = Buffer.from(contents);
    },
  });
  if (error) throw new Error(String(stderr));
  return binary;
}

const memory = createMemory(1, false);

/** A new kernel whose memory holds this pattern wherever its start has put no table. The last one is then spent. */
export function kernelOver(module, pattern) {
  Buffer.from(memory.buffer).fill(pattern);
  return startKernel(module, memory);
}

/** A whole file, of a block's worth of bytes at most. */
export function encodeWith(kernel, bytes, level) {
  const slot = kernel.load(bytes);
  const size = runTask(kernel, { type: 'encodeHuff', effort: EFFORTS[level], position: 0, isLast: true }, slot);
  return Buffer.concat([MAGIC, Buffer.of(4), slot.output.subarray(0, size)]);
}

export function decodeWith(kernel, file) {
  const slot = kernel.load(file);
  return Buffer.from(slot.output.subarray(0, runTask(kernel, { type: 'decodeHuff', cursor: START }, slot)));
}
