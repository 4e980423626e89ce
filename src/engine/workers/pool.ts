import type { Worker } from 'node:worker_threads';
import { HuffdError } from '../../codec/errors.js';
import type { Job } from '../../codec/jobs.js';
import { nextIteration, type ThreadPolicy } from '../scheduling.js';
import { CallingThread, type JobResult } from './slots.js';
import { type Order, Thread } from './thread.js';

interface Ticket extends Order {
  owner: object;
  onTaken(): void;
}

/** Runs jobs on threads that start when first needed, and on the calling thread. */
export class WorkerPool {
  /** It shrinks if threads cannot be started, and with none the calling thread does all the work. */
  size: number;
  readonly policy: ThreadPolicy;
  /** Jobs from when they are submitted until a sink has taken their output. The job runners keep the count. */
  undeliveredJobs: number = 0;
  readonly #threads: Set<Thread> = new Set();
  #callingThread: CallingThread | undefined;
  #queue: Ticket[] = [];
  #nextHelp: Promise<void> | undefined;

  constructor(size: number, policy: ThreadPolicy) {
    this.size = size;
    this.policy = policy;
  }

  /** Jobs that no worker has taken yet. */
  get queueLength(): number {
    return this.#queue.length;
  }

  get workers(): Worker[] {
    return [...this.#threads].map(({ worker }) => worker);
  }

  /** Its kernel is loaded on first use. */
  get callingThread(): CallingThread {
    this.#callingThread ??= new CallingThread();
    return this.#callingThread;
  }

  /** The job's input must stay valid until a thread has `taken` it. */
  submit(job: Job, owner: object): { taken: Promise<void>; result: Promise<JobResult> } {
    let result!: Promise<JobResult>;
    const taken = new Promise<void>((onTaken) => {
      result = new Promise((resolve, reject) => this.#queue.push({ job, owner, onTaken, resolve, reject }));
    });
    this.#dispatch();
    return { taken, result };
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
    for (let [ticket] = this.#queue; ticket; [ticket] = this.#queue) {
      const thread = this.#threadFor(ticket.job);
      if (!thread) {
        if (this.#canHelpWith(ticket.job)) this.#nextHelp ??= nextIteration().then(() => this.#help());
        return;
      }
      this.#queue.shift();
      thread.take(ticket);
      ticket.onTaken();
    }
  }

  #canHelpWith({ estimatedMs }: Job): boolean {
    return estimatedMs <= this.policy.helpMs || this.size === 0;
  }

  #help(): void {
    this.#nextHelp = undefined;
    const [ticket] = this.#queue;
    if (ticket && this.#canHelpWith(ticket.job)) {
      this.#queue.shift();
      this.#runHere(ticket);
      ticket.onTaken();
    }
    this.#dispatch();
  }

  #runHere({ job, resolve, reject }: Order): void {
    try {
      resolve(this.callingThread.run(job));
    } catch (error) {
      reject(error as Error);
    }
  }

  /** Where the calling thread helps, it stands in for one worker, and for all of them while they start. */
  #threadFor(job: Job): Thread | undefined {
    const helps = this.#canHelpWith(job);
    const canTake = (thread: Thread): boolean =>
      thread.hasRoom(helps ? job.estimatedMs : 0) && (thread.isReady || !helps);
    const [lightest] = [...this.#threads].filter(canTake).sort((a, b) => a.queuedMs - b.queuedMs);
    if (lightest?.isIdle || this.#threads.size + Number(helps) >= this.size) return lightest;
    const started = this.#startThread();
    return started && canTake(started) ? started : lightest;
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
    for (const order of unstarted ?? []) this.#runHere(order);
    this.#dispatch();
  }
}
