// A job is kernel work that brings all that it needs, so any thread can do it.

import { CHUNK_SIZE, Effort, MAX_BLOCK_SIZE } from '../kernel/constants.js';
import type { GrowingBuffer } from './bytes/growing-buffer.js';
import { copyBytes } from './bytes/memory.js';
import { decodeBlocks } from './formats/huff/blocks.js';
import { decodeWithFacts } from './formats/huff/column-facts.js';
import type { Cursor } from './formats/huff/layout.js';
import { type BlockClaims, type Kernel, ownKernel, type Slot } from './kernel.js';

/** What to do with a job's input. It is plain data, so it can cross to a worker. */
export type Task =
  | { type: 'encodeHuff'; effort: Effort; position: number; isLast: boolean }
  | { type: 'decodeHuff'; cursor: Cursor }
  | { type: 'reportColumns'; block: BlockClaims; columns: number }
  | { type: 'encodeDeflate'; effort: Effort; isLast: boolean }
  | { type: 'gunzip'; windowSize: number; room: number };

/** Neither its input nor its output exceeds a slot. */
export interface Job {
  task: Task;
  /** Valid only until the coder is asked for its next item. */
  input: Uint8Array;
  /** The coder's buffer, if the input is all that it holds. Its memory may be taken away once the input is copied. */
  inputBuffer?: GrowingBuffer | undefined;
  /** Goes before the input, and is valid as long. */
  prefix?: Uint8Array | undefined;
  /** About how long it will run. */
  estimatedMs: number;
  /** Whether its content can make it run many times as long. Otherwise the estimate holds for any bytes. */
  isUnpredictable?: boolean;
  /** For a job that the next depends on. It sees the output before that is asked for, and returns what to pass on. */
  finish?(output: Uint8Array): Uint8Array;
  /** Whether `finish` can take milliseconds, however small the output. */
  isSlowToFinish?: boolean;
}

/** What is known of a job once it has run, beside its output. */
export interface JobReport {
  milliseconds: number;
  /** Whether a block did not decode to its input, and was written in a simpler kind. */
  hasVerifyFailure: boolean;
}

/** Tests set this global, so that a fault of the encoder fails them where it would only cost a user size. */
const FORBIDS_FALLBACKS: boolean = Reflect.has(globalThis, Symbol.for('huffd.forbidsFallbacks'));

export function allowFallback(): void {
  if (FORBIDS_FALLBACKS) throw new Error('A block failed its verification.');
}

export function chunkSizeFor(effort: Effort): number {
  return effort > Effort.Fast ? MAX_BLOCK_SIZE : CHUNK_SIZE;
}

/** Works in place, in a slot of the kernel's memory. Returns the size of the output. */
export function runTask(kernel: Kernel, task: Task, { input, output }: Slot): number {
  switch (task.type) {
    case 'encodeHuff':
      return kernel.encodeHuff(input, output, task.position, task.isLast, task.effort);
    case 'encodeDeflate':
      return kernel.encodeDeflate(input, output, task.isLast, task.effort);
    case 'gunzip':
      return kernel.gunzip(input, output, task.windowSize, task.room);
    case 'decodeHuff':
      return decodeBlocks(kernel, input, output, task.cursor);
    case 'reportColumns':
      return decodeWithFacts(kernel, { input, output }, task.block, task.columns);
  }
}

/** Copies a job's bytes into a slot. Returns the slot with just those as its input. */
export function filled({ input, output }: Slot, job: Job): Slot {
  const start = job.prefix?.length ?? 0;
  if (job.prefix) copyBytes(job.prefix, input, 0);
  copyBytes(job.input, input, start);
  return { input: input.subarray(0, start + job.input.length), output };
}

/** Does a job on this thread. The output is valid until the next one. */
export function runHere(job: Job): Uint8Array {
  const { task, finish } = job;
  const kernel = ownKernel();
  const slot = filled(kernel.slot, job);
  const output = slot.output.subarray(0, runTask(kernel, task, slot));
  if (kernel.takeVerifyFailure()) allowFallback();
  return finish ? finish(output) : output;
}
