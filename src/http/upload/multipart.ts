// Finds the one file in a multipart form.
//
// Every part is read as bytes, because a lone part with no filename is the file and must not pass
// through a text decoder. The parser shortens a part or a header that is past its limits without a
// word, so those limits are lifted or put out of reach, and ours are counted here instead.

import type { MultipartFile } from '@fastify/multipart';
import type { FastifyRequest } from 'fastify';
import { type HuffdError, invalid, messageOf, systemCode } from '../../codec/errors.js';
import { formatSize, KIB, MIB } from '../../codec/units.js';
import type { Transfer } from '../transfer/transfer.js';
import { pump } from './pump.js';

const MAX_PARTS: number = 64;
/** All text fields together. */
const MAX_FIELDS_SIZE: number = 256 * KIB;
/** Everything that is no part's content: boundaries, part headers, preamble and epilogue. */
const MAX_FRAMING_SIZE: number = 16 * KIB;
export const MAX_FORM_OVERHEAD: number = MAX_FIELDS_SIZE + MAX_FRAMING_SIZE;

/** More than the parser can have taken from the request and not yet handed on. */
const PARSER_SLACK: number = MIB;

const NO_LIMIT: number = Number.POSITIVE_INFINITY;
const PARSER_OPTIONS = {
  isPartAFile: (): boolean => true,
  limits: {
    parts: MAX_PARTS,
    files: NO_LIMIT,
    fileSize: NO_LIMIT,
    headerPairs: NO_LIMIT,
    headerSize: MAX_FRAMING_SIZE,
  },
} as const;

const HOW_TO_SEND: string = 'Send exactly one, as with curl -F file=@notes.txt.';

function fieldsTooLarge(): HuffdError {
  return invalid(
    `The form's text fields exceed ${formatSize(MAX_FIELDS_SIZE)}. If one is the file, give it a filename.`,
  );
}

function framingTooLarge(): HuffdError {
  return invalid(
    `The form's part headers and boundaries exceed ${formatSize(MAX_FRAMING_SIZE)}. ` +
      'Check that the boundary matches the Content-Type, and that each part has a valid Content-Disposition.',
  );
}

function explainParserError(error: unknown): HuffdError {
  if (systemCode(error) === 'FST_PARTS_LIMIT') return invalid(`The form has more than ${MAX_PARTS} parts. Send fewer.`);
  return invalid(`The multipart body cannot be read (${messageOf(error)}). Check its boundaries and field names.`);
}

/** Sorts the parts into the file and the rest. */
class Form {
  contentSize: number = 0;
  readonly #transfer: Transfer;
  readonly #onName: (name: string | undefined) => void;
  readonly #consume: (chunk: Buffer) => Promise<void>;
  #parts: number = 0;
  #hasFile: boolean = false;
  #fieldsSize: number = 0;
  /** A first part with no filename, kept in case it turns out to be the only one. */
  readonly #held: Buffer[] = [];

  constructor(
    transfer: Transfer,
    onName: (name: string | undefined) => void,
    consume: (chunk: Buffer) => Promise<void>,
  ) {
    this.#transfer = transfer;
    this.#onName = onName;
    this.#consume = consume;
  }

  async readPart({ file, filename }: MultipartFile): Promise<void> {
    if (this.#fieldsSize > MAX_FIELDS_SIZE) throw fieldsTooLarge();
    this.#parts++;
    this.#held.length = 0;
    if (filename) {
      if (this.#hasFile) throw invalid(`The form has more than one file. ${HOW_TO_SEND}`);
      this.#hasFile = true;
      this.#onName(filename);
    }
    await pump(file, this.#transfer, (chunk) => {
      this.contentSize += chunk.length;
      return filename ? this.#consume(chunk) : this.#takeField(chunk);
    });
  }

  async finish(): Promise<void> {
    if (this.#hasFile) return;
    if (this.#parts !== 1) throw invalid(`The form has no file. ${HOW_TO_SEND}`);
    await this.#passOnHeld();
  }

  async #takeField(chunk: Buffer): Promise<void> {
    this.#fieldsSize += chunk.length;
    if (this.#parts === 1) this.#held.push(chunk);
    if (this.#fieldsSize <= MAX_FIELDS_SIZE) return;
    // Too large for a field, it can only be the file. Any part that follows it is refused.
    if (this.#parts > 1) throw fieldsTooLarge();
    await this.#passOnHeld();
  }

  async #passOnHeld(): Promise<void> {
    for (const chunk of this.#held.splice(0)) await this.#consume(chunk);
  }
}

/** Settles once the whole form has been read and found to hold one whole file. */
export async function readFormFile(
  request: FastifyRequest,
  transfer: Transfer,
  onName: (name: string | undefined) => void,
  consume: (chunk: Buffer) => Promise<void>,
): Promise<void> {
  const form = new Form(transfer, onName, consume);
  let bodySize = 0;
  let isInPart = false;
  request.raw.on('data', (chunk: Buffer) => {
    if (!isInPart && bodySize - form.contentSize > MAX_FRAMING_SIZE + PARSER_SLACK) transfer.end(framingTooLarge());
    bodySize += chunk.length;
  });

  // Claimed only now, so that the hooks of a host app's own multipart plugin leave the body alone.
  request.isMultipart = () => true;
  const parts = request.files(PARSER_OPTIONS);
  for (;;) {
    const { done, value } = await parts.next().catch((error) => Promise.reject(explainParserError(error)));
    if (done) break;
    isInPart = true;
    await form.readPart(value);
    isInPart = false;
  }

  await pump(request.raw, transfer, async () => {});
  if (bodySize - form.contentSize > MAX_FRAMING_SIZE) throw framingTooLarge();
  await form.finish();
}
