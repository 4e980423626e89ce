// What passes between the pool and a worker. A job's bytes do not: they lie in a slot of the worker's
// own kernel memory, which the pool shares.

import type { ErrorCode } from '../../codec/errors.js';
import type { JobReport, Task } from '../../codec/jobs.js';

export interface WorkerSetup {
  module: WebAssembly.Module;
  memory: WebAssembly.Memory;
}

export interface JobMessage {
  task: Task;
  slot: number;
  inputSize: number;
}

export type ResultMessage = (JobReport & { outputSize: number }) | { failure: { code: ErrorCode; message: string } };

/** A worker's first message, once its kernel runs. */
export const READY = 'ready';

/** The slot that a worker keeps to itself. Those for jobs follow it. */
export const DRAFT_SLOT: number = 0;
