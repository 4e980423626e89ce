// A codec thread. Anything it throws, other than a verdict on the input, ends it; the pool then
// fails its jobs and starts another.

import { parentPort, workerData } from 'node:worker_threads';
import { HuffdError } from '../../codec/errors.js';
import { runTask } from '../../codec/jobs.js';
import { type Kernel, slotIn, startKernel } from '../../codec/kernel.js';
import { type JobMessage, READY, type ResultMessage, type WorkerSetup } from './messages.js';

const setup: WorkerSetup = workerData;
const kernel: Kernel = startKernel(setup.module, setup.memory);

function run({ task, slot, inputSize }: JobMessage): ResultMessage {
  const started = performance.now();
  const { input, output } = slotIn(setup.memory, slot);
  try {
    const outputSize = runTask(kernel, task, { input: input.subarray(0, inputSize), output });
    return { outputSize, milliseconds: performance.now() - started };
  } catch (error) {
    if (!(error instanceof HuffdError)) throw error;
    return { outputSize: 0, milliseconds: 0, failure: { code: error.code, message: error.message } };
  }
}

parentPort?.on('message', (job: JobMessage) => parentPort?.postMessage(run(job))).postMessage(READY);
