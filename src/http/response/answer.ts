// How the codec's output becomes a response.

import type { ServerResponse } from 'node:http';
import { PassThrough, type Readable } from 'node:stream';
import type { FastifyReply } from 'fastify';
import { copyOf } from '../../codec/bytes/memory.js';
import type { Format } from '../../codec/formats/format.js';
import { isZip, type Plan } from '../../codec/options.js';
import { PAGE_SIZE } from '../../engine/leases.js';
import { AnswerDigest } from '../digests.js';
import type { Delivery } from '../routes/query.js';
import type { Host, Service } from '../service.js';
import type { Transfer } from '../transfer/transfer.js';
import { paceFor } from '../transfer/turns.js';
import { KeptResult } from './kept-result.js';
import { CLOSING_HEADERS } from './result-headers.js';
import { writeToSocket } from './socket-writer.js';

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
  readonly #isArchive: boolean;
  readonly #hasTrailers: boolean;
  /** Any other than `huffd serve` may have hooks that keep what they are given, and the spool's bytes are only lent. */
  readonly #host: Host;

  constructor(transfer: Transfer, service: Service, plan: Plan, delivery: Delivery, openingHeaders: () => Headers) {
    this.#transfer = transfer;
    this.#reply = transfer.reply;
    this.#openingHeaders = openingHeaders;
    this.#kept = delivery === 'streamed' ? undefined : new KeptResult(plan, service, transfer);
    this.#digest = AnswerDigest.wantedBy((name) => transfer.reply.request.raw.headers[name]);
    this.#isArchive = isZip(plan);
    this.#hasTrailers = delivery !== 'spooled';
    this.#host = service.host;
  }

  /** Sees each chunk of the upload before the codec does. */
  noteInput(bytes: Uint8Array): Promise<void> | undefined {
    return this.#kept?.addInput(bytes);
  }

  write(bytes: Uint8Array, format?: Format): Promise<void> | undefined {
    this.#digest?.update(bytes);
    return this.#kept ? this.#kept.addOutput(bytes, format) : this.#send(bytes);
  }

  async finish(sizeHeaders: Headers): Promise<void> {
    const kept = this.#kept;
    const closing = this.#digest ? { ...sizeHeaders, ...this.#digest.finish() } : sizeHeaders;
    if (this.#transfer.isQueued) await this.#transfer.turn();
    if (!kept || this.#hasTrailers) return this.#sendRest(closing, kept ? closing : undefined);

    closing['content-length'] = String(kept.size);
    const isSmall = kept.size < PAGE_SIZE;
    if (this.#host !== 'plugin' && !(this.#host === 'app' && isSmall)) return this.#sendRest(undefined, closing);
    const copies: Uint8Array[] = [];
    if (isSmall) await kept.sendTo((bytes) => void copies.push(copyOf(bytes)));
    const body = isSmall ? Buffer.concat(copies) : this.#asStream(kept);
    this.#reply.headers({ ...this.#openingHeaders(), ...closing }).send(body);
  }

  async #sendRest(trailers: Headers | undefined, headers: Headers | undefined): Promise<void> {
    const raw = this.#takeOver(headers);
    await this.#kept?.sendTo((bytes) => this.#send(bytes));
    if (trailers) raw.addTrailers(trailers);
    raw.end();
  }

  /** Takes the response over from Fastify, which would want bytes that it may keep. */
  #takeOver(closing?: Headers): ServerResponse {
    const reply = this.#reply;
    if (reply.sent) return reply.raw;
    // Only trailers that are not headers too are announced, because Caddy would double their values.
    const rest = closing ?? { trailer: this.#trailerNames().join(', ') };
    const headers = Object.assign(this.#openingHeaders(), rest, reply.getHeaders());
    return reply.hijack().raw.writeHead(200, headers as Headers);
  }

  #trailerNames(): string[] {
    return [
      ...CLOSING_HEADERS,
      ...(this.#isArchive ? ['X-File-Count'] : []),
      ...(this.#digest ? ['Content-Digest'] : []),
    ];
  }

  /** Settles when the socket has no more need of the bytes. */
  async #send(bytes: Uint8Array): Promise<void> {
    if (this.#transfer.isQueued) await this.#transfer.turn();
    this.#takeOver();
    await writeToSocket(this.#transfer, bytes, false);
    await paceFor(bytes.length);
  }

  #asStream(kept: KeptResult): Readable {
    const stream = new PassThrough().on('error', () => {});
    const send = (bytes: Uint8Array): Promise<void> =>
      this.#transfer.unlessEnded((done) => stream.write(copyOf(bytes), () => done()));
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
