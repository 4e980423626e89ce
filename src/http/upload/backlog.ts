import { copyOf, slices } from '../../codec/bytes/memory.js';
import { systemCode } from '../../codec/errors.js';
import { KIB } from '../../codec/units.js';
import { pace } from '../../engine/scheduling.js';
import { after, type Sink } from '../../engine/sink.js';
import type { Spool } from '../../engine/spool.js';
import type { Transfer } from '../transfer/transfer.js';

/** As much as a socket gives at a time. */
const CHUNK_SIZE: number = 64 * KIB;

/** Passes chunks to a sink in order, for a stage that may put some aside in the spool rather than wait for it. */
export class Backlog {
  /** Resolves when the sink has had all that it was given so far. Nothing, if it has. */
  catchingUp: Promise<void> | undefined;
  readonly #next: Sink;
  readonly #transfer: Transfer;
  /** Takes chunks until the sink gets to it. */
  #spool: Spool | undefined;
  #appending: Promise<unknown> | undefined;

  constructor(next: Sink, transfer: Transfer) {
    this.#next = next;
    this.#transfer = transfer;
  }

  /** Waits for the sink. */
  readonly pass: Sink = (chunk, isLast) => after(this.catchingUp, () => this.#next(chunk, isLast));

  /** Does not wait, so the chunk must be one that nobody reuses. The sink must have caught up. */
  start(chunk: Uint8Array): void {
    const writing = this.#next(chunk, false);
    if (writing) this.#await(writing);
  }

  /** What the spool has no room for waits for the sink. */
  async putAside(chunk: Uint8Array): Promise<void> {
    this.#spool ??= this.#startSpool();
    const [spool, start] = [this.#spool, this.#spool.size];
    this.#appending = spool.append(chunk)?.catch((error) => systemCode(error) === 'no_space' || Promise.reject(error));
    await this.#appending;
    const rest = chunk.subarray(spool.size - start);
    if (rest.length > 0) await this.pass(rest, false);
  }

  #startSpool(): Spool {
    const spool = this.#transfer.createSpool();
    const send = async (): Promise<void> => {
      this.#spool = undefined;
      await this.#appending;
      // A later stage may free a chunk that it takes for the socket's, so it gets no page.
      for await (const page of spool.read()) {
        for (const chunk of slices(page, CHUNK_SIZE))
          await after(pace(chunk.length), () => this.#next(copyOf(chunk), false));
      }
    };
    this.#await(Promise.resolve(this.catchingUp).then(send));
    return spool;
  }

  #await(writing: Promise<void>): void {
    const caughtUp = writing.then(() => {
      if (this.catchingUp === caughtUp) this.catchingUp = undefined;
    });
    this.catchingUp = caughtUp;
    caughtUp.catch(this.#transfer.end);
  }
}
