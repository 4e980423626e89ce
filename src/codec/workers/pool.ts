import { Worker } from 'node:worker_threads';
import type { Job } from '../coder.js';
import { copyBytes } from '../copy-bytes.js';
import { HuffdError } from '../errors.js';
import { kernelModule } from '../kernel.js';
import { MIB } from '../units.js';
import { type JobMessage, OUTPUT_OFFSET, type ResultMessage, SLAB_SIZE } from './messages.js';

/** The same path from `src/codec/workers` and from `dist/codec/workers`. */
const WORKER_FILE: URL = new URL('../../../dist/codec/workers/worker.js', import.meta.url);

/** A worker holds jobs beyond its current one, so that it does not wait for a busy main thread. */
const MAX_JOBS_PER_WORKER: number = 4;
/** But nothing is committed to wait behind more work than this. */
const MAX_COST_AHEAD: number = 4 * MIB;

export interface JobResult {
  bytes: Uint8Array;
  milliseconds: number;
  /** Hands the memory under `bytes` back to the pool. */
  release(): void;
}

interface Ticket {
  owner: object;
  message: JobMessage;
  cost: number;
  resolve(result: JobResult): void;
  reject(error: Error): void;
}

interface Thread {
  worker: Worker;
  /** In the order in which it will answer them. */
  tickets: Ticket[];
}

function loadOf({ tickets }: Thread): number {
  return tickets.reduce((sum, { cost }) => sum + cost, 0);
}

/** Runs jobs on threads that start when first needed, and keep the process alive only while at work. */
export class WorkerPool {
  readonly size: number;
  /** How many jobs the workers can hold between them. */
  readonly capacity: number;
  readonly #threads: Set<Thread> = new Set();
  readonly #freeSlabs: SharedArrayBuffer[] = [];
  #queue: Ticket[] = [];

  constructor(size: number) {
    this.size = size;
    this.capacity = size * MAX_JOBS_PER_WORKER;
  }

  /** Jobs that no worker has taken yet. */
  get queueLength(): number {
    return this.#queue.length;
  }

  get workers(): Worker[] {
    return [...this.#threads].map(({ worker }) => worker);
  }

  /** Copies the job's input before it returns. */
  run({ task, input, cost }: Job, owner: object): Promise<JobResult> {
    const slab = this.#freeSlabs.pop() ?? new SharedArrayBuffer(SLAB_SIZE);
    copyBytes(input, Buffer.from(slab), 0);
    return new Promise((resolve, reject) => {
      this.#queue.push({ owner, message: { slab, task, inputSize: input.length }, cost, resolve, reject });
      this.#dispatch();
    });
  }

  /** Fails the owner's jobs that no worker has taken yet. */
  cancel(owner: object, reason: Error): void {
    const cancelled = this.#queue.filter((ticket) => ticket.owner === owner);
    this.#queue = this.#queue.filter((ticket) => ticket.owner !== owner);
    for (const ticket of cancelled) {
      this.#recycle(ticket.message.slab);
      ticket.reject(reason);
    }
  }

  async close(): Promise<void> {
    for (const ticket of this.#queue.splice(0)) ticket.reject(new HuffdError('internal', 'The codec was shut down.'));
    await Promise.all(this.workers.map((worker) => worker.terminate()));
  }

  #dispatch(): void {
    for (let ticket = this.#queue[0]; ticket; ticket = this.#queue[0]) {
      const thread = this.#threadWithRoom();
      if (!thread) return;
      this.#queue.shift();
      thread.tickets.push(ticket);
      thread.worker.ref();
      thread.worker.postMessage(ticket.message);
    }
  }

  #threadWithRoom(): Thread | undefined {
    const [lightest] = [...this.#threads].sort((a, b) => loadOf(a) - loadOf(b));
    if (lightest?.tickets.length === 0) return lightest;
    if (this.#threads.size < this.size) return this.#startThread();
    const hasRoom = lightest && lightest.tickets.length < MAX_JOBS_PER_WORKER && loadOf(lightest) <= MAX_COST_AHEAD;
    return hasRoom ? lightest : undefined;
  }

  #startThread(): Thread {
    const worker = new Worker(WORKER_FILE, {
      workerData: kernelModule(),
      // The host's own flags, such as --input-type or --import, are not meant for this script.
      execArgv: [],
      resourceLimits: { maxYoungGenerationSizeMb: 2 },
    });
    const thread: Thread = { worker, tickets: [] };
    this.#threads.add(thread);

    let cause: unknown;
    worker.on('message', (result: ResultMessage) => this.#settle(thread, result));
    worker.on('error', (error) => {
      cause = error;
    });
    worker.on('exit', () => {
      this.#threads.delete(thread);
      for (const ticket of thread.tickets.splice(0)) {
        ticket.reject(new HuffdError('internal', 'A codec thread stopped in mid-job. Try again.', { cause }));
      }
      this.#dispatch();
    });
    return thread;
  }

  #settle(thread: Thread, { outputSize, milliseconds, failure }: ResultMessage): void {
    const ticket = thread.tickets.shift() as Ticket;
    const { slab } = ticket.message;
    if (thread.tickets.length === 0) thread.worker.unref();
    const release = (): void => this.#recycle(slab);
    if (failure) {
      release();
      ticket.reject(new HuffdError(failure.code, failure.message));
    } else {
      ticket.resolve({ bytes: new Uint8Array(slab, OUTPUT_OFFSET, outputSize), milliseconds, release });
    }
    this.#dispatch();
  }

  #recycle(slab: SharedArrayBuffer): void {
    if (this.#freeSlabs.length < 2 * this.capacity) this.#freeSlabs.push(slab);
  }
}
