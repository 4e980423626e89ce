// Turns any form of request into the bytes of one file, or for an archive of several.

import type { FastifyRequest } from 'fastify';
import { type SizeLimit, tooLarge } from '../../codec/errors.js';
import { decodes, isZip, type Plan } from '../../codec/options.js';
import { KIB } from '../../codec/units.js';
import { batched } from '../../engine/batcher.js';
import { batchSize, nextIteration } from '../../engine/scheduling.js';
import { after, type Sink } from '../../engine/sink.js';
import { HEADROOM, MAX_BLOCK_SIZE } from '../../kernel/constants.js';
import type { Context, Stage, Transfer } from '../transfer/transfer.js';
import { awaitDecoders, checkLength, limitNesting, paceBody, readBody } from './body.js';
import { codingOf, decodeContent, needsWindow } from './content-coding.js';
import { type Field, Form, formOverhead } from './form/form.js';
import { checkCoding, checkNoneDropped, checkStatedSize, checkTransferCodings, sizeInRange } from './headers.js';
import { keepReading } from './keep-reading.js';
import { SentBody } from './sent-body.js';
import { freeSpentChunks } from './spent-chunks.js';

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

function mayNeedWindow(plan: Plan): boolean {
  const from = plan.direction === 'compress' ? plan.from : plan;
  return from !== undefined && (from.format ? [from.format] : from.candidates).some((format) => format.hasLargeWindow);
}

/**
 * Counts the decoders that `Content-Encoding` and `from` add, and that each need a turn. One with a large window is left
 * out: it waits for its window instead, and must hold no turn meanwhile.
 */
function decodersWithoutWindow(coding: string | undefined, plan: Plan): number {
  const from = plan.direction === 'compress' ? plan.from : undefined;
  return (
    Number(coding !== undefined && !needsWindow(coding)) + Number(from !== undefined && !from.format?.hasLargeWindow)
  );
}

export class Upload {
  /** A form's text fields so far. */
  readonly fields: Field[] = [];
  /** For an archive, the files that it takes. Otherwise 0, and it takes one. */
  maxFiles: number = 0;
  readonly #isForm: boolean;
  /** The body as it was sent, if it has a coding. */
  readonly #encoded: SentBody | undefined;
  /** Those of the whole body. */
  readonly #stages: (Stage | false | undefined)[];
  /** NaN, if the body's length is not declared or is that of encoded bytes. */
  readonly #declaredSize: number;
  readonly #maxSize: number;
  readonly #sizeInRange: number | undefined;
  /** Of all its files so far. */
  #size: number = 0;

  /** Refuses what the headers alone rule out. `isDecoded` is whether its file may go to a decoder. */
  constructor(request: FastifyRequest, plan: Plan, { limit, settings }: Context, isDecoded: boolean = decodes(plan)) {
    const { headers, rawHeaders } = request.raw;
    checkNoneDropped(rawHeaders ?? [], request.server.server);
    this.#maxSize = decodes(plan) ? maxCompressedSize(limit) : limit.bytes;
    this.#isForm = /^multipart\/form-data\s*(;|$)/i.test(headers['content-type'] ?? '');
    const [sent, coding] = [SentBody.of(request), codingOf(request)];
    this.#encoded = coding ? sent : undefined;
    this.#declaredSize = this.#encoded ? Number.NaN : Number(headers['content-length']);
    const overhead = this.#isForm ? formOverhead(isZip(plan) ? settings.maxFiles : 0) : 0;
    const maxBodySize = (this.#encoded ? maxCompressedSize(limit) : this.#maxSize) + overhead;

    if (plan.direction === 'decompress') checkCoding('Content-Encoding', headers['content-encoding'], ['identity']);
    const decode = sent && coding ? decodeContent(coding, sent, this.#maxSize + overhead, mayNeedWindow(plan)) : false;
    const forCompressed = coding || isDecoded ? [keepReading, limitNesting] : [];
    const decoders = decodersWithoutWindow(coding, plan);
    this.#stages = [
      paceBody,
      ...forCompressed,
      decoders > 0 && awaitDecoders(decoders),
      freeSpentChunks,
      checkLength,
      sent?.check(maxBodySize),
      decode,
    ];
    checkTransferCodings(request.raw);
    this.#sizeInRange = sizeInRange(headers['content-range']);
    if (Number(headers['content-length']) > maxBodySize) throw tooLarge(limit);
  }

  /** Reads the body. It opens a sink for each file, and calls `checkWhole` before it ends the last. */
  async read(transfer: Transfer, open: (file: UploadedFile) => Sink, checkWhole?: () => void): Promise<void> {
    const beforeEnd = (): Promise<void> => {
      checkStatedSize('Content-Range', this.#sizeInRange, this.#encoded?.size ?? this.#size);
      checkWhole?.();
      // A crowd of small requests is a third faster when they take the last step together.
      return nextIteration();
    };
    const files = this.#splitFiles(transfer, open, beforeEnd);
    await readBody(transfer, transfer.pipeline(this.#stages, files));
  }

  #splitFiles(transfer: Transfer, open: (file: UploadedFile) => Sink, beforeEnd: () => Promise<void>): Sink {
    if (this.#isForm) return new Form(transfer, this, (name) => open({ name }), beforeEnd).write;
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
