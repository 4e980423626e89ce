// What passes between the pool and a worker. A job travels in a slab, which is moved rather than
// copied and comes back to be used again: the input in its first half, the output in its second.

import { HEADROOM, MAX_BLOCK_SIZE } from '../../kernel/constants.js';
import type { Task } from '../coder.js';
import type { ErrorCode } from '../errors.js';

export const OUTPUT_OFFSET: number = MAX_BLOCK_SIZE + HEADROOM;
export const SLAB_SIZE: number = 2 * OUTPUT_OFFSET;

export interface JobMessage {
  slab: ArrayBuffer;
  task: Task;
  inputSize: number;
}

export interface ResultMessage {
  slab: ArrayBuffer;
  outputSize: number;
  milliseconds: number;
  failure?: { code: ErrorCode; message: string };
}
