// Drives a decoder of `node:zlib`. Those ignore whatever follows their stream, so every byte that goes in is held
// against the count of those that they took.

import { constants } from 'node:buffer';
import type { Transform } from 'node:stream';
import type { Zlib } from 'node:zlib';
import { corrupt, type HuffdError, messageOf, type SizeLimit, systemCode, tooLarge, truncated } from '../../errors.js';
import { KIB } from '../../units.js';
import type { Coder } from '../coder.js';
import type { ZstdFrames } from './zstd-frames.js';

/** Each chunk of output costs a trip to the thread pool. */
const CHUNK_SIZE: number = 256 * KIB;

export interface NativeCodec {
  /** Its name in messages. */
  title: string;
  createStream(options: { chunkSize: number }): Transform & Zlib;
  decodeSync(bytes: Uint8Array, options: { info: true; maxOutputLength: number }): unknown;
}

export class NativeDecoder implements Coder {
  readonly #codec: NativeCodec;
  readonly #limit: SizeLimit;
  readonly #frames: ZstdFrames | undefined;
  #stream: (Transform & Zlib) | undefined;
  #inputSize: number = 0;
  #wake: () => void = () => {};

  constructor(codec: NativeCodec, limit: SizeLimit, frames?: ZstdFrames) {
    this.#codec = codec;
    this.#limit = limit;
    this.#frames = frames;
  }

  async *feed(chunk: Uint8Array, isLast: boolean): AsyncGenerator<Uint8Array> {
    this.#stream ??= this.#start();
    const stream = this.#stream;
    for (const part of this.#cut(chunk, isLast)) {
      let isTaken = false;
      stream.write(part, () => {
        isTaken = true;
        this.#wake();
      });
      yield* this.#readUntil(stream, () => isTaken);
      this.#inputSize += part.length;
      this.#checkAllTaken(stream, this.#inputSize);
    }
    if (isLast) yield* this.#readUntil(stream.end(), () => stream.readableEnded);
  }

  /** The same without waiting, for input that is all at hand. */
  *decodeWhole(bytes: Uint8Array): Generator<Uint8Array> {
    const maxOutputLength = Math.min(this.#limit.bytes + 1, constants.MAX_LENGTH);
    for (const part of [...this.#cut(bytes, true)]) {
      let result: { buffer: Uint8Array; engine: Zlib };
      try {
        result = this.#codec.decodeSync(part, { info: true, maxOutputLength }) as typeof result;
      } catch (error) {
        throw this.#explain(error);
      }
      this.#checkAllTaken(result.engine, part.length);
      yield result.buffer;
    }
  }

  close(): void {
    this.#stream?.destroy();
  }

  #start(): Transform & Zlib {
    const stream = this.#codec.createStream({ chunkSize: CHUNK_SIZE });
    for (const event of ['readable', 'end', 'error', 'close']) stream.on(event, () => this.#wake());
    return stream;
  }

  *#cut(chunk: Uint8Array, isLast: boolean): Generator<Uint8Array> {
    if (chunk.length > 0) yield* this.#frames?.cut(chunk) ?? [chunk];
    if (isLast && this.#frames?.isBetweenFrames === false) throw this.#cutShort();
  }

  async *#readUntil(stream: Transform, isDone: () => boolean): AsyncGenerator<Uint8Array> {
    for (;;) {
      if (stream.errored) throw this.#explain(stream.errored);
      const output: Uint8Array | null = stream.read();
      if (output) yield output;
      else if (isDone() || stream.destroyed) return;
      else await this.#nextEvent();
    }
  }

  #nextEvent(): Promise<void> {
    return new Promise((resolve) => {
      this.#wake = resolve;
    });
  }

  #checkAllTaken({ bytesWritten }: Zlib, size: number): void {
    if (bytesWritten !== size) throw corrupt(`The ${this.#codec.title} data ends, but other bytes follow it.`);
  }

  #cutShort(): HuffdError {
    return truncated(`The ${this.#codec.title} data stops before its end.`);
  }

  #explain(error: unknown): HuffdError {
    const code = systemCode(error);
    if (code === 'ERR_BUFFER_TOO_LARGE') return tooLarge(this.#limit);
    if (code === 'Z_BUF_ERROR') return this.#cutShort();
    return corrupt(`The ${this.#codec.title} data is damaged (${messageOf(error)}).`);
  }
}
