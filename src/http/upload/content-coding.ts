// A request's `Content-Encoding`, which is undone before anything else reads the body.

import type { FastifyRequest } from 'fastify';
import { NO_BYTES } from '../../codec/bytes/memory.js';
import { HuffdError, tooLarge } from '../../codec/errors.js';
import { planDecoding } from '../../codec/formats/all.js';
import { type FormatName, MAX_HTTP_ZSTD_WINDOW } from '../../codec/formats/format.js';
import { whyNoZstd } from '../../codec/formats/native/formats.js';
import type { Sink } from '../../engine/sink.js';
import { Transcoder } from '../../engine/transcoder.js';
import type { Stage } from '../transfer/transfer.js';

const FORMATS: ReadonlyMap<string, FormatName> = new Map([
  ['gzip', 'gzip'],
  ['x-gzip', 'gzip'],
  ['deflate', 'zlib'],
  ['br', 'br'],
  ['zstd', 'zstd'],
]);

/** Compressed bytes and their content differ within this many, even if the content is compressed in the same way. */
const HEAD_SIZE: number = 64;

/** An encoded body as it comes from the socket, whatever a host's hook makes of it. */
export class EncodedBody {
  size: number = 0;
  readonly #coding: string;
  #head: Buffer = Buffer.alloc(0);

  /** Nothing, if the request names no coding. */
  static of({ raw }: FastifyRequest): EncodedBody | undefined {
    const coding = raw.headers['content-encoding']?.trim().toLowerCase();
    return coding && coding !== 'identity' ? new EncodedBody(coding) : undefined;
  }

  constructor(coding: string) {
    this.#coding = coding;
  }

  /** Takes each chunk as it was sent. */
  update(chunk: Buffer): void {
    if (this.size < HEAD_SIZE) this.#head = Buffer.concat([this.#head, chunk.subarray(0, HEAD_SIZE - this.size)]);
    this.size += chunk.length;
  }

  /** The stage that decodes it, with bounds on its bytes as sent and as decoded. */
  decoding(maxSize: number, maxDecodedSize: number, isFirstOfTwoWindows: boolean): Stage {
    const format = FORMATS.get(this.#coding);
    const whyNot = format === 'zstd' ? whyNoZstd() : undefined;
    if (!format || whyNot) {
      const message = `The Content-Encoding ${JSON.stringify(this.#coding)} is not supported.`;
      throw new HuffdError('unsupported_encoding', `${message} ${whyNot ?? `Use one of: ${acceptedCodings()}.`}`);
    }
    return (next, transfer) => {
      const { limit } = transfer.service;
      transfer.request.raw.prependListener('data', ({ length }) => {
        if (this.size + length > maxSize) transfer.end(tooLarge(limit));
      });
      const plan = planDecoding(format, { ...limit, bytes: maxDecodedSize });
      const options = { maxZstdWindow: MAX_HTTP_ZSTD_WINDOW, isFirstOfTwoWindows };
      const decoder = new Transcoder({ ...plan, ...options }, transfer, next).write;
      return transfer.request.body === transfer.request.raw ? decoder : this.#unlessDecoded(decoder, next);
    };
  }

  /** A hook that decodes may leave the header in place, and one that only watches may too. The bytes tell which it was. */
  #unlessDecoded(decoder: Sink, next: Sink): Sink {
    let head = NO_BYTES;
    let sink: Sink | undefined;
    return (bytes, isLast) => {
      if (sink) return sink(bytes, isLast);
      head = Buffer.concat([head, bytes]);
      if (head.length < HEAD_SIZE && !isLast) return undefined;
      if (this.size === 0 && head.length > 0) throw new Error('A hook of the host app has read the body already.');
      sink = this.#head.equals(head.subarray(0, HEAD_SIZE)) ? decoder : next;
      return sink(head, isLast);
    };
  }
}

/** The value of `Accept-Encoding` in a refusal. */
export function acceptedCodings(): string {
  return whyNoZstd() ? 'gzip, deflate, br' : 'gzip, deflate, br, zstd';
}
