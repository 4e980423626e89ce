// The memory of a kernel that the pool can see. A job is copied into a slot once, and its result is read in place.

import binary from '#embedded/shared-kernel';
import { copyOf, fromHex } from '../../codec/bytes/memory.js';
import { filled, type Job, type JobReport, runTask } from '../../codec/jobs.js';
import { createMemory, type Kernel, type Slot, slotIn, startKernel } from '../../codec/kernel.js';
import { type Lease, slotPool } from '../leases.js';
import { DRAFT_SLOT } from './messages.js';

/** So many results may wait in their slots. Further ones are copied out, so slow readers cannot stop a thread. */
const MAX_BORROWED_SLOTS: number = 4;

export interface JobResult {
  bytes: Uint8Array;
  report: JobReport;
  /** Hands back the slot that `bytes` lie in, if they do. */
  release(): void;
  /** Otherwise the memory that they lie in. A socket may be sending from it, so only proof frees it. */
  copy?: Uint8Array;
}

let compiled: WebAssembly.Module | undefined;

/** All threads run one module, so each of its functions is optimised once. */
export function sharedModule(): WebAssembly.Module {
  compiled ??= new WebAssembly.Module(fromHex(binary));
  return compiled;
}

export class Slots {
  readonly memory: WebAssembly.Memory;
  readonly #lease: () => Lease<number>;
  #borrowed: number = 0;

  constructor(maxJobs: number) {
    const numbers = Array.from({ length: maxJobs + MAX_BORROWED_SLOTS }, (_, index) => DRAFT_SLOT + 1 + index);
    this.memory = createMemory(1 + numbers.length, true);
    this.#lease = slotPool(numbers, (slot) => slotIn(this.memory, slot).output);
  }

  /** Copies a job's input into a free slot. */
  fill(job: Job): Slot & { lease: Lease<number> } {
    const lease = this.#lease();
    const { input, output } = filled(slotIn(this.memory, lease.memory), job);
    return { lease, input, output };
  }

  /** The result of the job in a slot. To release it releases the slot. */
  lend(lease: Lease<number>, outputSize: number, report: JobReport): JobResult {
    const bytes = slotIn(this.memory, lease.memory).output.subarray(0, outputSize);
    if (this.#borrowed === MAX_BORROWED_SLOTS) {
      const copy = copyOf(bytes);
      lease.release();
      return { bytes: copy, copy, report, release: () => {} };
    }
    this.#borrowed++;
    const release = (): void => {
      this.#borrowed--;
      lease.release();
    };
    return { bytes, report, release };
  }
}

/** Does jobs as a worker does, but at once and on this thread. */
export class CallingThread {
  readonly #slots: Slots = new Slots(1);
  readonly #kernel: Kernel = startKernel(sharedModule(), this.#slots.memory);

  run(job: Job): JobResult {
    const started = performance.now();
    const slot = this.#slots.fill(job);
    try {
      const outputSize = runTask(this.#kernel, job.task, slot);
      const report = { milliseconds: performance.now() - started, hasVerifyFailure: this.#kernel.takeVerifyFailure() };
      return this.#slots.lend(slot.lease, outputSize, report);
    } catch (error) {
      slot.lease.release();
      throw error;
    }
  }
}
