// A codec thread. Anything it throws, other than a verdict on the input, ends it; the pool then
// fails its jobs and starts another.

import { parentPort, workerData } from 'node:worker_threads';
import { copyBytes } from '../../codec/bytes/copy-bytes.js';
import { HuffdError } from '../../codec/errors.js';
import { runTask } from '../../codec/jobs.js';
import { adoptKernelModule } from '../../codec/kernel.js';
import { type JobMessage, OUTPUT_OFFSET, type ResultMessage } from './messages.js';

function run({ slab, task, inputSize }: JobMessage): ResultMessage {
  const started = performance.now();
  const output = Buffer.from(slab, OUTPUT_OFFSET);
  const result: ResultMessage = { outputSize: 0, milliseconds: 0 };
  try {
    runTask(task, new Uint8Array(slab, 0, inputSize), (bytes) => {
      copyBytes(bytes, output, result.outputSize);
      result.outputSize += bytes.length;
    });
  } catch (error) {
    if (!(error instanceof HuffdError)) throw error;
    result.failure = { code: error.code, message: error.message };
  }
  result.milliseconds = performance.now() - started;
  return result;
}

adoptKernelModule(workerData);
parentPort?.on('message', (job: JobMessage) => parentPort?.postMessage(run(job)));
