import type { Worker } from 'node:worker_threads';
import { copyOf } from '../../codec/bytes/memory.js';
import { HuffdError } from '../../codec/errors.js';
import { type Job, runHere } from '../../codec/jobs.js';
import { MIB } from '../../codec/units.js';
import { type JobResult, type Order, Thread } from './thread.js';

/** Results wait for those before them, so more jobs are out than the workers are busy with. */
const RUN_JOBS_PER_WORKER: number = 6;
/** For all runs together, so that a few slow readers leave the others their share. */
const ALL_JOBS_PER_WORKER: number = 16;

interface Ticket extends Order {
  owner: object;
  onTaken(): void;
}

/** `keep` must copy the output, because other runs use this thread's kernel while it waits for its reader. */
export function runOnThisThread(job: Job, keep: (output: Uint8Array) => Uint8Array): JobResult {
  const started = performance.now();
  const bytes = keep(runHere(job));
  return { bytes, milliseconds: performance.now() - started, release: () => {} };
}

function fulfilHere({ job, resolve, reject }: Order): void {
  try {
    resolve(runOnThisThread(job, copyOf));
  } catch (error) {
    reject(error as Error);
  }
}

/** Runs jobs on threads that start when first needed. */
export class WorkerPool {
  /** It shrinks if threads cannot be started, and with none the calling thread does the work. */
  size: number;
  /** A run does this much work on its own thread before it turns to the pool. */
  readonly inlineCost: number;
  /** Jobs from when they are handed in until their output has been taken. The runs keep the count. */
  jobsOut: number = 0;
  readonly #threads: Set<Thread> = new Set();
  #queue: Ticket[] = [];

  constructor(size: number, inlineCost: number = MIB) {
    this.size = size;
    this.inlineCost = inlineCost;
  }

  /** Jobs that no worker has taken yet. */
  get queueLength(): number {
    return this.#queue.length;
  }

  /** How many jobs a run may have out now. */
  get jobsPerRun(): number {
    return this.jobsOut >= this.size * ALL_JOBS_PER_WORKER ? 1 : this.size * RUN_JOBS_PER_WORKER;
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
      if (!thread && this.size > 0) return;
      const ticket = this.#queue.shift() as Ticket;
      if (thread) thread.take(ticket);
      else fulfilHere(ticket);
      ticket.onTaken();
    }
  }

  #threadWithRoom(): Thread | undefined {
    const [lightest] = [...this.#threads].filter(({ hasRoom }) => hasRoom).sort((a, b) => a.load - b.load);
    if (lightest?.isIdle || this.#threads.size >= this.size) return lightest;
    return this.#startThread() ?? lightest;
  }

  #startThread(): Thread | undefined {
    try {
      const thread = new Thread({
        onRoom: () => this.#dispatch(),
        onExit: (ended, unstarted) => this.#forget(ended, unstarted),
      });
      this.#threads.add(thread);
      return thread;
    } catch {
      this.size = this.#threads.size;
      return undefined;
    }
  }

  #forget(thread: Thread, unstarted: Order[] | undefined): void {
    this.#threads.delete(thread);
    if (unstarted) this.size = this.#threads.size;
    unstarted?.forEach(fulfilHere);
    this.#dispatch();
  }
}
