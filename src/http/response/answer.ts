// How the codec's output becomes a response.

import type { OutgoingHttpHeaders } from 'node:http';
import { PassThrough, type Readable } from 'node:stream';
import type { FastifyReply } from 'fastify';
import { copyOf } from '../../codec/bytes/memory.js';
import type { Plan } from '../../codec/options.js';
import { AnswerDigest } from '../digests.js';
import type { Delivery } from '../routes/query.js';
import type { Service } from '../service.js';
import type { Transfer } from '../transfer/transfer.js';
import { paceFor } from '../transfer/turns.js';
import { KeptResult } from './kept-result.js';
import { CLOSING_HEADERS } from './result-headers.js';

type Headers = Record<string, string>;

/**
 * A spooled answer keeps the result until the upload has ended. It then has exact headers and a true status, and a
 * client that reads nothing until it has sent everything cannot deadlock.
 *
 * A streamed one sends output as it comes, and the sizes as trailers. The status goes out with the first byte, so an
 * error before that is an ordinary problem, and one after it breaks the connection.
 */
export class Answer {
  readonly #transfer: Transfer;
  readonly #reply: FastifyReply;
  readonly #openingHeaders: () => Headers;
  readonly #kept: KeptResult | undefined;
  readonly #digest: AnswerDigest | undefined;
  readonly #hasTrailers: boolean;
  readonly #isMounted: boolean;

  constructor(transfer: Transfer, service: Service, plan: Plan, delivery: Delivery, openingHeaders: () => Headers) {
    this.#transfer = transfer;
    this.#reply = transfer.reply;
    this.#openingHeaders = openingHeaders;
    this.#kept = delivery === 'streamed' ? undefined : new KeptResult(plan, service, transfer);
    this.#digest = AnswerDigest.wantedBy((name) => transfer.reply.request.raw.headers[name]);
    this.#hasTrailers = delivery !== 'spooled';
    this.#isMounted = service.host === 'plugin';
  }

  /** Sees each chunk of the upload before the codec does. */
  noteInput(bytes: Uint8Array): Promise<void> | undefined {
    return this.#kept?.addInput(bytes);
  }

  write(bytes: Uint8Array): Promise<void> {
    this.#digest?.update(bytes);
    return this.#kept ? this.#kept.addOutput(bytes) : this.#send(bytes);
  }

  async finish(sizeHeaders: Headers): Promise<void> {
    const [reply, kept] = [this.#reply, this.#kept];
    const closingHeaders = { ...sizeHeaders, ...this.#digest?.finish() };
    if (kept) reply.headers(closingHeaders);
    if (kept && !this.#hasTrailers) {
      reply.header('Content-Length', kept.size);
      if (kept.whole || this.#isMounted) {
        reply.headers(this.#openingHeaders()).send(kept.whole ?? this.#asStream(kept));
        return;
      }
    }
    this.#takeOver();
    await kept?.sendTo((bytes) => this.#send(bytes));
    if (this.#hasTrailers) reply.raw.addTrailers(closingHeaders);
    reply.raw.end();
  }

  /** Takes the response over from Fastify, which would want bytes that it may keep. */
  #takeOver(): void {
    const reply = this.#reply;
    if (reply.sent) return;
    reply.headers(this.#openingHeaders());
    // Caddy would double the value of an announced trailer that is a header too.
    const trailers = [...CLOSING_HEADERS, ...(this.#digest ? ['Content-Digest'] : [])];
    if (!this.#kept) reply.header('Trailer', trailers.join(', '));
    reply.hijack().raw.writeHead(200, reply.getHeaders() as OutgoingHttpHeaders);
  }

  /** Settles when the socket has no more need of the bytes. */
  async #send(bytes: Uint8Array): Promise<void> {
    this.#takeOver();
    await new Promise((resolve) => this.#reply.raw.write(bytes, resolve));
    await paceFor(bytes.length);
  }

  /** A host app's hooks may keep what they are given, and the bytes are only lent. */
  #asStream(kept: KeptResult): Readable {
    const stream = new PassThrough().on('error', () => {});
    const send = (bytes: Uint8Array): Promise<void> => new Promise((done) => stream.write(copyOf(bytes), () => done()));
    kept.sendTo(send).then(
      () => stream.end(),
      (error) => {
        this.#transfer.end(error);
        stream.destroy(error);
      },
    );
    return stream;
  }
}
