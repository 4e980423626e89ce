// The guard in front of the form's parser. It finds the parts by RFC 2046, refuses what the parser would pass over, and
// accounts for every byte that is no part's content.

import { type HuffdError, invalid } from '../../../codec/errors.js';
import { formatSize, KIB } from '../../../codec/units.js';

const MAX_PARTS: number = 64;
/** Boundaries, part headers, preamble and epilogue together. */
const MAX_FRAMING_SIZE: number = 16 * KIB;
/** Both limits grow with the files that an archive may have, though no one part's headers do. */
const FRAMING_OF_A_FILE: number = KIB;

const LINE_END: string = '\r\n';
const BLANK_LINE: string = LINE_END + LINE_END;
/** What may follow a boundary, as far as it has come: two dashes, or padding and a line end. */
const AFTER_BOUNDARY: RegExp = /^(--|-$|[ \t]*(\r\n|\r?$))/;
/** An epilogue stands on lines of its own. */
const CLOSING: RegExp = /^--[ \t]*([\r\n]|$)/;

/** The header lines that start a part, each behind its line end, or some of that part's content. */
export type FormToken = string | Buffer;

function unreadable(cause: string): HuffdError {
  return invalid(`The multipart body cannot be read (${cause}). Check that its boundary matches the Content-Type.`);
}

function checkSize(size: number, limit: number): void {
  if (size <= limit + LINE_END.length) return;
  const way = 'Check that the boundary matches the Content-Type.';
  throw invalid(`The form's part headers and boundaries exceed ${formatSize(limit)}. ${way}`);
}

/** `maxFiles` is 0 unless the form is for an archive. */
export function maxFramingSize(maxFiles: number): number {
  return MAX_FRAMING_SIZE + maxFiles * FRAMING_OF_A_FILE;
}

export class Framing {
  readonly boundary: string;
  parts: number = 0;
  /** Of all that is no part's content. */
  size: number = 0;
  readonly #delimiter: Buffer;
  /** The gap is the blank line behind a part's headers. */
  #state: 'preamble' | 'head' | 'gap' | 'content' = 'preamble';
  /** What cannot be judged yet. The first boundary may come without its line end, so that is supplied. */
  #held: Buffer = Buffer.from(LINE_END);
  #preamble: string = '';

  constructor(contentType: string) {
    const [, quoted, bare] = /;\s*boundary\s*=\s*(?:"([^"\\]+)"|([^\s;"\\]+))\s*(?:;|$)/i.exec(contentType) ?? [];
    this.boundary = quoted ?? bare ?? '';
    if (!this.boundary) throw unreadable('Boundary not found');
    this.#delimiter = Buffer.from(`${LINE_END}--${this.boundary}`, 'latin1');
  }

  /** `maxFiles` is as in `maxFramingSize`. A form's own fields may ask for an archive, so it is known only late. */
  checkLimits(maxFiles: number): void {
    if (this.parts > MAX_PARTS + maxFiles)
      throw invalid(`The form has more than ${MAX_PARTS + maxFiles} parts. Send fewer.`);
    checkSize(this.size + (this.#state === 'head' ? this.#held.length : 0), maxFramingSize(maxFiles));
  }

  /** Keeps no reference to the chunk once all of its tokens have been taken. */
  *cut(chunk: Buffer): Generator<FormToken> {
    // What is held can mostly be judged with the next few bytes, so that the rest need not be copied to it.
    for (const bytes of this.#held.length > 0 ? [chunk.subarray(0, KIB), chunk.subarray(KIB)] : [chunk]) {
      this.#held = this.#held.length > 0 ? Buffer.concat([this.#held, bytes]) : bytes;
      for (let token = this.#takeToken(); token !== undefined; token = this.#takeToken()) {
        if (typeof token === 'string' || token.length > 0) yield token;
      }
    }
    this.#held = Buffer.from(this.#held);
  }

  /** Refuses a form that did not end with a closing boundary, or that has what could be a part behind it. */
  checkEnd(): void {
    const rest = this.#held.toString('latin1');
    if (this.#state === 'preamble' && this.size === 0) return;
    if (this.#state !== 'head' || !rest.startsWith('--')) throw unreadable('unexpected end of the form');
    if (!CLOSING.test(rest) || rest.includes(`--${this.boundary}`))
      throw unreadable('it goes on after its closing boundary');
  }

  /** Nothing, if that takes more bytes. */
  #takeToken(): FormToken | undefined {
    if (this.#state === 'head') return this.#takeHead();
    return this.#state === 'gap' && !this.#passGap() ? undefined : this.#takeUpToBoundary();
  }

  #take(size: number): Buffer {
    const bytes = this.#held.subarray(0, size);
    this.#held = this.#held.subarray(size);
    return bytes;
  }

  /** A part may end at its headers, and the blank line is then the start of the next delimiter. */
  #passGap(): boolean {
    if (this.#held.length < this.#delimiter.length) return false;
    if (this.#delimiter.compare(this.#held, 0, this.#delimiter.length) !== 0) this.#skip(LINE_END.length);
    this.#state = 'content';
    return true;
  }

  #takeUpToBoundary(): Buffer | undefined {
    const found = this.#held.indexOf(this.#delimiter);
    const size = found < 0 ? this.#sizeBeforeCutDelimiter() : found;
    if (found < 0 && size === 0) return undefined;

    const isPreamble = this.#state === 'preamble';
    if (isPreamble) {
      this.#preamble += this.#held.toString('latin1', 0, size);
      if (found >= 0 && this.#preamble.includes(`--${this.boundary}`))
        throw unreadable('its first boundary starts no line');
      this.#skip(size);
    }
    const bytes = this.#take(isPreamble ? 0 : size);
    if (found >= 0) {
      this.#skip(this.#delimiter.length);
      this.#state = 'head';
    }
    return bytes;
  }

  /** What the chunk's end leaves of a delimiter starts with its only carriage return. */
  #sizeBeforeCutDelimiter(): number {
    const held = this.#held;
    const start = Math.max(0, held.length - this.#delimiter.length);
    const tail = held.subarray(start + Math.max(0, held.subarray(start).lastIndexOf('\r')));
    return held.length - (tail.equals(this.#delimiter.subarray(0, tail.length)) ? tail.length : 0);
  }

  /** A closing boundary never completes a head, so its epilogue stays held to the end. */
  #takeHead(): string | undefined {
    const end = this.#held.subarray(0, MAX_FRAMING_SIZE).indexOf(BLANK_LINE);
    const text = this.#held.toString('latin1', 0, end < 0 ? MAX_FRAMING_SIZE : end + LINE_END.length);
    if (!AFTER_BOUNDARY.test(text)) throw unreadable('a boundary has other text on its line');
    if (end < 0 || text.startsWith('-')) {
      checkSize(this.#held.length, MAX_FRAMING_SIZE);
      return undefined;
    }
    if (text.includes(`${LINE_END}--${this.boundary}`)) throw unreadable("a part's headers have no end");
    this.parts++;
    this.#skip(text.length);
    this.#state = 'gap';
    return text.slice(text.indexOf(LINE_END), end);
  }

  #skip(size: number): void {
    this.size += this.#take(size).length;
  }
}
