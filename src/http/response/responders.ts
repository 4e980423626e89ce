// The two ways in which the codec's output becomes a response.

import type { OutgoingHttpHeaders } from 'node:http';
import { PassThrough, type Readable } from 'node:stream';
import type { FastifyReply } from 'fastify';
import { copyOf } from '../../codec/bytes/memory.js';
import type { Plan } from '../../codec/options.js';
import type { Service } from '../service.js';
import type { Transfer } from '../transfer/transfer.js';
import { paceFor } from '../transfer/turns.js';
import { KeptResult } from './kept-result.js';
import { CLOSING_HEADERS } from './result-headers.js';

type Headers = Record<string, string>;

export interface Responder {
  /** Sees each chunk of the upload before the codec does. */
  noteInput?(bytes: Uint8Array): Promise<void>;
  write(bytes: Uint8Array): Promise<void>;
  finish(closingHeaders: Headers): Promise<void> | void;
}

/** Takes the response over from Fastify. If the transfer then ends early, the connection is broken. */
function takeOver(transfer: Transfer): void {
  const { reply } = transfer;
  reply.hijack().raw.writeHead(200, reply.getHeaders() as OutgoingHttpHeaders);
  transfer.onEnd(() => reply.raw.writableEnded || reply.raw.destroy());
}

/** Settles when the socket has no more need of the bytes. */
async function writeTo({ raw }: FastifyReply, bytes: Uint8Array): Promise<void> {
  await new Promise((resolve) => raw.write(bytes, resolve));
  await paceFor(bytes.length);
}

/**
 * Keeps the result until the upload has ended. The answer then has exact headers and a true status,
 * and a client that reads nothing until it has sent everything cannot deadlock.
 */
export class SpooledResponder implements Responder {
  readonly #transfer: Transfer;
  readonly #openingHeaders: () => Headers;
  readonly #kept: KeptResult;
  readonly #isMounted: boolean;

  constructor(transfer: Transfer, openingHeaders: () => Headers, plan: Plan, service: Service) {
    this.#transfer = transfer;
    this.#openingHeaders = openingHeaders;
    this.#kept = new KeptResult(plan, service, transfer);
    this.#isMounted = service.isMounted;
  }

  noteInput(bytes: Uint8Array): Promise<void> {
    return this.#kept.addInput(bytes);
  }

  write(bytes: Uint8Array): Promise<void> {
    return this.#kept.addOutput(bytes);
  }

  async finish(closingHeaders: Headers): Promise<void> {
    const { reply } = this.#transfer;
    const { whole, size } = this.#kept;
    reply.headers(this.#openingHeaders()).headers(closingHeaders).header('Content-Length', size);
    if (whole || this.#isMounted) reply.send(whole ?? this.#asStream());
    else await this.#transfer.run(() => this.#sendInPlace());
  }

  async #sendInPlace(): Promise<void> {
    const { reply } = this.#transfer;
    takeOver(this.#transfer);
    await this.#kept.sendTo((bytes) => writeTo(reply, bytes));
    reply.raw.end();
  }

  /** A host app's hooks may keep what they are given, and the bytes are only lent. */
  #asStream(): Readable {
    const stream = new PassThrough();
    const send = (bytes: Uint8Array): Promise<void> => new Promise((done) => stream.write(copyOf(bytes), () => done()));
    this.#kept.sendTo(send).then(
      () => stream.end(),
      (error) => stream.on('error', () => {}).destroy(error),
    );
    return stream;
  }
}

/**
 * Sends output as it comes, and the sizes as trailers. The status goes out with the first byte, so
 * an error before that is an ordinary problem, and one after it breaks the connection.
 */
export class StreamedResponder implements Responder {
  readonly #transfer: Transfer;
  readonly #openingHeaders: () => Headers;

  constructor(transfer: Transfer, openingHeaders: () => Headers) {
    this.#transfer = transfer;
    this.#openingHeaders = openingHeaders;
  }

  write(bytes: Uint8Array): Promise<void> {
    return writeTo(this.#startedReply(), bytes);
  }

  finish(closingHeaders: Headers): void {
    const { raw } = this.#startedReply();
    raw.addTrailers(closingHeaders);
    raw.end();
  }

  #startedReply(): FastifyReply {
    const { reply } = this.#transfer;
    if (!reply.sent) {
      reply.headers(this.#openingHeaders()).header('Trailer', CLOSING_HEADERS.join(', '));
      takeOver(this.#transfer);
    }
    return reply;
  }
}
