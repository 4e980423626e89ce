// A body as it came from the socket, which is what its digests and the limit on encoded size are about.

import type { FastifyRequest, onRequestHookHandler } from 'fastify';
import { tooLarge } from '../../codec/errors.js';
import { SAMPLE_SIZE } from '../../codec/formats/lookalikes.js';
import { DigestCheck } from '../transfer/digests.js';
import type { Stage } from '../transfer/transfer.js';

const tapped: WeakMap<FastifyRequest, SentBody> = new WeakMap();

export class SentBody {
  size: number = 0;
  /** Its first bytes. */
  head: Buffer = Buffer.alloc(0);
  readonly #digests: DigestCheck | undefined;
  #checkSize: (() => void) | undefined;

  private constructor(digests: DigestCheck | undefined) {
    this.#digests = digests;
  }

  /** Nothing, if the request has neither a digest nor a coding. */
  static of(request: FastifyRequest): SentBody | undefined {
    const { headers } = request.raw;
    const digests = DigestCheck.of((name) => headers[name]);
    return tapped.get(request) ?? (digests || headers['content-encoding'] ? new SentBody(digests) : undefined);
  }

  /**
   * For an app whose `preParsing` hook may put a stream of its own between the socket and our stages. The bytes as they
   * were sent can then be seen only from the side. Unlike `on`, `prependListener` starts no flow.
   */
  static readonly tap: onRequestHookHandler = (request, _reply, done) => {
    const sent = SentBody.of(request);
    if (sent) {
      tapped.set(request, sent);
      request.raw.prependListener('data', sent.#note);
    }
    done();
  };

  /** The stage that holds it to its digests and to this size. It sees the bytes itself unless a hook has come between. */
  check(maxSize: number): Stage {
    return (next, transfer) => {
      const { raw, body } = transfer.request;
      if (body === raw) raw.off('data', this.#note);
      this.#checkSize = () => this.size > maxSize && transfer.end(tooLarge(transfer.service.limit));
      return (bytes, isLast) => {
        if (body === raw) this.#note(bytes);
        if (transfer.endReason) throw transfer.endReason;
        if (isLast) this.#digests?.check((name) => raw.trailers?.[name]);
        return next(bytes, isLast);
      };
    };
  }

  readonly #note = (chunk: Uint8Array): void => {
    if (this.size < SAMPLE_SIZE) this.head = Buffer.concat([this.head, chunk.subarray(0, SAMPLE_SIZE - this.size)]);
    this.size += chunk.length;
    this.#digests?.update(chunk);
    this.#checkSize?.();
  };
}
