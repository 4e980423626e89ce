import { setImmediate } from 'node:timers/promises';
import { GrowingBuffer } from '../codec/bytes/growing-buffer.js';
import type { Piece } from '../codec/formats/coder.js';
import type { Job } from '../codec/jobs.js';
import { MIB } from '../codec/units.js';
import { OUTPUT_SIZE } from '../kernel/constants.js';
import { runOnThisThread, type WorkerPool } from './workers/pool.js';
import type { JobResult } from './workers/thread.js';

/** After this much work, about a millisecond, the calling thread's event loop gets a turn. */
const MAX_COST_AT_A_STRETCH: number = MIB;

/** Takes output that is valid until the promise settles. It is called once at a time, in order. */
export type Sink = (bytes: Uint8Array) => Promise<void> | void;

/** Turns one run's pieces into bytes, several jobs at once, and hands them to a sink in order. */
export class JobRunner {
  /** Time spent in jobs, summed over all threads. */
  milliseconds: number = 0;
  /** Jobs that a worker has still to finish. */
  runningJobs: number = 0;
  readonly #pool: WorkerPool;
  readonly #sink: Sink;
  readonly #onFailure: (error: unknown) => void;
  /** A promise for each job on the workers, which settles when its output has been delivered. */
  readonly #deliveries: Promise<void>[] = [];
  /** A result from this thread's kernel waits here for the sink. */
  readonly #output: GrowingBuffer = new GrowingBuffer(OUTPUT_SIZE);
  #lastDelivery: Promise<void> = Promise.resolve();
  /** A sink whose reader has gone may never settle, and must not keep a slot. */
  #interruptSink: ((reason: Error) => void) | undefined;
  #totalCost: number = 0;
  #costSinceRest: number = 0;

  constructor(pool: WorkerPool, sink: Sink, onFailure: (error: unknown) => void) {
    this.#pool = pool;
    this.#sink = sink;
    this.#onFailure = onFailure;
  }

  /** Settles when the piece's memory is no longer needed and there is room for another. */
  async add(piece: Piece): Promise<void> {
    const cost = piece instanceof Uint8Array ? piece.length : piece.cost;
    this.#totalCost += cost;
    // Short runs never reach a worker: the hand-over would take longer than the work.
    if (!(piece instanceof Uint8Array) && this.#pool.size > 0 && this.#totalCost > this.#pool.inlineCost) {
      await this.#sendToWorker(piece);
      return;
    }

    await this.#lastDelivery;
    await this.#sink(piece instanceof Uint8Array ? piece : this.#runHere(piece));
    this.#costSinceRest += cost;
    if (this.#costSinceRest >= MAX_COST_AT_A_STRETCH) {
      this.#costSinceRest = 0;
      await setImmediate();
    }
  }

  /** Settles when everything added so far has reached the sink. */
  drain(): Promise<void> {
    return this.#lastDelivery;
  }

  cancel(reason: Error): void {
    if (this.runningJobs > 0) this.#pool.cancel(this, reason);
    this.#interruptSink?.(reason);
  }

  #runHere(job: Job): Uint8Array {
    const { bytes, milliseconds } = runOnThisThread(job, (output) => this.#output.keep(output));
    this.milliseconds += milliseconds;
    return bytes;
  }

  async #sendToWorker(job: Job): Promise<void> {
    // A run has at most one job in the queue, so large and small runs share the workers evenly.
    await new Promise<void>((onTaken, onRefused) => {
      const result = this.#pool.run(job, this, onTaken);
      this.runningJobs++;
      this.#pool.jobsOut++;
      result.catch(onRefused).then(() => this.runningJobs--);
      this.#lastDelivery = this.#deliver(this.#lastDelivery, result);
      this.#lastDelivery.catch(this.#onFailure);
      this.#deliveries.push(this.#lastDelivery);
    });
    // This bounds memory, however many runs there are and however slowly they are read.
    while (this.#deliveries.length >= this.#pool.jobsPerRun) await this.#deliveries[0];
  }

  async #deliver(previous: Promise<void>, pending: Promise<JobResult>): Promise<void> {
    try {
      await previous;
      const { bytes, milliseconds } = await pending;
      this.milliseconds += milliseconds;
      await new Promise<void>((resolve, reject) => {
        this.#interruptSink = reject;
        Promise.resolve(this.#sink(bytes)).then(resolve, reject);
      });
      this.#deliveries.shift();
    } finally {
      this.#pool.jobsOut--;
      pending.then((result) => result.release()).catch(() => {});
    }
  }
}
