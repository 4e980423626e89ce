// Finds the files among the parts of a multipart form.

import type { FastifyRequest } from 'fastify';
import { type HuffdError, invalid } from '../../../codec/errors.js';
import { formatCount, formatSize, KIB } from '../../../codec/units.js';
import { SETTINGS } from '../../settings.js';
import { checkNotAPath } from './forgotten-at.js';
import { Framing, maxFramingSize } from './framing.js';
import { HOW_TO_SEND, Part } from './part.js';

/** All text fields together. */
const MAX_FIELDS_SIZE: number = 256 * KIB;

/** The most of a form that is no file's bytes. `maxFiles` is as in `FileTaker`. */
export function formOverhead(maxFiles: number): number {
  return MAX_FIELDS_SIZE + maxFramingSize(maxFiles);
}

export interface Field {
  name: string | undefined;
  value: string;
}

export interface FileTaker {
  /** For an archive, the files that it takes. Otherwise 0, and it takes one. */
  maxFiles: () => number;
  startFile(name: string | undefined): Promise<void>;
  /** The bytes are valid until this settles, or only during the call if it returns nothing. */
  takeFileBytes(bytes: Uint8Array): Promise<void> | undefined;
}

function fieldsTooLarge(): HuffdError {
  return invalid(
    `The form's text fields exceed ${formatSize(MAX_FIELDS_SIZE)}. If one is the file, give it a filename.`,
  );
}

function severalFiles(): HuffdError {
  return invalid(
    'The form has more than one file. Send exactly one, or for several, each as a part of its own to /compress?format=zip.',
  );
}

export class Form {
  /** Those that have ended so far. */
  readonly fields: Field[] = [];
  readonly #request: FastifyRequest;
  readonly #taker: FileTaker;
  readonly #framing: Framing;
  #part: Part | undefined;
  /** The last, if there are several. */
  #file: Part | undefined;
  #files: number = 0;
  /** The current part's content, unless that part is the file. */
  readonly #held: Buffer[] = [];
  #fieldsSize: number = 0;
  /** The field names of the files, and the other parts that are not empty. */
  readonly #fileFields: Set<string | undefined> = new Set();
  readonly #otherParts: Part[] = [];

  constructor(request: FastifyRequest, taker: FileTaker) {
    this.#request = request;
    this.#taker = taker;
    this.#framing = new Framing(request.raw.headers['content-type'] ?? '', taker.maxFiles);
  }

  /** The chunk is spent when this settles. */
  async write(chunk: Buffer): Promise<void> {
    for (const piece of this.#framing.cut(chunk)) {
      await (typeof piece === 'string' ? this.#startPart(piece) : this.#takeContent(this.#part as Part, piece));
    }
  }

  /** Settles once the form has been found to hold whole files. A lone part is one, even with no filename. */
  async end(): Promise<void> {
    this.#framing.checkEnd();
    if (this.#part && !this.#file && this.#framing.parts === 1) {
      checkNotAPath(this.#part, Buffer.concat(this.#held));
      await this.#takeAsFile(this.#part);
    }
    this.#endPart();
    if (!this.#file) throw invalid(`The form has no file, since no part has a filename. ${HOW_TO_SEND}`);
    const isArchive = this.#taker.maxFiles() > 0;
    const lost = this.#otherParts.find(
      ({ names, type }) =>
        this.#fileFields.has(names.field) || (isArchive && /^application\/octet-stream/i.test(type ?? '')),
    );
    if (lost) {
      throw invalid(
        `A part of the field ${JSON.stringify(lost.names.field)} holds a file, but has no filename. Give it one.`,
      );
    }
  }

  async #startPart(headerLines: string): Promise<void> {
    if (this.#fieldsSize > MAX_FIELDS_SIZE) throw fieldsTooLarge();
    this.#endPart();
    const part = await Part.read(this.#request, headerLines);
    this.#part = part;
    if (part.names.filename) await this.#takeAsFile(part);
    // A nameless part of such a type is an envelope around files, as curl -F file=@a,b makes it.
    else if (/^multipart\//i.test(part.type ?? '')) throw severalFiles();
  }

  #endPart(): void {
    const part = this.#part;
    if (part === this.#file) {
      part?.checkEnd();
      return;
    }
    if (part && this.#held.length > 0) this.#otherParts.push(part);
    this.fields.push({ name: part?.names.field, value: Buffer.concat(this.#held.splice(0)).toString() });
  }

  #takeContent(part: Part, bytes: Buffer): Promise<void> | undefined {
    if (part === this.#file) {
      part.note(bytes);
      return this.#taker.takeFileBytes(bytes);
    }
    this.#held.push(Buffer.from(bytes));
    // An empty filename is a file input that was left unused, unless bytes come with it.
    if (part.names.filename === '') return this.#takeAsFile(part);
    this.#fieldsSize += bytes.length;
    if (this.#fieldsSize <= MAX_FIELDS_SIZE) return undefined;
    // Too large for a field, it can only be a lone part. Any that follows it is refused.
    if (this.#framing.parts > 1) throw fieldsTooLarge();
    return this.#takeAsFile(part);
  }

  async #takeAsFile(part: Part): Promise<void> {
    const maxFiles = this.#taker.maxFiles();
    if (this.#file && maxFiles === 0) throw severalFiles();
    if (this.#file && this.#files >= maxFiles) {
      throw invalid(
        `The form has more than ${formatCount(maxFiles)} files. Send fewer, or raise ${SETTINGS.maxFiles.variable}.`,
      );
    }
    this.#files++;
    part.checkStart();
    this.#file = part;
    this.#fileFields.add(part.names.field);
    await this.#taker.startFile(part.names.filename || undefined);
    for (const bytes of this.#held.splice(0)) await this.#takeContent(part, bytes);
  }
}
