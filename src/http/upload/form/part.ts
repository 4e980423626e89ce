// One part of a form, and what its headers say about its content.

import contentDisposition from 'content-disposition';
import { invalid } from '../../../codec/errors.js';
import { DigestCheck } from '../../transfer/digests.js';
import { checkCoding, checkStatedSize, sizeInRange } from '../headers.js';

/** By lower-case name. The values of a header that comes twice are joined. */
type PartHeaders = Map<string, string>;

export const HOW_TO_SEND: string = 'Send exactly one file, as with curl -F file=@notes.txt.';

function readHeaders(lines: string): PartHeaders {
  const headers: PartHeaders = new Map();
  const unfolded = lines.replace(/\r\n(?=[ \t])/g, '');
  for (const line of unfolded.split('\r\n').filter(Boolean)) {
    const [, field, value] = /^([!-9;-~]+):[ \t]*(?![ \t])([^\r\n]*)$/.exec(line) ?? [];
    if (!field || value === undefined) throw invalid(`A part of the form has a broken header line. ${HOW_TO_SEND}`);
    const name = field.toLowerCase();
    if (name === 'content-disposition' && headers.has(name)) {
      throw invalid(`A part of the form has more than one Content-Disposition. ${HOW_TO_SEND}`);
    }
    headers.set(name, headers.has(name) ? `${headers.get(name)}, ${value}` : value);
  }
  return headers;
}

const QUOTED_VALUES: RegExp = /=\s*"(?:[^"\\]|\\.)*"/gs;
/** An encoded word of RFC 2047, in which .NET and PowerShell send a name that is not ASCII. */
const ENCODED_WORD: RegExp = /=\?utf-8\?b\?([\da-z+/]*={0,2})\?=\s*/gi;

/** `filename*` comes first, wherever it stands. The parser would take whichever is last. */
function extendedFilename(disposition: string): string | undefined {
  const parameter = /;\s*filename\*=[^\s;]+/i.exec(disposition.replace(QUOTED_VALUES, ''))?.[0];
  try {
    return parameter && contentDisposition.parse(`form-data${parameter}`).parameters.filename;
  } catch {
    return undefined;
  }
}

/** Browsers and curl escape three characters in a filename. */
function decodeFilename(filename: string): string {
  if (filename.replace(ENCODED_WORD, '') !== '') return filename.replace(/%(22|0D|0A)/g, decodeURIComponent);
  const words = [...filename.matchAll(ENCODED_WORD)].map(([, word = '']) => Buffer.from(word, 'base64'));
  return String(Buffer.concat(words));
}

export class Part {
  readonly disposition: string;
  readonly type: string | undefined;
  /** The parser gives these. */
  field: string | undefined;
  filename: string | undefined;
  /** Its content's bytes as the guard has counted them, and as the parser has given them. */
  countedSize: number = 0;
  size: number = 0;
  readonly #headers: PartHeaders;
  #digests: DigestCheck | undefined;

  constructor(headerLines: string) {
    this.#headers = readHeaders(headerLines);
    this.disposition = this.#headers.get('content-disposition') ?? '';
    this.type = this.#headers.get('content-type');
    if (!/^form-data\s*(;|$)/i.test(this.disposition)) {
      throw invalid(`A part of the form has no "Content-Disposition: form-data". ${HOW_TO_SEND}`);
    }
    if (/=\s*"/.test(this.disposition.replace(QUOTED_VALUES, ''))) {
      throw invalid(
        "A part's name has no closing quote on its line. Leave line breaks and a last backslash out of it.",
      );
    }
  }

  named(field: string | undefined, filename: string | undefined): this {
    this.field = field;
    this.filename = extendedFilename(this.disposition) ?? (filename && decodeFilename(filename));
    return this;
  }

  // Only a part that is taken as a file must be exactly what it says.

  checkStart(): void {
    const headers = this.#headers;
    checkCoding('Content-Transfer-Encoding', headers.get('content-transfer-encoding'), ['7bit', '8bit', 'binary']);
    checkCoding('Content-Encoding', headers.get('content-encoding'), ['identity']);
    this.#digests = DigestCheck.of((name) => headers.get(name));
  }

  digest(content: Uint8Array): void {
    this.#digests?.update(content);
  }

  checkEnd(): void {
    const length = this.#headers.get('content-length')?.trim() ?? '';
    checkStatedSize('Content-Length', /^\d+$/.test(length) ? Number(length) : undefined, this.size);
    checkStatedSize('Content-Range', sizeInRange(this.#headers.get('content-range')), this.size);
    this.#digests?.check();
  }
}
