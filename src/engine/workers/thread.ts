import { Worker } from 'node:worker_threads';
import binary from '#embedded/shared-kernel';
import script from '#embedded/worker';
import { copyBytes, copyOf, fromBase64 } from '../../codec/bytes/memory.js';
import { HuffdError } from '../../codec/errors.js';
import type { Job } from '../../codec/jobs.js';
import { createMemory, slotIn } from '../../codec/kernel.js';
import { MIB } from '../../codec/units.js';
import { type JobMessage, READY, type ResultMessage, type WorkerSetup } from './messages.js';

/** A worker holds jobs beyond its current one, so that it does not wait for a busy main thread. */
const MAX_JOBS: number = 12;
/** But nothing is committed to wait behind more work than this. */
const MAX_COST_AHEAD: number = 3 * MIB;
/** So many results may wait in their slots. Further ones are copied out, so slow readers cannot stop the worker. */
const MAX_LENT_SLOTS: number = 12;

export interface JobResult {
  bytes: Uint8Array;
  milliseconds: number;
  /** Hands the memory under `bytes` back. */
  release(): void;
}

export interface Order {
  job: Job;
  resolve(result: JobResult): void;
  reject(error: Error): void;
}

export interface ThreadEvents {
  onRoom(): void;
  /** A worker that never ran hands its orders back. One that stops later has failed them. */
  onExit(thread: Thread, unstarted: Order[] | undefined): void;
}

let compiled: WebAssembly.Module | undefined;

/** One worker, and the slots of its memory. It keeps the process alive only while it has jobs. */
export class Thread {
  readonly worker: Worker;
  /** The cost of the jobs that it has still to finish. */
  load: number = 0;
  readonly #memory: WebAssembly.Memory = createMemory(MAX_JOBS + MAX_LENT_SLOTS, true);
  readonly #events: ThreadEvents;
  /** The slot that was freed last is taken first, so that few are touched and those stay in cache. */
  readonly #freeSlots: number[] = Array.from({ length: MAX_JOBS + MAX_LENT_SLOTS }, (_, slot) => slot);
  /** In the order in which it will answer them. */
  readonly #orders: (Order & { slot: number })[] = [];
  #lentSlots: number = 0;
  #isReady: boolean = false;
  #error: unknown;

  constructor(events: ThreadEvents) {
    this.#events = events;
    compiled ??= new WebAssembly.Module(fromBase64(binary));
    this.worker = new Worker(script, {
      eval: true,
      workerData: { module: compiled, memory: this.#memory } satisfies WorkerSetup,
      // The host's own flags, such as --input-type or --import, are not meant for this script.
      execArgv: [],
      env: {},
      resourceLimits: { maxYoungGenerationSizeMb: 2 },
    });
    this.worker.on('message', (message: ResultMessage | typeof READY) => {
      if (message === READY) this.#isReady = true;
      else this.#settle(message);
    });
    this.worker.on('error', (error) => {
      this.#error = error;
    });
    this.worker.on('exit', () => this.#end());
  }

  get isIdle(): boolean {
    return this.#orders.length === 0;
  }

  get hasRoom(): boolean {
    return this.#orders.length < MAX_JOBS && this.load <= MAX_COST_AHEAD;
  }

  /** Copies the job's input, which is then free. */
  take({ job, resolve, reject }: Order): void {
    const slot = this.#freeSlots.pop() as number;
    const input = slotIn(this.#memory, slot).input.subarray(0, job.input.length);
    copyBytes(job.input, input, 0);
    if (this.isIdle) this.worker.ref();
    this.load += job.cost;
    this.#orders.push({ job: { ...job, input }, resolve, reject, slot });
    this.worker.postMessage({ task: job.task, slot, inputSize: input.length } satisfies JobMessage);
  }

  #settle({ outputSize, milliseconds, failure }: ResultMessage): void {
    const { job, resolve, reject, slot } = this.#orders.shift() as Order & { slot: number };
    this.load -= job.cost;
    if (this.isIdle) this.worker.unref();

    const bytes = slotIn(this.#memory, slot).output.subarray(0, outputSize);
    const release = (): void => {
      this.#lentSlots--;
      this.#freeSlots.push(slot);
    };
    this.#lentSlots++;
    if (!failure && this.#lentSlots <= MAX_LENT_SLOTS) {
      resolve({ bytes, milliseconds, release });
    } else {
      if (failure) reject(new HuffdError(failure.code, failure.message));
      else resolve({ bytes: copyOf(bytes), milliseconds, release: () => {} });
      release();
    }
    this.#events.onRoom();
  }

  #end(): void {
    const orders = this.#orders.splice(0);
    const cause = this.#error;
    const hasNeverRun = cause !== undefined && !this.#isReady;
    for (const { reject } of hasNeverRun ? [] : orders) {
      reject(new HuffdError('internal', 'A codec thread stopped in mid-job. Try again.', { cause }));
    }
    this.#events.onExit(this, hasNeverRun ? orders : undefined);
  }
}
