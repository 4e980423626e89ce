// Turns any form of request into the bytes of one file.

import type { FastifyRequest } from 'fastify';
import { type SizeLimit, tooLarge } from '../../codec/errors.js';
import type { Direction } from '../../codec/sizes.js';
import { KIB } from '../../codec/units.js';
import { Batcher } from '../../engine/batcher.js';
import type { Service } from '../service.js';
import type { Transfer } from '../transfer/transfer.js';
import { paceFor, shareOfTurn } from '../transfer/turns.js';
import { bodyOf, checkBody } from './body.js';
import { inviteBody } from './expect.js';
import { type Field, Form, MAX_FORM_OVERHEAD } from './form/form.js';
import { checkCodings, checkStatedSize, sizeInRange } from './headers.js';
import { type Consume, pump } from './pump.js';
import { freeChunkAfter } from './spent-chunks.js';

/** Where an upload goes. */
export interface Destination<Result> {
  /** The chunk is valid until this settles. */
  write(chunk: Uint8Array): Promise<void>;
  end(): Promise<Result>;
}

/** Called as the file starts, with a form's name for it. */
export type Open<Result> = (filename: string | undefined) => Destination<Result>;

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

  /** A form's text fields so far. */
  get fields(): readonly Field[] {
    return this.#form?.fields ?? [];
  }

  /** A raw body, if all of it has arrived. `sendTo` still works afterwards. */
  takeIfWhole(): Buffer | undefined {
    const { raw, body } = this.#request;
    if (this.isForm || body !== raw || raw.readableLength !== this.declaredSize || raw.destroyed) return undefined;
    bodyOf(this.#request);
    // Some versions of Node give all that they hold in one read, and some give a chunk.
    const chunks: Buffer[] = [];
    for (let chunk = raw.read(); chunk !== null; chunk = raw.read()) chunks.push(chunk);
    const whole = chunks.length === 1 ? (chunks[0] as Buffer) : Buffer.concat(chunks);
    this.#checkAllTaken(whole.length, whole.length);
    this.#wholeBody = whole;
    return whole;
  }

  async sendTo<Result>(open: Open<Result>, transfer: Transfer): Promise<Result> {
    let destination!: Destination<Result>;
    const startFile = (filename: string | undefined): void => {
      destination = open(filename);
    };
    if (!this.isForm) startFile(undefined);
    if (this.#wholeBody) {
      await destination.write(this.#wholeBody);
      return destination.end();
    }

    const batcher = new Batcher({
      take: (bytes) => destination.write(bytes).then(() => paceFor(bytes.length)),
      onFailure: (error) => transfer.end(error),
      size: () => shareOfTurn(this.#service.transfers),
    });
    let [bodySize, fileSize] = [0, 0];
    const takeFileBytes = (bytes: Uint8Array): Promise<void> | undefined => {
      fileSize += bytes.length;
      return fileSize > this.#maxSize ? Promise.reject(tooLarge(this.#service.limit)) : batcher.add(bytes);
    };
    const form = this.isForm ? new Form(this.#request, { startFile, takeFileBytes }) : undefined;
    this.#form = form;
    const consume: Consume = (chunk) => {
      bodySize += chunk.length;
      const taking = form ? form.write(chunk) : takeFileBytes(chunk);
      return this.#service.host === 'process' ? freeChunkAfter(taking, chunk, this.#request.raw) : taking;
    };

    const body = bodyOf(this.#request);
    inviteBody(transfer.reply.raw);
    await pump(body, transfer, consume);
    await form?.end();
    this.#checkAllTaken(bodySize, fileSize);
    await batcher.flush();
    return destination.end();
  }

  #checkAllTaken(bodySize: number, fileSize: number): void {
    checkBody(this.#request, bodySize);
    checkStatedSize('Content-Range', this.#sizeInRange, fileSize);
  }
}
