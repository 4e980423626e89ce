// Decides which decoder an input gets, or says why it gets none.

import { FORMATS, type Format } from '../../engine/formats/all.js';
import { corrupt, HuffdError, type SizeLimit } from '../errors.js';
import type { Coder, Piece } from './coder.js';
import { MAGIC } from './huff/layout.js';
import { describeLookalike } from './lookalikes.js';

const ALL_FORMATS: readonly Format[] = Object.values(FORMATS);
const MAX_HEAD_SIZE: number = Math.max(...ALL_FORMATS.map(({ headSize }) => headSize));

/** One flipped bit must not let a `.huff` file pass for `classic`, which has no checksum. */
function hasDamagedMagic(head: Uint8Array): boolean {
  const difference = MAGIC.reduce((bits, byte, index) => (bits << 8) | (byte ^ (head[index] ?? 0)), 0);
  return difference !== 0 && (difference & (difference - 1)) === 0;
}

function unknownFormat(message: string): HuffdError {
  return new HuffdError('unknown_format', message);
}

/** `head` is the whole input, or enough of it for every format's `recognises`. */
export function identify(head: Uint8Array, wanted: Format | undefined): Format {
  if (head.length === 0) throw unknownFormat('The input is empty. Even an empty file takes a few bytes compressed.');
  if (wanted?.recognises(head)) return wanted;
  if (hasDamagedMagic(head)) throw corrupt('The input starts like a .huff file, but one bit of its magic is wrong.');

  const found = ALL_FORMATS.find((format) => format.recognises(head));
  if (found && !wanted) return found;
  if (found)
    throw unknownFormat(`The input is in the ${found.name} format, not ${wanted?.name}. Leave the format out.`);

  const lookalike = describeLookalike(head);
  if (lookalike) throw unknownFormat(`The input looks like ${lookalike}`);
  // With no magic to go by, this decoder is best placed to say what is wrong.
  if (wanted === FORMATS.classic) return wanted;
  const start = Buffer.from(head.subarray(0, 4)).toString('hex');
  throw unknownFormat(
    `The input is not in the ${wanted?.name ?? 'huff, gzip or classic'} format: it starts with the bytes ${start}. ` +
      'Check that it is the compressed file, from its first byte.',
  );
}

/** Holds the start of a stream back until its format is known, then hands everything to that decoder. */
export class DetectingDecoder implements Coder {
  format: Format | undefined;
  readonly #wanted: Format | undefined;
  readonly #limit: SizeLimit;
  #head: Uint8Array = new Uint8Array(0);
  #decoder: Coder | undefined;

  constructor(wanted: Format | undefined, limit: SizeLimit) {
    this.#wanted = wanted;
    this.#limit = limit;
  }

  feed(chunk: Uint8Array, isLast: boolean): Iterable<Piece> | AsyncIterable<Piece> {
    if (this.#decoder) return this.#decoder.feed(chunk, isLast);

    const head = this.#head.length === 0 ? chunk : Buffer.concat([this.#head, chunk]);
    const isDecided =
      isLast ||
      head.length >= MAX_HEAD_SIZE ||
      ALL_FORMATS.some((format) => head.length >= format.headSize && format.recognises(head));
    if (!isDecided) {
      this.#head = Uint8Array.from(head);
      return [];
    }
    this.format = identify(head, this.#wanted);
    this.#decoder = this.format.decoder(this.#limit);
    return this.#decoder.feed(head, isLast);
  }

  close(): void {
    this.#decoder?.close?.();
  }
}
