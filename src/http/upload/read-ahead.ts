// Two megabytes of `.huff` can state gigabytes, which take minutes to decode. An upload that waited for its decoder
// would show only then that it passes the limit. So one that expands far is read on, and waits in the spool.

import { systemCode, tooLarge } from '../../codec/errors.js';
import { StatedSize } from '../../codec/formats/huff/stated-size.js';
import { MIB } from '../../codec/units.js';
import type { Spool } from '../../engine/spool.js';
import type { Service } from '../service.js';
import type { Transfer } from '../transfer/transfer.js';
import type { Destination } from './upload.js';

const FAR_EXPANSION: number = 16;
/** This much is decoded within a fraction of a second, whatever it is. */
const ALLOWANCE: number = 8 * MIB;

export class ReadAhead<Result> implements Destination<Result> {
  readonly #decoder: Destination<Result>;
  readonly #service: Service;
  readonly #transfer: Transfer;
  readonly #stated: StatedSize = new StatedSize();
  /** Takes chunks until the decoder turns to it. */
  #backlog: Spool | undefined;
  #appending: Promise<unknown> | undefined;
  /** Settles when the decoder has had every backlog. */
  #catchingUp: Promise<void> | undefined;

  constructor(decoder: Destination<Result>, service: Service, transfer: Transfer) {
    this.#decoder = decoder;
    this.#service = service;
    this.#transfer = transfer;
    transfer.onEnd(() => this.#backlog?.release());
  }

  async write(chunk: Uint8Array): Promise<void> {
    const stated = this.#check(chunk);
    const rest = stated.total > FAR_EXPANSION * stated.seen + ALLOWANCE ? await this.#putAside(chunk) : chunk;
    if (rest.length === 0) return;
    await this.#catchingUp;
    await this.#decoder.write(rest);
  }

  async end(lastChunk: Uint8Array): Promise<Result> {
    this.#check(lastChunk);
    await this.#catchingUp;
    return this.#decoder.end(lastChunk);
  }

  #check(chunk: Uint8Array): StatedSize {
    this.#stated.add(chunk);
    if (this.#stated.total > this.#service.limit.bytes) throw tooLarge(this.#service.limit);
    return this.#stated;
  }

  /** Returns what the spool has no room for. */
  #putAside(chunk: Uint8Array): Promise<Uint8Array> {
    const backlog = this.#backlog ?? this.#startBacklog();
    const start = backlog.size;
    const appending = (async () => backlog.append(chunk))()
      .catch((error) => systemCode(error) === 'no_space' || Promise.reject(error))
      .then(() => chunk.subarray(backlog.size - start));
    this.#appending = appending;
    return appending;
  }

  #startBacklog(): Spool {
    const backlog = this.#service.spools.create();
    const decode = async (): Promise<void> => {
      this.#backlog = undefined;
      await this.#appending;
      for await (const page of backlog.read()) await this.#decoder.write(page);
    };
    this.#backlog = backlog;
    this.#catchingUp = Promise.resolve(this.#catchingUp)
      .then(decode)
      .finally(() => backlog.release());
    this.#catchingUp.catch((error) => this.#transfer.end(error));
    return backlog;
  }
}
