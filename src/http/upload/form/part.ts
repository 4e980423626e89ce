// One part of a form, and what its headers say about its content.

import type { FastifyRequest } from 'fastify';
import { invalid } from '../../../codec/errors.js';
import { DigestCheck } from '../../digests.js';
import { checkCoding, checkStatedSize, sizeInRange } from '../headers.js';
import { type Names, readNames } from './names.js';

/** By lower-case name. The values of a header that comes twice are joined. */
type PartHeaders = Map<string, string>;

export const HOW_TO_SEND: string = 'Send exactly one file, as with curl -F file=@notes.txt.';

function readHeaders(lines: string): PartHeaders {
  const headers: PartHeaders = new Map();
  const unfolded = lines.replace(/\r\n(?=[ \t])/g, '');
  for (const line of unfolded.split('\r\n').filter(Boolean)) {
    const [, field, value] = /^([!-9;-~]+):[ \t]*([^\r\n]*)$/.exec(line) ?? [];
    if (!field || value === undefined) throw invalid(`A part of the form has a broken header line. ${HOW_TO_SEND}`);
    const name = field.toLowerCase();
    if (name === 'content-disposition' && headers.has(name)) {
      throw invalid(`A part of the form has more than one Content-Disposition. ${HOW_TO_SEND}`);
    }
    headers.set(name, headers.has(name) ? `${headers.get(name)}, ${value}` : value);
  }
  return headers;
}

export class Part {
  readonly names: Names;
  readonly type: string | undefined;
  readonly #headers: PartHeaders;
  #size: number = 0;
  #digests: DigestCheck | undefined;

  private constructor(headers: PartHeaders, names: Names) {
    this.names = names;
    this.type = headers.get('content-type');
    this.#headers = headers;
  }

  static async read(request: FastifyRequest, lines: string): Promise<Part> {
    const headers = readHeaders(lines);
    const disposition = headers.get('content-disposition') ?? '';
    if (/^form-data\s*(;|$)/i.test(disposition)) return new Part(headers, await readNames(request, disposition));
    throw invalid(`A part of the form has no "Content-Disposition: form-data". ${HOW_TO_SEND}`);
  }

  // Only a part that is taken as a file must be exactly what it says.

  checkStart(): void {
    const headers = this.#headers;
    checkCoding('Content-Transfer-Encoding', headers.get('content-transfer-encoding'), ['7bit', '8bit', 'binary']);
    checkCoding('Content-Encoding', headers.get('content-encoding'), ['identity']);
    this.#digests = DigestCheck.of((name) => headers.get(name));
  }

  note(content: Uint8Array): void {
    this.#size += content.length;
    this.#digests?.update(content);
  }

  checkEnd(): void {
    const length = this.#headers.get('content-length')?.trim() ?? '';
    checkStatedSize('Content-Length', /^\d+$/.test(length) ? Number(length) : undefined, this.#size);
    checkStatedSize('Content-Range', sizeInRange(this.#headers.get('content-range')), this.#size);
    this.#digests?.check();
  }
}
