// Turns any form of request into the bytes of one file.

import type { FastifyRequest } from 'fastify';
import { type SizeLimit, tooLarge } from '../../codec/errors.js';
import type { Direction } from '../../codec/sizes.js';
import { KIB } from '../../codec/units.js';
import { Batcher } from '../../engine/batcher.js';
import type { Service } from '../service.js';
import type { Transfer } from '../transfer/transfer.js';
import { paceFor, shareOfTurn } from '../transfer/turns.js';
import { inviteBody } from './expect.js';
import { Form, MAX_FORM_OVERHEAD } from './form/form.js';
import { checkCodings, checkStatedSize, sizeInRange } from './headers.js';
import { type Consume, pump } from './pump.js';
import { freeChunkAfter } from './spent-chunks.js';

/** Where an upload goes. */
export interface Destination<Result> {
  /** The chunk is valid until this settles. */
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
  readonly isForm: boolean;
  /** The body's Content-Length, if it has one. */
  readonly declaredSize: number | undefined;
  readonly #request: FastifyRequest;
  readonly #service: Service;
  readonly #maxSize: number;
  readonly #sizeInRange: number | undefined;
  #form: Form | undefined;
  #wholeBody: Buffer | undefined;

  /** Refuses what the headers alone rule out. */
  constructor(request: FastifyRequest, direction: Direction, service: Service) {
    const { limit } = service;
    const { headers } = request.raw;
    this.#request = request;
    this.#service = service;
    this.#maxSize = direction === 'compress' ? limit.bytes : maxCompressedSize(limit);
    this.isForm = /^multipart\/form-data\s*(;|$)/i.test(headers['content-type'] ?? '');
    this.declaredSize = headers['content-length'] === undefined ? undefined : Number(headers['content-length']);

    checkCodings(request.raw);
    this.#sizeInRange = sizeInRange(headers['content-range']);
    if ((this.declaredSize ?? 0) > this.#maxSize + (this.isForm ? MAX_FORM_OVERHEAD : 0)) throw tooLarge(limit);
  }

  /** A form's name for its file, known before the first byte. */
  get filename(): string | undefined {
    return this.#form?.filename;
  }

  /** A raw body, if all of it has arrived. `sendTo` still works afterwards. */
  takeIfWhole(): Buffer | undefined {
    const { raw } = this.#request;
    if (this.isForm || raw.readableLength !== this.declaredSize || raw.destroyed) return undefined;
    this.#checkUntouched();
    // Some versions of Node give all that they hold in one read, and some give a chunk.
    const chunks: Buffer[] = [];
    for (let chunk = raw.read(); chunk !== null; chunk = raw.read()) chunks.push(chunk);
    const body = chunks.length === 1 ? (chunks[0] as Buffer) : Buffer.concat(chunks);
    this.#checkAllTaken(body.length, body.length);
    this.#wholeBody = body;
    return body;
  }

  async sendTo<Result>(destination: Destination<Result>, transfer: Transfer): Promise<Result> {
    if (this.#wholeBody) await destination.write(this.#wholeBody);
    else await this.#pumpTo(destination, transfer);
    return destination.end();
  }

  async #pumpTo(destination: Destination<unknown>, transfer: Transfer): Promise<void> {
    const { raw } = this.#request;
    const batcher = new Batcher({
      take: (bytes) => destination.write(bytes).then(() => paceFor(bytes.length)),
      onFailure: (error) => transfer.end(error),
      size: () => shareOfTurn(this.#service.transfers),
    });
    let [bodySize, fileSize] = [0, 0];
    const takeFileBytes: Consume = (chunk) => {
      fileSize += chunk.length;
      return fileSize > this.#maxSize ? Promise.reject(tooLarge(this.#service.limit)) : batcher.add(chunk);
    };

    this.#checkUntouched();
    const form = this.isForm ? new Form(this.#request, transfer, takeFileBytes) : undefined;
    this.#form = form;
    inviteBody(transfer.reply.raw);
    await pump(raw, transfer, (chunk) => {
      bodySize += chunk.length;
      if (form) return form.write(chunk);
      const taking = takeFileBytes(chunk);
      // A form's parser keeps parts of its chunks, and a host app may.
      return this.#service.isMounted ? taking : freeChunkAfter(taking, chunk, raw);
    });
    await form?.end();
    await batcher.flush();
    this.#checkAllTaken(bodySize, fileSize);
  }

  #checkUntouched(): void {
    const { readableDidRead, readableEncoding } = this.#request.raw;
    if (readableDidRead || readableEncoding) throw new Error('A hook of the host app has read the body already.');
  }

  /** Every body passes this before the codec may finish, whichever way it came. */
  #checkAllTaken(bodySize: number, fileSize: number): void {
    if (bodySize !== (this.declaredSize ?? bodySize) || this.#request.raw.readableLength > 0) {
      throw new Error(`${bodySize} bytes of the body were taken, and those are not all of it.`);
    }
    checkStatedSize('Content-Range', this.#sizeInRange, fileSize);
  }
}
