// Turns any form of request into the bytes of one file.

import type { FastifyRequest } from 'fastify';
import { HuffdError, type SizeLimit, tooLarge } from '../../codec/errors.js';
import type { Direction } from '../../codec/sizes.js';
import { KIB } from '../../codec/units.js';
import type { Transfer } from '../transfer/transfer.js';
import { paceFor } from '../transfer/turns.js';
import { inviteBody } from './expect.js';
import { MAX_FORM_OVERHEAD, readFormFile } from './multipart.js';
import { pump } from './pump.js';

/** Where an upload goes. */
export interface Destination<Result> {
  write(chunk: Uint8Array): Promise<void>;
  end(): Promise<Result>;
}

/**
 * A compressed file can be larger than its original, but no sensible one by more than this. Without
 * such a bound, endless empty blocks would never reach the limit on uncompressed size.
 */
function maxCompressedSize(limit: SizeLimit): number {
  return limit.bytes + limit.bytes / 8 + 64 * KIB;
}

export class Upload {
  /** A multipart file's name, known before its first byte. */
  filename: string | undefined;
  readonly isForm: boolean;
  readonly #request: FastifyRequest;
  readonly #limit: SizeLimit;
  readonly #maxSize: number;
  readonly #declaredSize: number;

  /** Refuses what the headers alone rule out. */
  constructor(request: FastifyRequest, direction: Direction, limit: SizeLimit) {
    const { headers } = request.raw;
    this.#request = request;
    this.#limit = limit;
    this.#maxSize = direction === 'compress' ? limit.bytes : maxCompressedSize(limit);
    this.isForm = /^multipart\/form-data\s*(;|$)/i.test(headers['content-type'] ?? '');
    this.#declaredSize = Number(headers['content-length']);

    const encoding = headers['content-encoding']?.trim().toLowerCase();
    if (encoding && encoding !== 'identity') {
      throw new HuffdError(
        'unsupported_encoding',
        `The Content-Encoding ${JSON.stringify(encoding)} is not supported. Send the file's own bytes, without that header.`,
      );
    }
    if (this.#declaredSize > this.#maxSize + (this.isForm ? MAX_FORM_OVERHEAD : 0)) throw tooLarge(limit);
  }

  async sendTo<Result>(destination: Destination<Result>, transfer: Transfer): Promise<Result> {
    let received = 0;
    const consume = async (chunk: Buffer): Promise<void> => {
      received += chunk.length;
      if (received > this.#maxSize) throw tooLarge(this.#limit);
      await destination.write(chunk);
      await paceFor(chunk.length);
    };

    inviteBody(transfer.reply.raw);
    if (this.isForm) {
      const onName = (name: string | undefined): void => {
        this.filename = name;
      };
      await readFormFile(this.#request, transfer, onName, consume);
    } else {
      await pump(this.#request.raw, transfer, consume);
      if (received < this.#declaredSize) throw new Error('A hook of the host app has read the body already.');
    }
    return destination.end();
  }
}
