// @fastify/multipart as the parser of a form, fed by the framing guard.
//
// It passes over what it cannot read without a word, so what it reports is held to what the guard has counted.

import { randomUUID } from 'node:crypto';
import { once } from 'node:events';
import { Readable } from 'node:stream';
import type { MultipartFile } from '@fastify/multipart';
import type { FastifyRequest } from 'fastify';
import { type HuffdError, invalid, messageOf } from '../../../codec/errors.js';
import { MIB } from '../../../codec/units.js';
import { isInSlot } from '../../../engine/leases.js';
import { nextIteration } from '../../../engine/scheduling.js';
import { Part } from './part.js';

const NO_LIMIT: number = Number.POSITIVE_INFINITY;
/** A host app may have given it limits of its own. It gets far less than its buffers hold at a time, so never pauses. */
const OPTIONS = {
  isPartAFile: (): boolean => true,
  preservePath: true,
  highWaterMark: MIB,
  fileHwm: MIB,
  limits: { parts: NO_LIMIT, files: NO_LIMIT, fileSize: NO_LIMIT, headerPairs: NO_LIMIT, headerSize: NO_LIMIT },
} as const;

const FILENAME: RegExp = /filename="(?:[^"\\]|\\.)*"/i;

function unreadable(cause: string = 'its Content-Disposition is not understood'): HuffdError {
  return invalid(`A part of the form cannot be read (${cause}). Check its name and its filename.`);
}

/** It passes over a part with such a name, and says why only at the form's end. */
function checkFieldName({ disposition }: Part): void {
  const [, quoted, bare] = /;\s*name="?(?:(\w+)"|(\w+)\s*(?:;|$))/i.exec(disposition.replace(FILENAME, '')) ?? [];
  const name = quoted ?? bare ?? '';
  if (!(name in Object.prototype)) return;
  throw invalid(`A form cannot have a field named "${name}", which every JavaScript object has. Rename the field.`);
}

export class FormParser {
  readonly #input: Readable = new Readable({ read: () => {} });
  readonly #delimiter: string;
  /** The parts that the guard has found and the parser has not yet, and the last that the guard has found. */
  readonly #awaited: Part[] = [];
  #lastPart: Part | undefined;
  /** Content that has gone in and has not come out yet. */
  #bytesOwed: number = 0;
  readonly #output: (Part | Buffer)[] = [];
  #failure: HuffdError | undefined;

  constructor(request: FastifyRequest, givenBoundary: string) {
    // It cannot take a boundary that is very long or not ASCII.
    const boundary = /^[ -~]{1,200}$/.test(givenBoundary) ? givenBoundary : randomUUID();
    this.#delimiter = `\r\n--${boundary}`;
    const raw = Object.assign(this.#input, {
      headers: { 'content-type': `multipart/form-data; boundary="${boundary}"` },
    });
    const guarded: FastifyRequest = Object.create(Object.getPrototypeOf(request));
    Object.assign(guarded, request, { raw, isMultipart: () => true });
    this.#collect(guarded.files(OPTIONS)).catch((error) => {
      this.#failure = unreadable(messageOf(error));
    });
  }

  /** Takes a part's header lines or some of its content. A part that ended at its headers gets its blank line here. */
  push(token: string | Buffer): void {
    if (typeof token === 'string') {
      this.#lastPart = new Part(token);
      checkFieldName(this.#lastPart);
      this.#awaited.push(this.#lastPart);
      this.#input.push(`${this.#delimiter}\r\nContent-Disposition: ${this.#lastPart.disposition}\r\n\r\n`, 'latin1');
    } else {
      (this.#lastPart as Part).countedSize += token.length;
      this.#bytesOwed += token.length;
      // Nothing promises that it keeps no chunk, and a slot soon holds another client's bytes.
      this.#input.push(isInSlot(token) ? Buffer.from(token) : token);
    }
  }

  /**
   * The parts and content that it has found since the last call. It then holds no chunk that it was given, but at most
   * a copy of what could start a delimiter, and nothing at the end. It does no I/O, so one iteration is time enough.
   */
  async take(isLast: boolean): Promise<(Part | Buffer)[]> {
    if (isLast) this.#input.push(`${this.#delimiter}--`);
    if (this.#bytesOwed + this.#awaited.length > 0) await nextIteration();
    if (this.#failure) throw this.#failure;
    const isBehind = this.#bytesOwed >= this.#delimiter.length || this.#awaited.length > 1;
    if (isLast ? this.#bytesOwed !== 0 || this.#awaited.length > 0 : isBehind) throw unreadable();
    return this.#output.splice(0);
  }

  async #collect(files: AsyncIterable<MultipartFile>): Promise<void> {
    for await (const { fieldname, filename, file, fields } of files) {
      // It would keep every part's stream until the form ends.
      delete fields[fieldname];
      const part = this.#awaited.shift();
      if (!part) throw new Error('the form has more parts than boundaries');
      this.#output.push(part.named(fieldname, filename));
      file.on('data', (bytes: Buffer) => {
        this.#bytesOwed -= bytes.length;
        this.#output.push(bytes);
      });
      await once(file, 'end');
    }
  }
}
