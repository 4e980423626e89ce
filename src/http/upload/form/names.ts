// The names in a part's `Content-Disposition`, which clients write in many ways that @fastify/multipart knows.
//
// That parser passes over what it cannot read without a word. So it never sees a request's body: it is given a form
// of one part, with this header and no content, and must report that part.

import { Readable } from 'node:stream';
import contentDisposition from 'content-disposition';
import type { FastifyRequest } from 'fastify';
import { invalid, messageOf } from '../../../codec/errors.js';

export interface Names {
  field: string | undefined;
  filename: string | undefined;
}

const NO_LIMIT: number = Number.POSITIVE_INFINITY;
/** A host app may have given the parser limits of its own. */
const PARSER_OPTIONS = {
  isPartAFile: (): boolean => true,
  preservePath: true,
  limits: { parts: NO_LIMIT, files: NO_LIMIT, fileSize: NO_LIMIT, headerPairs: NO_LIMIT, headerSize: NO_LIMIT },
} as const;

/** Printable ASCII with no quote and no backslash. */
const PLAIN_NAMES: RegExp = /^form-data; name="([ !#-[\]-~]+)"(?:; filename="([ !#-[\]-~]+)")?$/;
const QUOTED_VALUES: RegExp = /=\s*"(?:[^"\\]|\\.)*"/gs;

/** The parser reads `request.raw`, so it is shown a request whose body is that form. */
function standInFor(request: FastifyRequest, disposition: string): FastifyRequest {
  const raw = Object.assign(new Readable(), { headers: { 'content-type': 'multipart/form-data; boundary=b' } });
  raw.push(`--b\r\nContent-Disposition: ${disposition}\r\n\r\n\r\n--b--`, 'latin1');
  raw.push(null);
  return Object.create(request, { raw: { value: raw }, isMultipart: { value: () => true } });
}

function extendedFilename(unquoted: string): string | undefined {
  const parameter = /;\s*filename\*=[^\s;]+/i.exec(unquoted)?.[0];
  try {
    return parameter && contentDisposition.parse(`form-data${parameter}`).parameters.filename;
  } catch {
    return undefined;
  }
}

/** An encoded word of RFC 2047, in which .NET and PowerShell send a name that is not ASCII. */
const ENCODED_WORD: RegExp = /=\?utf-8\?b\?([\da-z+/]*={0,2})\?=\s*/gi;

/** Browsers and curl escape three characters in a filename. */
function unescaped(filename: string | undefined): string | undefined {
  if (filename?.replace(ENCODED_WORD, '') !== '') return filename?.replace(/%(22|0D|0A)/g, decodeURIComponent);
  return String(
    Buffer.concat([...filename.matchAll(ENCODED_WORD)].map(([, word = '']) => Buffer.from(word, 'base64'))),
  );
}

export async function parseNames(request: FastifyRequest, disposition: string): Promise<Names> {
  const unquoted = disposition.replace(QUOTED_VALUES, '');
  if (/=\s*"/.test(unquoted)) {
    throw invalid("A part's name has no closing quote on its line. Leave line breaks and a last backslash out of it.");
  }
  try {
    const part = await standInFor(request, disposition).file(PARSER_OPTIONS);
    if (!part) throw new Error('its Content-Disposition is not understood');
    // `filename*` comes first, wherever it stands.
    return { field: part.fieldname, filename: extendedFilename(unquoted) ?? unescaped(part.filename) };
  } catch (error) {
    throw invalid(`A part of the form cannot be read (${messageOf(error)}). Check its name and its filename.`);
  }
}

/** Starting the parser takes as long as compressing 128 KiB, so it is spared the names that need no decoding. */
export function readNames(request: FastifyRequest, disposition: string): Promise<Names> | Names {
  const [, field, filename] = PLAIN_NAMES.exec(disposition) ?? [];
  return field && !(field in {}) ? { field, filename: unescaped(filename) } : parseNames(request, disposition);
}
