import { type Job, runTask } from '../../codec/jobs.js';
import { type Kernel, startKernel } from '../../codec/kernel.js';
import { type JobResult, Slots, sharedModule } from './slots.js';

/** Does jobs as a worker does, but at once and on this thread. */
export class CallingThread {
  readonly #slots: Slots = new Slots(1);
  readonly #kernel: Kernel = startKernel(sharedModule(), this.#slots.memory);

  run(job: Job): JobResult {
    const started = performance.now();
    const { lease, input, output } = this.#slots.fill(job);
    try {
      const outputSize = runTask(this.#kernel, job.task, { input, output });
      return this.#slots.lend(lease, outputSize, performance.now() - started);
    } catch (error) {
      lease.release();
      throw error;
    }
  }
}
