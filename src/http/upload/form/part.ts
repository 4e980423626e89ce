// The headers of one part of a form.

import contentDisposition from 'content-disposition';
import { invalid } from '../../../codec/errors.js';
import { checkCoding, checkStatedSize, sizeInRange } from '../headers.js';

/** By lower-case name. The values of a header that comes twice are joined. */
export type PartHeaders = Map<string, string>;

export const HOW_TO_SEND: string = 'Send exactly one file, as with curl -F file=@notes.txt.';

/** `text` is all of the lines, each behind its line end, and then a blank one. */
export function readPartHeaders(text: string): PartHeaders {
  const headers: PartHeaders = new Map();
  const unfolded = text.replace(/\r\n(?=[ \t])/g, '');
  for (const line of unfolded.split('\r\n').filter(Boolean)) {
    const [, field, value] = /^([!-9;-~]+):([^\r\n]*)$/.exec(line) ?? [];
    if (!field || value === undefined) throw invalid(`A part of the form has a broken header line. ${HOW_TO_SEND}`);
    const name = field.toLowerCase();
    if (name === 'content-disposition' && headers.has(name)) {
      throw invalid(`A part of the form has more than one Content-Disposition. ${HOW_TO_SEND}`);
    }
    headers.set(name, headers.has(name) ? `${headers.get(name)}, ${value.trim()}` : value.trim());
  }
  if (/^form-data\s*(;|$)/i.test(headers.get('content-disposition') ?? '')) return headers;
  throw invalid(`A part of the form has no "Content-Disposition: form-data". ${HOW_TO_SEND}`);
}

function extendedFilename(disposition: string): string | undefined {
  const parameter = /;\s*filename\*=[^\s;]+/i.exec(disposition.replace(/"(?:[^"\\]|\\.)*"/g, '""'))?.[0];
  try {
    return parameter && contentDisposition.parse(`form-data${parameter}`).parameters.filename;
  } catch {
    return undefined;
  }
}

/** `filename*` comes first, wherever it stands. In a plain name, browsers and curl escape three characters. */
export function filenameOf(headers: PartHeaders, parsed: string | undefined): string | undefined {
  return (
    extendedFilename(headers.get('content-disposition') ?? '') ?? parsed?.replace(/%(22|0D|0A)/g, decodeURIComponent)
  );
}

export function checkPartCodings(headers: PartHeaders): void {
  checkCoding('Content-Transfer-Encoding', headers.get('content-transfer-encoding'), ['7bit', '8bit', 'binary']);
  checkCoding('Content-Encoding', headers.get('content-encoding'), ['identity']);
}

export function checkPartSize(headers: PartHeaders, size: number): void {
  const length = headers.get('content-length') ?? '';
  checkStatedSize('Content-Length', /^\d+$/.test(length) ? Number(length) : undefined, size);
  checkStatedSize('Content-Range', sizeInRange(headers.get('content-range')), size);
}
