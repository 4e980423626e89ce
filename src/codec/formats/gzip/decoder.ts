// Reading gzip is left to `node:zlib`. This gives its failures our error codes, and closes two gaps. It stops
// silently at a zero byte after a member, whatever comes next. And it judges a header only by two bytes, so
// one stray byte looks like a cut to it, until a zero is put behind that byte.

import { constants } from 'node:buffer';
import { createGunzip, type Gunzip, gunzipSync } from 'node:zlib';
import { littleEndianAt } from '../../../codec/bytes/little-endian.js';
import { corrupt, messageOf, type SizeLimit, systemCode, tooLarge, truncated } from '../../../codec/errors.js';
import type { Coder } from '../../../codec/formats/coder.js';
import { KIB, MIB } from '../../../codec/units.js';
import { GZIP_MAGIC } from './encoder.js';

const OUTPUT_CHUNK_SIZE: number = 128 * KIB;
const SIZE_FIELD: number = 4;
/** A stated size is believed up to this many times the input's. */
const MAX_LIKELY_RATIO: number = 32;
const MAX_LIKELY_SIZE: number = 256 * MIB;
const ZERO: Uint8Array = Uint8Array.of(0);

function otherBytesFollow(): Error {
  return corrupt('The gzip data ends, but other bytes follow it.');
}

function translate(error: unknown): unknown {
  return systemCode(error) === 'Z_DATA_ERROR' ? corrupt(`The gzip data is damaged (${messageOf(error)}).`) : error;
}

/** For input that does not end with a member, given what zlib made of a zero behind its last byte. */
function explainEnd(lastByte: number | undefined, objection: unknown): Error {
  const isStray = lastByte !== GZIP_MAGIC[0] && messageOf(objection).includes('incorrect header check');
  return isStray ? otherBytesFollow() : truncated('The gzip data stops before its end.');
}

/** Zeros may follow the last member, as `gzip` allows for tapes. Anything else would be lost. */
function checkPadding(bytes: Uint8Array): void {
  if (bytes.some((byte) => byte !== 0)) throw otherBytesFollow();
}

/** The size that the last member states. Most results then come in one piece, which need not be joined. */
function likelySize(bytes: Uint8Array): number {
  const stated = littleEndianAt(bytes, bytes.length - SIZE_FIELD, SIZE_FIELD);
  return Math.min(Math.max(stated, bytes.length), MAX_LIKELY_RATIO * bytes.length, MAX_LIKELY_SIZE);
}

function tryGunzip(bytes: Uint8Array, limit: SizeLimit): { buffer?: Buffer; engine?: Gunzip; error?: unknown } {
  try {
    return gunzipSync(bytes, {
      info: true,
      chunkSize: likelySize(bytes) + KIB,
      maxOutputLength: Math.min(limit.bytes + 1, constants.MAX_LENGTH),
    }) as object;
  } catch (error) {
    return { error };
  }
}

export function gunzipWhole(bytes: Uint8Array, limit: SizeLimit): Uint8Array {
  const { buffer, engine, error } = tryGunzip(bytes, limit);
  if (buffer && engine) {
    checkPadding(bytes.subarray(engine.bytesWritten));
    return buffer;
  }
  if (systemCode(error) === 'ERR_BUFFER_TOO_LARGE') throw tooLarge(limit);
  if (systemCode(error) !== 'Z_BUF_ERROR') throw translate(error);
  throw explainEnd(bytes.at(-1), tryGunzip(Buffer.concat([bytes, ZERO]), limit).error);
}

export class GzipDecoder implements Coder {
  readonly #gunzip: Gunzip = createGunzip({ chunkSize: OUTPUT_CHUNK_SIZE });
  #bytesFed: number = 0;
  #lastByte: number | undefined;
  #wake: () => void = () => {};

  constructor() {
    for (const event of ['readable', 'error', 'close']) this.#gunzip.on(event, () => this.#wake());
  }

  async *feed(chunk: Uint8Array, isLast: boolean): AsyncGenerator<Uint8Array> {
    const start = this.#bytesFed;
    this.#bytesFed += chunk.length;
    this.#lastByte = chunk.at(-1) ?? this.#lastByte;

    if (chunk.length > 0 && this.#gunzip.bytesWritten === start) yield* this.#inflate(chunk);
    if (this.#gunzip.errored) throw translate(this.#gunzip.errored);
    checkPadding(chunk.subarray(Math.max(0, this.#gunzip.bytesWritten - start)));
    if (isLast && this.#gunzip.bytesWritten === this.#bytesFed) await this.#checkEnd();
  }

  close(): void {
    this.#gunzip.destroy();
  }

  /** zlib leaves a zero untouched only behind a whole member. */
  async #checkEnd(): Promise<void> {
    for await (const _ of this.#inflate(ZERO));
    const { bytesWritten, errored } = this.#gunzip;
    if (errored || bytesWritten > this.#bytesFed) throw explainEnd(this.#lastByte, errored);
  }

  /** Ends when zlib has taken what it will of the chunk, or has failed. */
  async *#inflate(chunk: Uint8Array): AsyncGenerator<Uint8Array> {
    let isTaken = false;
    this.#gunzip.write(chunk, () => {
      isTaken = true;
      this.#wake();
    });
    while (!this.#gunzip.errored) {
      const bytes: Buffer | null = this.#gunzip.read();
      if (bytes) yield bytes;
      else if (isTaken || this.#gunzip.closed) return;
      else await new Promise<void>((resolve) => (this.#wake = resolve));
    }
  }
}
