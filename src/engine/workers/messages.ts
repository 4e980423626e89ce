// What passes between the pool and a worker. A job's bytes lie in a slab of shared memory, which is
// used again and again: the input in its first half, the output in its second. Moving ordinary
// buffers instead would count as a new allocation each time, and keep both garbage collectors busy.

import type { ErrorCode } from '../../codec/errors.js';
import type { Task } from '../../codec/formats/coder.js';
import { HEADROOM, MAX_BLOCK_SIZE } from '../../kernel/constants.js';

export const OUTPUT_OFFSET: number = MAX_BLOCK_SIZE + HEADROOM;
export const SLAB_SIZE: number = 2 * OUTPUT_OFFSET;

export interface JobMessage {
  slab: SharedArrayBuffer;
  task: Task;
  inputSize: number;
}

export interface ResultMessage {
  outputSize: number;
  milliseconds: number;
  failure?: { code: ErrorCode; message: string };
}
