import { clearImmediate, setImmediate } from 'node:timers';
import type { GrowingBuffer } from '../codec/bytes/growing-buffer.js';
import { MAX_BLOCK_SIZE } from '../kernel/constants.js';
import { type Lease, leaseBatch } from './leases.js';

/** Even a patient taker must soon see what is wrong with an input that has stalled. */
const PATIENCE_MS: number = 250;

export interface BatchTaker {
  /** The bytes are valid until this settles. It is called once at a time. */
  take(bytes: Uint8Array): Promise<void>;
  /** Hears of a failure that comes between two chunks. */
  onFailure(error: Error): void;
  /** How much to gather now, if less than a block. */
  size?(): number;
  /** Whether it would rather wait a moment for a whole block, or for the end. */
  isPatient?: boolean;
}

/**
 * Sockets and pipes give 64 KiB at a time, and much of a job's overhead is the same for any size. So the chunks
 * that arrive in one turn of the event loop go on together, as do those that arrive while the taker is busy.
 * Only for a patient taker does it wait for more.
 */
export class Batcher {
  readonly #taker: BatchTaker;
  #batch: Lease<GrowingBuffer> = leaseBatch();
  #endOfTurn: NodeJS.Immediate | undefined;
  #endOfPatience: NodeJS.Timeout | undefined;
  #taking: Promise<void> | undefined;
  #hasEnded: boolean = false;

  constructor(taker: BatchTaker) {
    this.#taker = taker;
  }

  /** The chunk is spent, and the next may come, when this settles or if it returns nothing. */
  add(chunk: Uint8Array): Promise<void> | undefined {
    if (chunk.length === 0) return undefined;
    const size = this.#taker.isPatient ? Number.POSITIVE_INFINITY : (this.#taker.size?.() ?? MAX_BLOCK_SIZE);
    if (this.#batch.memory.size === 0 && chunk.length >= size) {
      return this.#taking?.then(() => this.add(chunk)) ?? this.#taker.take(chunk);
    }

    const rest = this.#batch.memory.take(chunk);
    if (this.#batch.memory.size >= size || rest.length > 0) {
      if (this.#taking) return this.#taking.then(() => this.add(rest));
      this.#flush();
      return this.add(rest);
    }
    if (this.#taker.isPatient) this.#endOfPatience ??= setTimeout(this.#flush, PATIENCE_MS);
    else this.#endOfTurn ??= setImmediate(this.#flush);
    return undefined;
  }

  /** Gives what is left to `takeLast`. A coder that knows a batch for the last has no need to copy it. */
  async end<Result>(takeLast: (bytes: Uint8Array) => Promise<Result>): Promise<Result> {
    this.#hasEnded = true;
    this.#stopWaiting();
    await this.#taking;
    const result = await takeLast(this.#batch.memory.bytes);
    this.#batch.release();
    return result;
  }

  #stopWaiting(): void {
    clearImmediate(this.#endOfTurn);
    clearTimeout(this.#endOfPatience);
    this.#endOfTurn = undefined;
    this.#endOfPatience = undefined;
  }

  /** While the taker is busy it does nothing, and is called again afterwards. */
  readonly #flush = (): void => {
    this.#stopWaiting();
    const batch = this.#batch;
    if (this.#taking || this.#hasEnded || batch.memory.size === 0) return;
    this.#batch = leaseBatch();
    this.#taking = this.#taker.take(batch.memory.bytes).then(() => {
      batch.release();
      this.#taking = undefined;
      this.#flush();
    });
    this.#taking.catch((error) => this.#taker.onFailure(error));
  };
}
