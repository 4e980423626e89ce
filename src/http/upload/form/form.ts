// Finds the one file in a multipart form.
//
// Every part is read as bytes, because a lone part with no filename is the file and must not pass
// through a text decoder. The parser shortens a part or a header that is past its limits without a
// word, so those limits are lifted, and ours are counted instead.

import { PassThrough } from 'node:stream';
import type { MultipartFile } from '@fastify/multipart';
import type { FastifyRequest } from 'fastify';
import { type HuffdError, invalid, messageOf } from '../../../codec/errors.js';
import { formatSize, KIB } from '../../../codec/units.js';
import type { Transfer } from '../../transfer/transfer.js';
import { type Consume, pump } from '../pump.js';
import { boundaryIn, Framing, MAX_FRAMING_SIZE } from './framing.js';
import { checkPartCodings, checkPartSize, filenameOf, HOW_TO_SEND, type PartHeaders } from './part.js';

/** All text fields together. */
const MAX_FIELDS_SIZE: number = 256 * KIB;
export const MAX_FORM_OVERHEAD: number = MAX_FIELDS_SIZE + MAX_FRAMING_SIZE;

const NO_LIMIT: number = Number.POSITIVE_INFINITY;
const PARSER_OPTIONS = {
  isPartAFile: (): boolean => true,
  preservePath: true,
  limits: { parts: NO_LIMIT, files: NO_LIMIT, fileSize: NO_LIMIT, headerPairs: NO_LIMIT, headerSize: NO_LIMIT },
} as const;

function fieldsTooLarge(): HuffdError {
  return invalid(
    `The form's text fields exceed ${formatSize(MAX_FIELDS_SIZE)}. If one is the file, give it a filename.`,
  );
}

function severalFiles(): HuffdError {
  return invalid(`The form has more than one file. ${HOW_TO_SEND}`);
}

/** The parser reads `request.raw`, so it is shown a request whose body is this stream. */
function parse(request: FastifyRequest, body: PassThrough, boundary: string): AsyncIterator<MultipartFile> {
  const raw = Object.assign(body, { headers: { 'content-type': `multipart/form-data; boundary="${boundary}"` } });
  const standIn: FastifyRequest = Object.create(request, { raw: { value: raw }, isMultipart: { value: () => true } });
  return standIn.files(PARSER_OPTIONS);
}

export class Form {
  filename: string | undefined;
  readonly #transfer: Transfer;
  readonly #consume: Consume;
  readonly #framing: Framing;
  readonly #checkedBody: PassThrough = new PassThrough();
  readonly #allPartsRead: Promise<void>;
  #partsRead: number = 0;
  #file: { headers: PartHeaders; size: number } | undefined;
  #fieldsSize: number = 0;
  /** A first part with no filename, kept in case it turns out to be the only one. */
  readonly #held: Buffer[] = [];

  constructor(request: FastifyRequest, transfer: Transfer, consume: Consume) {
    const boundary = boundaryIn(request.raw.headers['content-type'] ?? '');
    this.#transfer = transfer;
    this.#consume = consume;
    this.#framing = new Framing(boundary);
    this.#allPartsRead = this.#readParts(parse(request, this.#checkedBody, boundary));
    this.#allPartsRead.catch((error) => transfer.end(error));
  }

  async write(chunk: Buffer): Promise<void> {
    for (const bytes of this.#framing.pass(chunk)) await new Promise((done) => this.#checkedBody.write(bytes, done));
  }

  /** Settles once the whole form has been read and found to hold one whole file. */
  async end(): Promise<void> {
    const { parts } = this.#framing;
    const closing = this.#framing.finish();
    if (parts.length > 0) {
      this.#checkedBody.end(closing);
      await this.#allPartsRead;
    }
    if (this.#partsRead !== parts.length) throw invalid(`A part of the form cannot be read. ${HOW_TO_SEND}`);
    if (!this.#file && parts.length === 1) await this.#takeFirstPartAsFile();
    if (!this.#file) throw invalid(`The form has no file. ${HOW_TO_SEND}`);
    checkPartSize(this.#file.headers, this.#file.size);
  }

  async #readParts(parts: AsyncIterator<MultipartFile>): Promise<void> {
    const explain = (error: unknown): never => {
      throw invalid(`The multipart body cannot be read (${messageOf(error)}). Check its boundaries and field names.`);
    };
    for (let next = await parts.next().catch(explain); !next.done; next = await parts.next().catch(explain)) {
      await this.#readPart(next.value, this.#framing.parts[this.#partsRead++] as PartHeaders);
    }
  }

  async #readPart({ file, filename: parsedName, mimetype }: MultipartFile, headers: PartHeaders): Promise<void> {
    if (this.#fieldsSize > MAX_FIELDS_SIZE) throw fieldsTooLarge();
    this.#held.length = 0;
    const filename = filenameOf(headers, parsedName);
    // A nameless part of such a type is an envelope around files, as curl -F file=@a,b makes it.
    if (!filename && mimetype.startsWith('multipart/')) throw severalFiles();
    if (filename) this.#startFile(headers, filename);

    await pump(file, this.#transfer, async (chunk) => {
      // An empty name is a file input that was left unused, unless bytes come with it.
      if (filename === '' && this.#file?.headers !== headers) this.#startFile(headers, undefined);
      await (this.#file?.headers === headers ? this.#passOn(chunk) : this.#takeField(chunk));
    });
  }

  #startFile(headers: PartHeaders, filename: string | undefined): void {
    if (this.#file) throw severalFiles();
    checkPartCodings(headers);
    this.#file = { headers, size: 0 };
    this.filename = filename;
  }

  #passOn(chunk: Buffer): Promise<void> | undefined {
    if (this.#file) this.#file.size += chunk.length;
    return this.#consume(chunk);
  }

  async #takeField(chunk: Buffer): Promise<void> {
    this.#fieldsSize += chunk.length;
    if (this.#partsRead === 1) this.#held.push(chunk);
    if (this.#fieldsSize <= MAX_FIELDS_SIZE) return;
    // Too large for a field, it can only be the file. Any part that follows it is refused.
    if (this.#partsRead > 1) throw fieldsTooLarge();
    await this.#takeFirstPartAsFile();
  }

  async #takeFirstPartAsFile(): Promise<void> {
    this.#startFile(this.#framing.parts[0] as PartHeaders, undefined);
    for (const chunk of this.#held.splice(0)) await this.#passOn(chunk);
  }
}
