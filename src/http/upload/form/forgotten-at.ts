// `curl -F file=notes.txt` sends the name of a file in place of its bytes, and so does PHP code written for old curl.

import { invalid } from '../../../codec/errors.js';
import type { Part } from './part.js';

const MAX_PATH_SIZE: number = 4096;
const PATH_CHARACTERS: RegExp = /^@?([a-z]:)?[\p{L}\p{M}\p{N} _.+~()[\]/\\-]+$/iu;
/** A bare word could as well be the text to compress, so there must be one of these too. */
const SIGNS_OF_A_PATH: readonly RegExp[] = [
  /^@/,
  /^([a-z]:|~|\.\.?)?[/\\]\S/i,
  /(^|\S)\.\d?[a-z][a-z\d]{0,11}(\.\d+)?$/i,
  /^[a-z_][\w.-]*([/\\][\w.-]+)+$/i,
];

/** Refuses a lone part that can hardly be meant as the file. */
export function checkNotAPath({ field, filename, type }: Part, content: Buffer): void {
  if (field !== 'file' || filename !== undefined || type !== undefined) return;
  const text = content.length <= MAX_PATH_SIZE ? content.toString() : '';
  if (!PATH_CHARACTERS.test(text) || !SIGNS_OF_A_PATH.some((sign) => sign.test(text))) return;
  throw invalid(
    `The field "file" holds the name ${JSON.stringify(text)}, and not a file's bytes. With curl, put @ before the ` +
      'name: -F file=@NAME. In PHP, use CURLFile. To send this very text, give the part a filename.',
  );
}
