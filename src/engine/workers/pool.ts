import { Worker } from 'node:worker_threads';
import { copyBytes } from '../../codec/bytes/copy-bytes.js';
import { HuffdError } from '../../codec/errors.js';
import type { Job } from '../../codec/formats/coder.js';
import { kernelModule } from '../../codec/kernel.js';
import { MIB } from '../../codec/units.js';
import { type JobMessage, OUTPUT_OFFSET, type ResultMessage, SLAB_SIZE } from './messages.js';

/** The same path from `src/engine/workers` and from `dist/engine/workers`. */
const WORKER_FILE: URL = new URL('../../../dist/engine/workers/worker.js', import.meta.url);

/** A worker holds jobs beyond its current one, so that it does not wait for a busy main thread. */
const MAX_JOBS_PER_WORKER: number = 12;
/** But nothing is committed to wait behind more work than this. */
const MAX_COST_AHEAD: number = 3 * MIB;
/** Results wait for those before them, so more jobs are out than the workers hold. */
const SLABS_PER_WORKER: number = 16;

export interface JobResult {
  bytes: Uint8Array;
  milliseconds: number;
  /** Hands the memory under `bytes` back to the pool. */
  release(): void;
}

interface Ticket {
  job: Job;
  owner: object;
  onTaken(): void;
  resolve(result: JobResult): void;
  reject(error: Error): void;
}

interface Assignment extends Ticket {
  slab: SharedArrayBuffer;
}

interface Thread {
  worker: Worker;
  /** In the order in which it will answer them. */
  assignments: Assignment[];
}

function loadOf({ assignments }: Thread): number {
  return assignments.reduce((sum, { job }) => sum + job.cost, 0);
}

/** Runs jobs on threads that start when first needed, and keep the process alive only while at work. */
export class WorkerPool {
  readonly size: number;
  /** A run does this much work on its own thread before it turns to the pool. */
  readonly inlineCost: number;
  /** Jobs that are with a worker, or whose results have not been released. */
  slabsInUse: number = 0;
  readonly #threads: Set<Thread> = new Set();
  /** None is ever dropped: a worker that has seen one would keep it until its own next collection. */
  readonly #freeSlabs: SharedArrayBuffer[] = [];
  #queue: Ticket[] = [];

  constructor(size: number, inlineCost: number = MIB) {
    this.size = size;
    this.inlineCost = inlineCost;
  }

  /** Jobs that no worker has taken yet. */
  get queueLength(): number {
    return this.#queue.length;
  }

  /** Whether so many results are out that each run should have only one. */
  get isCrowded(): boolean {
    return this.slabsInUse >= this.size * SLABS_PER_WORKER;
  }

  get workers(): Worker[] {
    return [...this.#threads].map(({ worker }) => worker);
  }

  /** `onTaken` is called when a worker takes the job. Until then its input must stay valid. */
  run(job: Job, owner: object, onTaken: () => void): Promise<JobResult> {
    return new Promise((resolve, reject) => {
      this.#queue.push({ job, owner, onTaken, resolve, reject });
      this.#dispatch();
    });
  }

  /** Fails the owner's jobs that no worker has taken yet. */
  cancel(owner: object, reason: Error): void {
    for (const ticket of this.#queue) if (ticket.owner === owner) ticket.reject(reason);
    this.#queue = this.#queue.filter((ticket) => ticket.owner !== owner);
  }

  async close(): Promise<void> {
    for (const ticket of this.#queue.splice(0)) ticket.reject(new HuffdError('internal', 'The codec was shut down.'));
    await Promise.all(this.workers.map((worker) => worker.terminate()));
  }

  #dispatch(): void {
    while (this.#queue.length > 0) {
      const thread = this.#threadWithRoom();
      if (!thread) return;
      const ticket = this.#queue.shift() as Ticket;
      const { task, input } = ticket.job;
      const slab = this.#freeSlabs.pop() ?? new SharedArrayBuffer(SLAB_SIZE);
      this.slabsInUse++;
      copyBytes(input, Buffer.from(slab), 0);
      thread.assignments.push({ ...ticket, slab });
      thread.worker.ref();
      thread.worker.postMessage({ slab, task, inputSize: input.length } satisfies JobMessage);
      ticket.onTaken();
    }
  }

  #threadWithRoom(): Thread | undefined {
    const [lightest] = [...this.#threads].sort((a, b) => loadOf(a) - loadOf(b));
    if (lightest?.assignments.length === 0) return lightest;
    if (this.#threads.size < this.size) return this.#startThread();
    const hasRoom = lightest && lightest.assignments.length < MAX_JOBS_PER_WORKER && loadOf(lightest) <= MAX_COST_AHEAD;
    return hasRoom ? lightest : undefined;
  }

  #startThread(): Thread {
    const worker = new Worker(WORKER_FILE, {
      workerData: kernelModule(),
      // The host's own flags, such as --input-type or --import, are not meant for this script.
      execArgv: [],
      resourceLimits: { maxYoungGenerationSizeMb: 2 },
    });
    const thread: Thread = { worker, assignments: [] };
    this.#threads.add(thread);

    let cause: unknown;
    worker.on('message', (result: ResultMessage) => this.#settle(thread, result));
    worker.on('error', (error) => {
      cause = error;
    });
    worker.on('exit', () => {
      this.#threads.delete(thread);
      for (const { slab, reject } of thread.assignments.splice(0)) {
        this.#recycle(slab);
        reject(new HuffdError('internal', 'A codec thread stopped in mid-job. Try again.', { cause }));
      }
      this.#dispatch();
    });
    return thread;
  }

  #settle({ worker, assignments }: Thread, { outputSize, milliseconds, failure }: ResultMessage): void {
    const { slab, resolve, reject } = assignments.shift() as Assignment;
    if (assignments.length === 0) worker.unref();
    const release = (): void => this.#recycle(slab);
    if (failure) {
      release();
      reject(new HuffdError(failure.code, failure.message));
    } else {
      resolve({ bytes: new Uint8Array(slab, OUTPUT_OFFSET, outputSize), milliseconds, release });
    }
    this.#dispatch();
  }

  #recycle(slab: SharedArrayBuffer): void {
    this.slabsInUse--;
    this.#freeSlabs.push(slab);
  }
}
