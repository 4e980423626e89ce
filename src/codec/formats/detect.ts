// Decides which decoder an input gets, or says why it gets none.

import { joined, NO_BYTES } from '../bytes/memory.js';
import { corrupt, HuffdError } from '../errors.js';
import type { DecompressPlan } from '../options.js';
import type { Coder, OutputItems } from './coder.js';
import type { InputFormat, WindowLease } from './format.js';
import { MAGIC } from './huff/layout.js';
import { findLookalike, looksLikeText, SAMPLE_SIZE } from './lookalikes.js';
import { NONE } from './none.js';

type Expectation = Pick<DecompressPlan, 'format' | 'candidates' | 'fallback' | 'passesUnknown'>;

/** The longest magic, which is zstd's. */
const MAX_MAGIC_SIZE: number = 4;

/** How much of a file is enough to tell these formats apart. */
export function headSizeFor(formats: readonly InputFormat[]): number {
  return Math.max(SAMPLE_SIZE, ...formats.map(({ headSize }) => headSize));
}

/** One flipped bit must not let a `.huff` file pass for `classic`, which has no checksum. */
function hasDamagedMagic(head: Uint8Array): boolean {
  const difference = MAGIC.reduce((bits, byte, index) => (bits << 8) | (byte ^ (head[index] ?? 0)), 0);
  return difference !== 0 && (difference & (difference - 1)) === 0;
}

function unknownFormat(message: string): HuffdError {
  return new HuffdError('unknown_format', message);
}

function isSurely(format: InputFormat, head: Uint8Array): boolean {
  return head.length >= format.headSize && format.recognises(head);
}

/** `head` is the whole input, or enough of it for every format's `recognises`. */
export function identify(
  head: Uint8Array,
  { format: wanted, candidates, fallback, passesUnknown }: Expectation,
): InputFormat {
  if (fallback) return candidates.find((format) => isSurely(format, head)) ?? fallback;
  // Text can start with a zlib header.
  if (passesUnknown && looksLikeText(head)) return NONE;
  if (head.length === 0) throw unknownFormat('The input is empty. Even an empty file takes a few bytes compressed.');
  if (wanted?.recognises(head)) return wanted;
  if (hasDamagedMagic(head)) throw corrupt('The input starts like a .huff file, but one bit of its magic is wrong.');

  // The search must stop at the first match: to recognise `classic` takes as long as decoding tens of kilobytes.
  const found =
    candidates.find((format) => format.recognises(head) && !format.isTooShort?.(head)) ??
    candidates.find((format) => format.recognises(head));
  if (found && !wanted) return found;
  if (passesUnknown) return NONE;
  if (found) {
    throw unknownFormat(`The input is in the ${found.name} format, not ${wanted?.name}. Leave the format out.`);
  }

  const lookalike = findLookalike(head);
  if (lookalike) throw unknownFormat(`The input looks like ${lookalike.join('. ')}`);
  // With no magic to go by, this decoder is best placed to say what is wrong.
  if (wanted?.name === 'classic') return wanted;
  const start = Array.from(head.subarray(0, 4), (byte) => byte.toString(16).padStart(2, '0')).join('');
  const names = (wanted ? [wanted] : candidates).map(({ name }) => name).join(', ');
  throw unknownFormat(
    `The input is not in the ${names.replace(/, (?=\w+$)/, ' or ')} format: it starts with the bytes ${start}. ` +
      'Check that it is the compressed file, from its first byte. Brotli is read only if it is named.',
  );
}

/** Holds the start of a stream back until its format is known, then hands everything to that decoder. */
export class DetectingDecoder implements Coder {
  format: InputFormat | undefined;
  readonly #plan: DecompressPlan;
  readonly #window: WindowLease | undefined;
  #head: Uint8Array = NO_BYTES;
  #decoder: Coder | undefined;

  constructor(plan: DecompressPlan, window?: WindowLease) {
    this.#plan = plan;
    this.#window = window;
  }

  feed(chunk: Uint8Array, isLast: boolean): OutputItems {
    if (this.#decoder) return this.#decoder.feed(chunk, isLast);

    const head = this.#head.length === 0 ? chunk : joined(this.#head, chunk);
    if (!isLast && !this.#isEnough(head)) {
      this.#head = Uint8Array.from(head);
      return [];
    }
    this.format = identify(head, this.#plan);
    this.#decoder = this.format.decoder({ ...this.#plan, window: this.#window });
    return this.#decoder.feed(head, isLast);
  }

  close(): void {
    this.#decoder?.close?.();
  }

  #isEnough(head: Uint8Array): boolean {
    const { format: wanted, candidates, fallback } = this.#plan;
    if (head.length >= MAX_MAGIC_SIZE && (fallback || wanted?.recognises(head))) return true;
    return head.length >= headSizeFor(candidates) || candidates.some((format) => isSurely(format, head));
  }
}
