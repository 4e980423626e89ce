// Turns any form of request into the bytes of one file, or for an archive of several.

import type { FastifyRequest } from 'fastify';
import { type SizeLimit, tooLarge } from '../../codec/errors.js';
import type { Direction } from '../../codec/sizes.js';
import { KIB } from '../../codec/units.js';
import { Batcher, type BatchTaker } from '../../engine/batcher.js';
import { HEADROOM, MAX_BLOCK_SIZE } from '../../kernel/constants.js';
import type { Service } from '../service.js';
import type { Transfer } from '../transfer/transfer.js';
import { nextTurn, paceFor, shareOfTurn } from '../transfer/turns.js';
import { bodyOf, checkBody } from './body.js';
import { inviteBody } from './expect.js';
import { type Field, Form, formOverhead } from './form/form.js';
import { checkCodings, checkStatedSize, sizeInRange } from './headers.js';
import { type Consume, pump } from './pump.js';
import { freeChunkAfter } from './spent-chunks.js';

export interface FileStart {
  /** A form's name for it. */
  name: string | undefined;
  /** Known only for a raw body with a length. */
  mostSize: number | undefined;
}

/** Where an upload goes. A chunk is valid until its call settles. */
export interface Destination<Result> {
  write(chunk: Uint8Array): Promise<void>;
  /** Only one that takes several files has this. */
  nextFile?(lastChunk: Uint8Array, next: FileStart): Promise<void>;
  end(lastChunk: Uint8Array): Promise<Result>;
}

/** Called as the first file starts. */
export type Open<Result> = (file: FileStart) => Destination<Result>;

/**
 * A compressed file can be larger than its original, but no sensible one by more than this. Without
 * such a bound, endless empty blocks would never reach the limit on uncompressed size.
 */
function maxCompressedSize(limit: SizeLimit): number {
  return limit.bytes + limit.bytes / 8 + 64 * KIB;
}

export class Upload {
  readonly #isForm: boolean;
  /** NaN, if the body's length is not declared. */
  readonly #declaredSize: number;
  readonly #request: FastifyRequest;
  readonly #service: Service;
  readonly #maxSize: number;
  readonly #sizeInRange: number | undefined;
  #form: Form | undefined;

  /** Refuses what the headers alone rule out. */
  constructor(request: FastifyRequest, direction: Direction, service: Service, isArchive: boolean = false) {
    const { limit } = service;
    const { headers } = request.raw;
    this.#request = request;
    this.#service = service;
    this.#maxSize = direction === 'compress' ? limit.bytes : maxCompressedSize(limit);
    this.#isForm = /^multipart\/form-data\s*(;|$)/i.test(headers['content-type'] ?? '');
    this.#declaredSize = Number(headers['content-length']);

    checkCodings(request.raw);
    this.#sizeInRange = sizeInRange(headers['content-range']);
    const overhead = this.#isForm ? formOverhead(isArchive ? service.settings.maxFiles : 0) : 0;
    if (this.#declaredSize > this.#maxSize + overhead) throw tooLarge(limit);
  }

  /** A form's text fields so far. */
  get fields(): readonly Field[] {
    return this.#form?.fields ?? [];
  }

  /** Unless the answer `isLive`, a short upload is gathered whole, which spares the codec a copy of it. */
  async sendTo<Result>(open: Open<Result>, transfer: Transfer, isLive: boolean = false): Promise<Result> {
    let [bodySize, fileSize] = [0, 0];
    let destination!: Destination<Result>;
    let batcher!: Batcher;
    const taker: BatchTaker = {
      take: (bytes) => destination.write(bytes),
      onFailure: (error) => transfer.end(error),
      size: () => shareOfTurn(this.#service.transfers),
      isPatient: this.#declaredSize <= MAX_BLOCK_SIZE + HEADROOM && !isLive,
    };
    const startFile = async (name: string | undefined): Promise<void> => {
      const file = { name, mostSize: (!this.#isForm && this.#declaredSize) || undefined };
      if (destination) await batcher.end(async (rest) => destination.nextFile?.(rest, file));
      else destination = open(file);
      batcher = new Batcher(taker);
    };
    const maxFiles = (): number => (destination?.nextFile ? this.#service.settings.maxFiles : 0);
    const takeFileBytes = (bytes: Uint8Array): Promise<void> | undefined => {
      fileSize += bytes.length;
      return fileSize > this.#maxSize ? Promise.reject(tooLarge(this.#service.limit)) : batcher.add(bytes);
    };
    const form = this.#isForm ? new Form(this.#request, { startFile, takeFileBytes, maxFiles }) : undefined;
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
    if (!form) await startFile(undefined);
    inviteBody(transfer.reply.raw);
    await pump(body, transfer, consume);
    await form?.end();
    checkBody(this.#request, bodySize);
    checkStatedSize('Content-Range', this.#sizeInRange, fileSize);
    // A crowd of small requests is a third faster when they take the last step together.
    await nextTurn();
    return batcher.end((rest) => destination.end(rest));
  }
}
