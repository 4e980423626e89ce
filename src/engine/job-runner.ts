import { setImmediate } from 'node:timers/promises';
import type { Piece } from '../codec/formats/coder.js';
import type { Job } from '../codec/jobs.js';
import { MIB } from '../codec/units.js';
import type { WorkerPool } from './workers/pool.js';
import type { JobResult } from './workers/slots.js';

/** A coder that makes its bytes itself takes about a millisecond for this many. The event loop then gets a turn. */
const MAX_BYTES_AT_A_STRETCH: number = MIB;

/**
 * Borrows bytes until it returns or its promise settles. It is called once at a time, in order. One that may fail
 * while another still holds the bytes, as a socket does, must first copy those that lie in a kernel slot.
 */
export type Sink = (bytes: Uint8Array) => Promise<void> | void;

/** Turns one run's pieces into bytes, several jobs at once, and hands them to a sink in order. */
export class JobRunner {
  /** Time spent in jobs, summed over all threads. */
  milliseconds: number = 0;
  /** Jobs that a thread has still to finish. */
  runningJobs: number = 0;
  readonly #pool: WorkerPool;
  readonly #sink: Sink;
  readonly #onFailure: (error: unknown) => void;
  /** A promise for each job that is out, which settles when its output has been delivered. */
  readonly #deliveries: Promise<void>[] = [];
  #lastDelivery: Promise<void> = Promise.resolve();
  /** A sink whose reader has gone may never settle, and the run must not wait for it. */
  #interruptSink: ((reason: Error) => void) | undefined;
  #totalCost: number = 0;
  #bytesSinceRest: number = 0;

  constructor(pool: WorkerPool, sink: Sink, onFailure: (error: unknown) => void) {
    this.#pool = pool;
    this.#sink = sink;
    this.#onFailure = onFailure;
  }

  /** Settles when the piece's memory is no longer needed and there is room for another. Nothing, if that is so now. */
  add(piece: Piece): Promise<void> | undefined {
    if (this.#deliveries.length > 0) {
      return 'task' in piece ? this.#handIn(piece) : this.#lastDelivery.then(() => this.#passOn(piece));
    }
    if (!('task' in piece)) return this.#passOn(piece);
    return this.#pool.claimTime(this.#totalCost + piece.cost) ? this.#runHere(piece) : this.#handIn(piece);
  }

  /** Settles when everything added so far has reached the sink. */
  drain(): Promise<void> {
    return this.#lastDelivery;
  }

  cancel(reason: Error): void {
    if (this.runningJobs > 0) this.#pool.cancel(this, reason);
    this.#interruptSink?.(reason);
  }

  #passOn(bytes: Uint8Array): Promise<void> | undefined {
    const sunk = this.#sink(bytes) as Promise<void> | undefined;
    this.#bytesSinceRest += bytes.length;
    if (this.#bytesSinceRest < MAX_BYTES_AT_A_STRETCH) return sunk;
    this.#bytesSinceRest = 0;
    return Promise.resolve(sunk).then(() => setImmediate());
  }

  #runHere(job: Job): Promise<void> | undefined {
    this.#totalCost += job.cost;
    const result = this.#pool.prepare().run(job);
    this.milliseconds += result.milliseconds;
    try {
      return this.#lend(job.finish?.(result.bytes) ?? result.bytes, result);
    } catch (error) {
      result.release();
      throw error;
    }
  }

  /** The slot stays with the sink until that is done, even if the run is cancelled first. */
  #lend(bytes: Uint8Array, result: JobResult): Promise<void> | undefined {
    const sunk = this.#sink(bytes);
    if (!sunk) return void result.release();
    return new Promise((resolve, reject) => {
      this.#interruptSink = reject;
      sunk.finally(result.release).then(resolve, reject);
    });
  }

  async #handIn(job: Job): Promise<void> {
    this.#totalCost += job.cost;
    // A run has at most one job in the queue, so large and small runs share the threads evenly.
    await new Promise<void>((onTaken, onRefused) => {
      const result = new Promise<JobResult>((resolve, reject) => {
        this.#pool.add({ job, owner: this, onTaken: job.finish ? () => {} : onTaken, resolve, reject });
      });
      this.runningJobs++;
      this.#pool.jobsOut++;
      result.catch(() => {}).then(() => this.runningJobs--);
      const output = result.then(({ bytes }) => job.finish?.(bytes) ?? bytes);
      output.then(() => onTaken(), onRefused);
      this.#lastDelivery = this.#deliver(this.#lastDelivery, result, output);
      this.#lastDelivery.catch(this.#onFailure);
      this.#deliveries.push(this.#lastDelivery);
    });
    // This bounds memory, however many runs there are and however slowly they are read.
    while (this.#deliveries.length >= this.#pool.jobsPerRun) await this.#deliveries[0];
  }

  async #deliver(previous: Promise<void>, pending: Promise<JobResult>, output: Promise<Uint8Array>): Promise<void> {
    let isLent = false;
    try {
      await previous;
      const result = await pending;
      this.milliseconds += result.milliseconds;
      const lending = this.#lend(await output, result);
      isLent = true;
      await lending;
      this.#deliveries.shift();
    } finally {
      this.#pool.jobsOut--;
      if (!isLent) pending.then((result) => result.release()).catch(() => {});
    }
  }
}
