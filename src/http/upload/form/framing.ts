// Accounts for every byte of a form that is no part's content.
//
// The multipart parser passes over what it cannot read without a word: a whole part, the rest of a part's
// headers, anything after a closing boundary. So it gets only what has been checked here, and it must
// then report as many parts as were found.

import { type HuffdError, invalid } from '../../../codec/errors.js';
import { formatSize, KIB } from '../../../codec/units.js';
import { type PartHeaders, readPartHeaders } from './part.js';

const MAX_PARTS: number = 64;
/** Boundaries, part headers, preamble and epilogue together. */
export const MAX_FRAMING_SIZE: number = 16 * KIB;

const LINE_END: string = '\r\n';
/** What may follow a boundary: padding, which RFC 2046 allows, and a part's headers up to their blank line. */
const PART_HEAD: RegExp = /^[ \t]*(\r\n(?:.*?\r\n)??\r\n)/s;
/** Or else two dashes, and an epilogue on lines of its own. */
const CLOSING: RegExp = /^--[ \t]*([\r\n]|$)/;

function unreadable(cause: string): HuffdError {
  return invalid(`The multipart body cannot be read (${cause}). Check that its boundary matches the Content-Type.`);
}

export function boundaryIn(contentType: string): string {
  const [, quoted, bare] = /;\s*boundary\s*=\s*(?:"([^"\\]+)"|([^\s;"\\]+))\s*(?:;|$)/i.exec(contentType) ?? [];
  const boundary = quoted ?? bare;
  if (!boundary) throw unreadable('Boundary not found');
  return boundary;
}

export class Framing {
  /** The headers of each part so far. */
  readonly parts: PartHeaders[] = [];
  readonly #boundary: string;
  readonly #delimiter: Buffer;
  #place: 'preamble' | 'head' | 'content' = 'preamble';
  /** What cannot be judged yet. The first boundary may come without its line end, so that is supplied. */
  #held: Buffer = Buffer.from(LINE_END);
  #size: number = 0;

  constructor(boundary: string) {
    this.#boundary = `--${boundary}`;
    this.#delimiter = Buffer.from(LINE_END + this.#boundary, 'latin1');
  }

  /** What the parser may have: the chunk's contents, between boundaries and headers that are in order. */
  *pass(chunk: Buffer): Generator<Buffer> {
    this.#held = this.#held.length > 0 ? Buffer.concat([this.#held, chunk]) : chunk;
    for (;;) {
      const bytes = this.#place === 'head' ? this.#takeHead() : this.#takeUpToBoundary();
      if (!bytes) return;
      if (bytes.length > 0) yield bytes;
    }
  }

  /** The closing boundary, if the form ended with one and with nothing that could be a part behind it. */
  finish(): Buffer | undefined {
    const rest = this.#held.toString('latin1');
    if (this.#place === 'preamble' && this.#size === 0) return undefined;
    if (this.#place !== 'head' || !rest.startsWith('--')) throw unreadable('unexpected end of the form');
    if (!CLOSING.test(rest) || rest.includes(this.#boundary)) throw unreadable('it goes on after its closing boundary');
    return Buffer.concat([this.#delimiter, Buffer.from('--')]);
  }

  #take(size: number): Buffer {
    const bytes = this.#held.subarray(0, size);
    this.#held = this.#held.subarray(size);
    return bytes;
  }

  #takeUpToBoundary(): Buffer | undefined {
    const found = this.#held.indexOf(this.#delimiter);
    // A boundary that the chunk's end cuts would start with a carriage return.
    const cut = found < 0 ? this.#held.indexOf('\r', Math.max(0, this.#held.length - this.#delimiter.length)) : found;
    if (found < 0 && (cut === 0 || this.#held.length === 0)) return undefined;

    const isPreamble = this.#place === 'preamble';
    const bytes = this.#take(cut < 0 ? this.#held.length : cut);
    if (isPreamble) this.#count(bytes.length);
    if (found >= 0) {
      this.#count(this.#take(this.#delimiter.length).length);
      this.#place = 'head';
    }
    return isPreamble ? Buffer.alloc(0) : bytes;
  }

  /** A closing boundary never completes a head, so its epilogue stays held until `finish`. */
  #takeHead(): Buffer | undefined {
    const text = this.#held.toString('latin1', 0, MAX_FRAMING_SIZE);
    const [head, lines] = PART_HEAD.exec(text) ?? [];
    if (!head || !lines) {
      if (!/^(--|-$|[ \t]*(\r\n|\r?$))/.test(text)) throw unreadable('a boundary has other text on its line');
      this.#checkSize(this.#size + this.#held.length);
      return undefined;
    }
    this.#count(this.#take(head.length).length);
    if (lines.includes(LINE_END + this.#boundary)) throw unreadable("a part's headers have no end");
    if (this.parts.push(readPartHeaders(lines)) > MAX_PARTS) {
      throw invalid(`The form has more than ${MAX_PARTS} parts. Send fewer.`);
    }
    this.#place = 'content';
    return Buffer.concat([this.#delimiter, Buffer.from(lines, 'latin1')]);
  }

  #count(size: number): void {
    this.#size += size;
    this.#checkSize(this.#size);
  }

  #checkSize(size: number): void {
    if (size <= MAX_FRAMING_SIZE + LINE_END.length) return;
    throw invalid(
      `The form's part headers and boundaries exceed ${formatSize(MAX_FRAMING_SIZE)}. ` +
        'Check that the boundary matches the Content-Type.',
    );
  }
}
