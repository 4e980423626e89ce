// A job is kernel work that depends on no other job, so any thread can do it.

import { Effort, MAX_BLOCK_SIZE, WINDOW_SIZE } from '../kernel/constants.js';
import { decodeBlocks } from './formats/huff/blocks.js';
import type { Cursor } from './formats/huff/layout.js';
import { type Kernel, ownKernel, type Slot } from './kernel.js';

/** What to do with a job's input. It is plain data, so it can cross to a worker. */
export type Task =
  | { type: 'encodeHuff'; effort: Effort; position: number; isLast: boolean }
  | { type: 'decodeHuff'; cursor: Cursor }
  | { type: 'encodeDeflate'; effort: Effort; isLast: boolean };

/** Neither its input nor its output exceeds `MAX_BLOCK_SIZE + HEADROOM` bytes. */
export interface Job {
  task: Task;
  /** Valid only until the coder is asked for its next piece. */
  input: Uint8Array;
  /** Its running time, as the number of bytes that `level=fast` codes in that time. */
  cost: number;
}

export function windowSizeFor(effort: Effort): number {
  return effort > Effort.Fast ? MAX_BLOCK_SIZE : WINDOW_SIZE;
}

/** Works in place, in a slot of the kernel's memory. Returns the size of the output. */
export function runTask(kernel: Kernel, task: Task, { input, output }: Slot): number {
  switch (task.type) {
    case 'encodeHuff':
      return kernel.encodeHuff(input, output, task.position, task.isLast, task.effort);
    case 'encodeDeflate':
      return kernel.encodeDeflate(input, output, task.isLast, task.effort);
    case 'decodeHuff':
      return decodeBlocks(kernel, input, output, task.cursor);
  }
}

/** Does a job on this thread. The output is valid until the next one. */
export function runHere({ task, input }: Job): Uint8Array {
  const kernel = ownKernel();
  const slot = kernel.load(input);
  return slot.output.subarray(0, runTask(kernel, task, slot));
}
