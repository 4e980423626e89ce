// Turns any form of request into the bytes of one file, or for an archive of several.

import type { FastifyRequest } from 'fastify';
import { type SizeLimit, tooLarge } from '../../codec/errors.js';
import type { Direction } from '../../codec/sizes.js';
import { KIB } from '../../codec/units.js';
import { batched } from '../../engine/batcher.js';
import { batchSize, nextIteration } from '../../engine/scheduling.js';
import { after, type Sink } from '../../engine/sink.js';
import { HEADROOM, MAX_BLOCK_SIZE } from '../../kernel/constants.js';
import type { Context, Stage, Transfer } from '../transfer/transfer.js';
import { type Field, Form, formOverhead } from './form/form.js';
import { checkCodings, checkStatedSize, sizeInRange } from './headers.js';

export interface UploadedFile {
  /** A form's name for it. */
  name?: string | undefined;
  /** Known only for a raw body with a length. */
  size?: number | undefined;
}

/**
 * A compressed file can be larger than its original, but no sensible one by more than this. Without
 * such a bound, endless empty blocks would never reach the limit on uncompressed size.
 */
function maxCompressedSize(limit: SizeLimit): number {
  return limit.bytes + limit.bytes / 8 + 64 * KIB;
}

export class Upload {
  /** A form's text fields so far. */
  readonly fields: Field[] = [];
  /** For an archive, the files that it takes. Otherwise 0, and it takes one. */
  maxFiles: number = 0;
  readonly #isForm: boolean;
  /** NaN, if the body's length is not declared. */
  readonly #declaredSize: number;
  readonly #maxSize: number;
  readonly #sizeInRange: number | undefined;
  /** Of all its files so far. */
  #size: number = 0;

  /** Refuses what the headers alone rule out. */
  constructor({ raw }: FastifyRequest, direction: Direction, { limit, settings }: Context, isArchive: boolean = false) {
    this.#maxSize = direction === 'compress' ? limit.bytes : maxCompressedSize(limit);
    this.#isForm = /^multipart\/form-data\s*(;|$)/i.test(raw.headers['content-type'] ?? '');
    this.#declaredSize = Number(raw.headers['content-length']);
    checkCodings(raw);
    this.#sizeInRange = sizeInRange(raw.headers['content-range']);
    const overhead = this.#isForm ? formOverhead(isArchive ? settings.maxFiles : 0) : 0;
    if (this.#declaredSize > this.#maxSize + overhead) throw tooLarge(limit);
  }

  /** The sink for the body. It opens a sink for each file, and calls `checkWhole` before it ends the last. */
  splitFiles(transfer: Transfer, open: (file: UploadedFile) => Sink, checkWhole?: () => void): Sink {
    const beforeEnd = (): Promise<void> => {
      checkStatedSize('Content-Range', this.#sizeInRange, this.#size);
      checkWhole?.();
      // A crowd of small requests is a third faster when they take the last step together.
      return nextIteration();
    };
    if (this.#isForm) return new Form(transfer.request, this, (name) => open({ name }), beforeEnd).write;
    const file = open({ size: this.#declaredSize || undefined });
    return (bytes, isLast) => after(isLast ? beforeEnd() : undefined, () => file(bytes, isLast));
  }

  /** Holds all of its files together to the size limit. */
  readonly limitSize: Stage =
    (next, { service }) =>
    (bytes, isLast) => {
      this.#size += bytes.length;
      if (this.#size > this.#maxSize) throw tooLarge(service.limit);
      return next(bytes, isLast);
    };

  /** If the response is spooled, an upload of one block is gathered whole, which spares the codec a copy of it. */
  batch(isSpooled: boolean): Stage {
    const gathersAll = isSpooled && this.#declaredSize <= MAX_BLOCK_SIZE + HEADROOM;
    return (next, transfer) => {
      const size = (): number => (gathersAll ? Number.POSITIVE_INFINITY : batchSize(transfer.service.transfers));
      return batched(next, transfer, size, gathersAll);
    };
  }
}
