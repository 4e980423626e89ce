// Finds the files among the parts of a multipart form.

import { NO_BYTES, slices } from '../../../codec/bytes/memory.js';
import { type HuffdError, invalid } from '../../../codec/errors.js';
import { formatCount, formatSize, KIB } from '../../../codec/units.js';
import { paceStep } from '../../../engine/scheduling.js';
import type { Sink } from '../../../engine/sink.js';
import { SETTINGS } from '../../settings.js';
import type { Transfer } from '../../transfer/transfer.js';
import { checkNotAPath } from './forgotten-at.js';
import { Framing, maxFramingSize } from './framing.js';
import { FormParser } from './parser.js';
import { HOW_TO_SEND, Part } from './part.js';

/** The limits are checked after this many bytes at most. */
const SLICE_SIZE: number = 64 * KIB;
/** All text fields together. */
const MAX_FIELDS_SIZE: number = 256 * KIB;

/** The most of a form that is no file's bytes. */
export function formOverhead(maxFiles: number): number {
  return MAX_FIELDS_SIZE + maxFramingSize(maxFiles);
}

export interface Field {
  name: string | undefined;
  value: string;
}

/** Where a form's text fields and files go. */
export interface FormTarget {
  fields: Field[];
  /** For an archive, the files that it takes. Otherwise 0, and it takes one. */
  maxFiles: number;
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
  readonly #transfer: Transfer;
  readonly #target: FormTarget;
  readonly #open: (filename: string | undefined) => Sink;
  readonly #beforeEnd: () => Promise<void>;
  readonly #framing: Framing;
  readonly #parser: FormParser;
  #part: Part | undefined;
  #fileCount: number = 0;
  readonly #fileFields: Set<string | undefined> = new Set();
  /** The last of the files, and its sink. */
  #file: Part | undefined;
  #sink: Sink | undefined;
  /** The current part's content, unless that part is a file. */
  readonly #held: Buffer[] = [];
  /** The parts that are no files and are not empty. */
  readonly #otherParts: Pick<Part, 'field' | 'type'>[] = [];
  #fieldsSize: number = 0;

  constructor(transfer: Transfer, target: FormTarget, open: (name?: string) => Sink, beforeEnd: () => Promise<void>) {
    const { request, service } = transfer;
    this.#transfer = transfer;
    this.#target = target;
    this.#open = open;
    this.#beforeEnd = beforeEnd;
    this.#framing = new Framing(request.raw.headers['content-type'] ?? '');
    this.#parser = new FormParser(request, this.#framing.boundary);
    transfer.onEnd(() => service.forms.release(this));
  }

  /** The last file ends only once the whole form has passed its checks. */
  readonly write: Sink = async (chunk, isLast) => {
    for (const { buffer, byteOffset, length } of slices(chunk, SLICE_SIZE)) {
      for (const token of this.#framing.cut(Buffer.from(buffer, byteOffset, length))) {
        if (typeof token === 'string' && this.#framing.parts > 1) await paceStep();
        this.#parser.push(token);
      }
      await this.#takeParsed(false);
      this.#framing.checkLimits(this.#target.maxFiles);
      if (this.#transfer.endReason) throw this.#transfer.endReason;
      this.#transfer.service.forms.count(this, this.#framing.parts, this.#framing.size);
    }
    if (!isLast) return;
    this.#framing.checkEnd();
    await this.#takeParsed(true);
    // A lone part is the file, even with no filename.
    if (this.#part && !this.#sink && this.#framing.parts === 1) {
      checkNotAPath(this.#part, Buffer.concat(this.#held));
      await this.#takeAsFile(this.#part);
    }
    this.#endPart();
    if (!this.#sink) throw invalid(`The form has no file, since no part has a filename. ${HOW_TO_SEND}`);
    this.#checkNoFileIsLost();
    await this.#beforeEnd();
    await this.#sink(NO_BYTES, true);
  };

  async #takeParsed(isLast: boolean): Promise<void> {
    for (const item of await this.#parser.take(isLast)) {
      if (item instanceof Part) await this.#startPart(item);
      else await this.#takeContent(this.#part as Part, item);
    }
  }

  async #startPart(part: Part): Promise<void> {
    if (this.#fieldsSize > MAX_FIELDS_SIZE) throw fieldsTooLarge();
    this.#endPart();
    this.#part = part;
    if (part.filename) await this.#takeAsFile(part);
    // A nameless part of such a type is an envelope around files, as curl -F file=@a,b makes it.
    else if (/^multipart\//i.test(part.type ?? '')) throw severalFiles();
  }

  #endPart(): void {
    const part = this.#part;
    if (!part) return;
    if (part.size !== part.countedSize) throw invalid(`A part of the form cannot be read whole. ${HOW_TO_SEND}`);
    if (part === this.#file) part.checkEnd();
    else this.#target.fields.push({ name: part.field, value: String(Buffer.concat(this.#held)) });
    if (this.#held.splice(0).length > 0) this.#otherParts.push({ field: part.field, type: part.type });
  }

  #takeContent(part: Part, bytes: Buffer): ReturnType<Sink> {
    part.size += bytes.length;
    if (part === this.#file) return this.#writeToFile(part, bytes);
    this.#held.push(Buffer.from(bytes));
    // An empty filename is a file input that was left unused, unless bytes come with it.
    if (part.filename === '') return this.#takeAsFile(part);
    this.#fieldsSize += bytes.length;
    if (this.#fieldsSize <= MAX_FIELDS_SIZE) return undefined;
    // Too large for a field, it can only be a lone part. Any that follows it is refused.
    if (this.#framing.parts > 1) throw fieldsTooLarge();
    return this.#takeAsFile(part);
  }

  async #takeAsFile(part: Part): Promise<void> {
    const { maxFiles } = this.#target;
    if (this.#sink && maxFiles === 0) throw severalFiles();
    if (this.#sink && this.#fileCount >= maxFiles) {
      const way = `Send fewer, or raise ${SETTINGS.maxFiles.variable}.`;
      throw invalid(`The form has more than ${formatCount(maxFiles)} files. ${way}`);
    }
    part.checkStart();
    this.#file = part;
    this.#fileCount++;
    this.#fileFields.add(part.field);
    await this.#sink?.(NO_BYTES, true);
    this.#sink = this.#open(part.filename || undefined);
    for (const bytes of this.#held.splice(0)) await this.#writeToFile(part, bytes);
  }

  #writeToFile(part: Part, bytes: Buffer): ReturnType<Sink> {
    part.digest(bytes);
    return this.#sink?.(bytes, false);
  }

  #checkNoFileIsLost(): void {
    const isArchive = this.#target.maxFiles > 0;
    const lost = this.#otherParts.find(
      ({ field, type }) => this.#fileFields.has(field) || (isArchive && /^application\/octet-stream/i.test(type ?? '')),
    );
    if (lost)
      throw invalid(`A part of the field ${JSON.stringify(lost.field)} is a file with no filename. Give it one.`);
  }
}
