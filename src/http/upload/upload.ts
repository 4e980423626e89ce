// Turns any form of request into the bytes of one file.

import type { FastifyRequest } from 'fastify';
import { type SizeLimit, tooLarge } from '../../codec/errors.js';
import type { Direction } from '../../codec/sizes.js';
import { KIB } from '../../codec/units.js';
import { Batcher } from '../../engine/batcher.js';
import { HEADROOM, MAX_BLOCK_SIZE } from '../../kernel/constants.js';
import type { Service } from '../service.js';
import type { Transfer } from '../transfer/transfer.js';
import { nextTurn, paceFor, shareOfTurn } from '../transfer/turns.js';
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
  end(lastChunk: Uint8Array): Promise<Result>;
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
  readonly #isForm: boolean;
  /** Whether it is known to be no more than one job. */
  readonly #isShort: boolean;
  readonly #request: FastifyRequest;
  readonly #service: Service;
  readonly #maxSize: number;
  readonly #sizeInRange: number | undefined;
  #form: Form | undefined;

  /** Refuses what the headers alone rule out. */
  constructor(request: FastifyRequest, direction: Direction, service: Service) {
    const { limit } = service;
    const { headers } = request.raw;
    this.#request = request;
    this.#service = service;
    this.#maxSize = direction === 'compress' ? limit.bytes : maxCompressedSize(limit);
    this.#isForm = /^multipart\/form-data\s*(;|$)/i.test(headers['content-type'] ?? '');
    const declaredSize = Number(headers['content-length']);
    this.#isShort = declaredSize <= MAX_BLOCK_SIZE + HEADROOM;

    checkCodings(request.raw);
    this.#sizeInRange = sizeInRange(headers['content-range']);
    if (declaredSize > this.#maxSize + (this.#isForm ? MAX_FORM_OVERHEAD : 0)) throw tooLarge(limit);
  }

  /** A form's text fields so far. */
  get fields(): readonly Field[] {
    return this.#form?.fields ?? [];
  }

  /** Unless the answer `isLive`, a short upload is gathered whole, which spares the codec a copy of it. */
  async sendTo<Result>(open: Open<Result>, transfer: Transfer, isLive: boolean = false): Promise<Result> {
    let destination!: Destination<Result>;
    const startFile = (filename: string | undefined): void => {
      destination = open(filename);
    };
    if (!this.#isForm) startFile(undefined);

    const batcher = new Batcher({
      take: (bytes) => destination.write(bytes),
      onFailure: (error) => transfer.end(error),
      size: () => shareOfTurn(this.#service.transfers),
      isPatient: this.#isShort && !isLive,
    });
    let [bodySize, fileSize] = [0, 0];
    const takeFileBytes = (bytes: Uint8Array): Promise<void> | undefined => {
      fileSize += bytes.length;
      return fileSize > this.#maxSize ? Promise.reject(tooLarge(this.#service.limit)) : batcher.add(bytes);
    };
    const form = this.#isForm ? new Form(this.#request, { startFile, takeFileBytes }) : undefined;
    this.#form = form;
    const consume: Consume = (chunk) => {
      bodySize += chunk.length;
      const take = (): Promise<void> | undefined => {
        const taking = form ? form.write(chunk) : takeFileBytes(chunk);
        return this.#service.host === 'process' ? freeChunkAfter(taking, chunk, this.#request.raw) : taking;
      };
      return paceFor(chunk.length)?.then(take) ?? take();
    };

    const body = bodyOf(this.#request);
    inviteBody(transfer.reply.raw);
    await pump(body, transfer, consume);
    await form?.end();
    checkBody(this.#request, bodySize);
    checkStatedSize('Content-Range', this.#sizeInRange, fileSize);
    // A crowd of small requests is a fifth faster when they take the last step together.
    if (this.#service.transfers > 1) await nextTurn();
    return batcher.end((rest) => destination.end(rest));
  }
}
