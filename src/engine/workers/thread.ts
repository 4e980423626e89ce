import { Worker } from 'node:worker_threads';
import script from '#embedded/worker';
import { HuffdError } from '../../codec/errors.js';
import type { Job } from '../../codec/jobs.js';
import type { Lease } from '../leases.js';
import { MAX_JOBS_IN_WORKER, workerHasRoom } from '../scheduling.js';
import { type JobMessage, READY, type ResultMessage, type WorkerSetup } from './messages.js';
import { type JobResult, Slots, sharedModule } from './slots.js';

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

/** One worker, and the slots of its memory. It keeps the process alive only while it has jobs. */
export class Thread {
  readonly worker: Worker;
  /** The estimated time of the jobs that it has still to finish. */
  queuedMs: number = 0;
  isReady: boolean = false;
  readonly #slots: Slots = new Slots(MAX_JOBS_IN_WORKER);
  readonly #events: ThreadEvents;
  /** In the order in which it will finish them. */
  readonly #orders: (Order & { lease: Lease<number> })[] = [];
  #error: unknown;

  constructor(events: ThreadEvents) {
    this.#events = events;
    this.worker = new Worker(script, {
      eval: true,
      workerData: { module: sharedModule(), memory: this.#slots.memory } satisfies WorkerSetup,
      // The host's own flags, such as --input-type or --import, are not meant for this script.
      execArgv: [],
      env: {},
      // It prints nothing. To pass its output on, Node would take over the process's own descriptors.
      stdout: true,
      stderr: true,
      resourceLimits: { maxYoungGenerationSizeMb: 2 },
    });
    this.worker.on('message', (message: ResultMessage | typeof READY) => {
      if (message === READY) this.isReady = true;
      else this.#settle(message);
      events.onRoom();
    });
    this.worker.on('error', (error) => {
      this.#error = error;
    });
    this.worker.on('exit', () => this.#end());
    this.worker.unref();
  }

  get isIdle(): boolean {
    return this.#orders.length === 0;
  }

  hasRoom(helpedJobMs: number): boolean {
    return workerHasRoom(this.#orders.length, this.queuedMs, helpedJobMs);
  }

  /** Copies the job's input, which is then free. */
  take({ job, resolve, reject }: Order): void {
    const { lease, input } = this.#slots.fill(job);
    if (this.isIdle) this.worker.ref();
    this.queuedMs += job.estimatedMs;
    this.#orders.push({ job: { ...job, input, prefix: undefined }, resolve, reject, lease });
    this.worker.postMessage({ task: job.task, slot: lease.memory, inputSize: input.length } satisfies JobMessage);
  }

  #settle(message: ResultMessage): void {
    const { job, resolve, reject, lease } = this.#orders.shift() as Order & { lease: Lease<number> };
    this.queuedMs -= job.estimatedMs;
    if (this.isIdle) this.worker.unref();

    if ('failure' in message) {
      lease.release();
      reject(new HuffdError(message.failure.code, message.failure.message));
    } else {
      resolve(this.#slots.lend(lease, message.outputSize, message));
    }
  }

  #end(): void {
    const orders = this.#orders.splice(0);
    const cause = this.#error;
    const hasNeverRun = cause !== undefined && !this.isReady;
    for (const { reject } of hasNeverRun ? [] : orders) {
      reject(new HuffdError('internal', 'A codec thread stopped in mid-job. Try again.', { cause }));
    }
    this.#events.onExit(this, hasNeverRun ? orders : undefined);
  }
}
