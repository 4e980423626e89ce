import { setImmediate } from 'node:timers';
import type { Worker } from 'node:worker_threads';
import { HuffdError } from '../../codec/errors.js';
import type { Job } from '../../codec/jobs.js';
import { CallingThread } from './calling-thread.js';
import { type Order, Thread } from './thread.js';

/** Results wait for those before them, so more jobs are out than the workers are busy with. */
const RUN_JOBS_PER_WORKER: number = 4;
/** For all runs together, so that a few slow readers leave the others their share. */
const ALL_JOBS_PER_WORKER: number = 16;

interface Ticket extends Order {
  owner: object;
  /** Until a thread has taken the job, its input must stay valid. */
  onTaken(): void;
}

/** How much the calling thread may do itself, in the costs of jobs. */
export interface OwnShare {
  /** A run does this much at once, because handing it over would take longer than the work. */
  inlineCost: number;
  /** So do runs that are still short, as long as all of them together cost no more than this in a turn. */
  turnCost?: number;
  /** The same for a run that has the pool to itself, and would only wait for a worker. */
  aloneCost?: number;
  /** While the workers are full, it takes a job of up to this cost in each turn of the event loop. */
  helpCost: number;
}

/** Runs jobs on threads that start when first needed, and on the calling thread. */
export class WorkerPool {
  /** It shrinks if threads cannot be started, and with none the calling thread does all the work. */
  size: number;
  readonly share: OwnShare;
  /** Jobs from when they are handed in until their output has been taken. The runs keep the count. */
  jobsOut: number = 0;
  readonly #threads: Set<Thread> = new Set();
  #callingThread: CallingThread | undefined;
  #queue: Ticket[] = [];
  #costThisTurn: number = 0;
  #nextHelp: NodeJS.Immediate | undefined;

  constructor(size: number, share: OwnShare) {
    this.size = size;
    this.share = share;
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

  /** Loads the calling thread's kernel, which is otherwise left to its first job. */
  prepare(): CallingThread {
    this.#callingThread ??= new CallingThread();
    return this.#callingThread;
  }

  /** Whether a run that has come to this cost may do its next job on the calling thread, at once. */
  claimTime(runCost: number): boolean {
    const { inlineCost, turnCost = 0, aloneCost = 0 } = this.share;
    if (runCost <= inlineCost) return true;
    const isAlone = this.#costThisTurn === 0 && this.jobsOut === 0;
    if (this.#costThisTurn + runCost > (isAlone ? aloneCost : turnCost)) return false;
    if (this.#costThisTurn === 0) setImmediate(() => (this.#costThisTurn = 0));
    this.#costThisTurn += runCost;
    return true;
  }

  add(ticket: Ticket): void {
    this.#queue.push(ticket);
    this.#dispatch();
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
        if (this.#canHelpWith(ticket.job)) this.#nextHelp ??= setImmediate(() => this.#help());
        return;
      }
      this.#queue.shift();
      thread.take(ticket);
      ticket.onTaken();
    }
  }

  #canHelpWith({ cost }: Job): boolean {
    return cost <= this.share.helpCost || this.size === 0;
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
      resolve(this.prepare().run(job));
    } catch (error) {
      reject(error as Error);
    }
  }

  /** Where the calling thread helps, it stands in for one worker, and for all of them while they start. */
  #threadFor(job: Job): Thread | undefined {
    const helps = this.#canHelpWith(job);
    const canTake = (thread: Thread): boolean => thread.hasRoom(helps ? job.cost : 0) && (thread.isReady || !helps);
    const [lightest] = [...this.#threads].filter(canTake).sort((a, b) => a.load - b.load);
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
