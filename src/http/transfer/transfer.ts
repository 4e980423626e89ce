import type { Socket } from 'node:net';
import type { FastifyReply } from 'fastify';
import { HuffdError, invalid } from '../../codec/errors.js';
import { noteFailure } from '../response/problems.js';
import { SETTINGS } from '../settings.js';
import { whenClosed } from './closing.js';
import type { IdleWatch, Watched } from './idle-watch.js';

/** Made once: it ends most transfers that have nothing left to stop, and nobody receives it. */
export const CONNECTION_CLOSED: HuffdError = invalid('The connection closed before the transfer was complete.');

/** The codec's side of a transfer. */
export interface Work {
  readonly progress: number;
  readonly isWorking: boolean;
  abort(reason: Error): void;
  onFailure?(listener: (error: Error) => void): unknown;
}

/**
 * The life of one request on a data route. However it ends (sent, failed, stalled or dropped),
 * everything that was registered with `onEnd` is let go exactly once.
 */
export class Transfer implements Watched {
  readonly reply: FastifyReply;
  readonly socket: Socket;
  readonly #idleWatch: IdleWatch;
  #work: Work | undefined;
  #lastProgress: number = 0;
  #endReason: Error | undefined;
  readonly #endListeners: ((reason: Error) => void)[] = [];

  constructor(reply: FastifyReply, idleWatch: IdleWatch) {
    this.reply = reply;
    this.socket = reply.request.raw.socket;
    this.#idleWatch = idleWatch;
    // The server's own timer knows nothing of the workers. Node sets it again after the response.
    if (this.socket.timeout) this.socket.setTimeout(0);
    idleWatch.add(this);
    whenClosed(reply, () => this.end(CONNECTION_CLOSED));
  }

  attach<T extends Work>(work: T): T {
    this.#work = work;
    this.onEnd((reason) => work.abort(reason));
    work.onFailure?.((error) => this.end(error));
    return work;
  }

  onEnd(listener: (reason: Error) => void): void {
    if (this.#endReason) listener(this.#endReason);
    else this.#endListeners.push(listener);
  }

  /** A promise that also fails as soon as the transfer ends, whatever it is waiting for. */
  unlessEnded<T>(start: (resolve: (value: T) => void, reject: (error: Error) => void) => void): Promise<T> {
    return new Promise((resolve, reject) => {
      if (this.#endReason) return reject(this.#endReason);
      this.#endListeners.push(reject);
      start((value) => {
        if (!this.#endReason) this.#endListeners.splice(this.#endListeners.lastIndexOf(reject), 1);
        resolve(value);
      }, reject);
    });
  }

  run<T>(steps: () => Promise<T>): Promise<T> {
    return this.unlessEnded((resolve) => steps().then(resolve, (error) => this.end(error)));
  }

  get isHttp1(): boolean {
    return this.reply.request.raw.httpVersionMajor === 1;
  }

  /** Whether its response waits behind that of an earlier, pipelined request. */
  get isQueued(): boolean {
    return !this.reply.raw.socket && !this.reply.raw.writableEnded;
  }

  /** Nothing is written before this resolves, because what Node has queued cannot be taken back. */
  turn(): Promise<void> {
    return this.unlessEnded((resolve) => (this.isQueued ? this.reply.raw.once('socket', () => resolve()) : resolve()));
  }

  end(reason: Error): void {
    if (this.#endReason) return;
    this.#endReason = reason;
    this.#idleWatch.remove(this);
    // A failure in mid-response reaches no error handler, but belongs in the log all the same.
    if (reason !== CONNECTION_CLOSED) noteFailure(reason, this.reply.request);
    const { headersSent, writableEnded } = this.reply.raw;
    if (headersSent && !writableEnded) this.#breakOff(reason);
    for (const listener of this.#endListeners.splice(0)) listener(reason);
  }

  /** While the codec advances or waits for a worker, the client is not to blame for the silence. */
  isExcused(): boolean {
    const { progress = 0, isWorking = false } = this.#work ?? {};
    const hasAdvanced = progress !== this.#lastProgress;
    this.#lastProgress = progress;
    return hasAdvanced || isWorking;
  }

  onIdle(): void {
    const { seconds } = this.#idleWatch;
    const detail = `Nothing was sent or received for ${seconds} s. Keep the data moving, or raise ${SETTINGS.idleTimeout.variable}.`;
    const reason = new HuffdError('request_timeout', detail);
    if (this.isQueued) this.socket.destroy();
    else if (this.reply.raw.headersSent) this.#breakOff(reason);
    this.end(reason);
  }

  /** Without an error, HTTP/2 would end the stream as if the answer were whole. */
  #breakOff(reason: Error): void {
    const { raw, request } = this.reply;
    raw.destroy(request.raw.httpVersionMajor > 1 ? reason : undefined);
  }
}
