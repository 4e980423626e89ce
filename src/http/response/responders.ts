// The two ways in which the codec's output becomes a response.

import type { OutgoingHttpHeaders } from 'node:http';
import { Readable } from 'node:stream';
import type { FastifyReply } from 'fastify';
import { copiesOf } from '../../codec/bytes/memory.js';
import type { Spool } from '../../engine/spool.js';
import type { Service } from '../service.js';
import type { Transfer } from '../transfer/transfer.js';
import { paceFor } from '../transfer/turns.js';
import { CLOSING_HEADERS } from './result-headers.js';

type Headers = Record<string, string>;

export interface Responder {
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
  readonly #spool: Spool;
  readonly #isMounted: boolean;

  constructor(transfer: Transfer, openingHeaders: () => Headers, { spools, isMounted }: Service) {
    this.#transfer = transfer;
    this.#openingHeaders = openingHeaders;
    this.#spool = spools.create();
    this.#isMounted = isMounted;
    transfer.onEnd(() => this.#spool.release());
  }

  write(bytes: Uint8Array): Promise<void> {
    return this.#spool.append(bytes);
  }

  finish(closingHeaders: Headers): Promise<void> | void {
    const { reply } = this.#transfer;
    const { whole, size } = this.#spool;
    reply.headers(this.#openingHeaders()).headers(closingHeaders).header('Content-Length', size);
    if (!whole && !this.#isMounted) return this.#transfer.run(() => this.#sendPages());
    // A host app's hooks may keep what they are given, and the spool only lends its pages.
    reply.send(whole ?? Readable.from(copiesOf(this.#spool.read()), { objectMode: false }));
  }

  async #sendPages(): Promise<void> {
    const { reply } = this.#transfer;
    takeOver(this.#transfer);
    for await (const page of this.#spool.read()) await writeTo(reply, page);
    reply.raw.end();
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
