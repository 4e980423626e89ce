// The two ways in which the codec's output becomes a response.

import type { OutgoingHttpHeaders } from 'node:http';
import { Readable } from 'node:stream';
import type { FastifyReply } from 'fastify';
import type { Spool, SpoolSpace } from '../codec/spool.js';
import { CLOSING_HEADERS } from './result-headers.js';
import type { Transfer } from './transfer.js';

type Headers = Record<string, string>;

export interface Responder {
  write(bytes: Uint8Array): Promise<void>;
  finish(closingHeaders: Headers): FastifyReply;
}

/**
 * Keeps the result until the upload has ended. The answer then has exact headers and a true status,
 * and a client that reads nothing until it has sent everything cannot deadlock.
 */
export class SpooledResponder implements Responder {
  readonly #reply: FastifyReply;
  readonly #openingHeaders: () => Headers;
  readonly #spool: Spool;

  constructor(transfer: Transfer, openingHeaders: () => Headers, spools: SpoolSpace) {
    this.#reply = transfer.reply;
    this.#openingHeaders = openingHeaders;
    this.#spool = spools.create();
    transfer.onEnd(() => this.#spool.release());
  }

  write(bytes: Uint8Array): Promise<void> {
    return this.#spool.append(bytes);
  }

  finish(closingHeaders: Headers): FastifyReply {
    const spool = this.#spool;
    this.#reply.headers(this.#openingHeaders()).headers(closingHeaders).header('Content-Length', spool.size);
    return this.#reply.send(spool.whole ?? Readable.from(spool.read(), { objectMode: false }));
  }
}

/**
 * Sends output as it comes, and the sizes as trailers. The status goes out with the first byte, so
 * an error before that is an ordinary problem, and one after it breaks the connection.
 */
export class StreamedResponder implements Responder {
  readonly #reply: FastifyReply;
  readonly #openingHeaders: () => Headers;
  #hasStarted: boolean = false;

  constructor(transfer: Transfer, openingHeaders: () => Headers) {
    const { raw } = transfer.reply;
    this.#reply = transfer.reply;
    this.#openingHeaders = openingHeaders;
    transfer.onEnd(() => {
      if (this.#hasStarted && !raw.writableEnded) raw.destroy();
    });
  }

  write(bytes: Uint8Array): Promise<void> {
    this.#start();
    return new Promise((resolve) => this.#reply.raw.write(bytes, () => resolve()));
  }

  finish(closingHeaders: Headers): FastifyReply {
    this.#start();
    this.#reply.raw.addTrailers(closingHeaders);
    this.#reply.raw.end();
    return this.#reply;
  }

  #start(): void {
    if (this.#hasStarted) return;
    this.#hasStarted = true;
    const reply = this.#reply.headers(this.#openingHeaders()).header('Trailer', CLOSING_HEADERS.join(', '));
    reply.hijack().raw.writeHead(200, reply.getHeaders() as OutgoingHttpHeaders);
  }
}
