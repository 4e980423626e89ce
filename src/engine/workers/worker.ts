// A codec thread. Anything it throws, other than a verdict on the input, ends it; the pool then
// fails its jobs and starts another.

import { parentPort, workerData } from 'node:worker_threads';
import { copyBytes } from '../../codec/bytes/memory.js';
import { HuffdError } from '../../codec/errors.js';
import { runTask, type Task } from '../../codec/jobs.js';
import { type Kernel, type Slot, slotIn, startKernel } from '../../codec/kernel.js';
import { DRAFT_SLOT, type JobMessage, READY, type ResultMessage, type WorkerSetup } from './messages.js';

const setup: WorkerSetup = workerData;
const kernel: Kernel = startKernel(setup.module, setup.memory);

/**
 * A decoder's small, scattered stores would each wait for memory that another core has just read. Writing a draft and
 * copying it over is up to a tenth faster.
 */
function runInDraft(task: Task, { input, output }: Slot): number {
  const draft = slotIn(setup.memory, DRAFT_SLOT).output;
  const size = runTask(kernel, task, { input, output: draft });
  copyBytes(draft.subarray(0, size), output, 0);
  return size;
}

function run({ task, slot, inputSize }: JobMessage): ResultMessage {
  const started = performance.now();
  const { input, output } = slotIn(setup.memory, slot);
  const place = { input: input.subarray(0, inputSize), output };
  try {
    const outputSize = task.type === 'decodeHuff' ? runInDraft(task, place) : runTask(kernel, task, place);
    return { outputSize, milliseconds: performance.now() - started, hasVerifyFailure: kernel.takeVerifyFailure() };
  } catch (error) {
    if (!(error instanceof HuffdError)) throw error;
    return { failure: { code: error.code, message: error.message } };
  }
}

parentPort?.on('message', (job: JobMessage) => parentPort?.postMessage(run(job))).postMessage(READY);
