// Drives a decoder of `node:zlib`. Those ignore whatever follows their stream, so every byte that goes in is held
// against the count of those that they took.

import { constants } from 'node:buffer';
import type { Transform } from 'node:stream';
import type { Zlib } from 'node:zlib';
import { corrupt, HuffdError, messageOf, systemCode, tooLarge, truncated } from '../../errors.js';
import { KIB } from '../../units.js';
import type { Coder } from '../coder.js';
import type { DecoderOptions } from '../format.js';
import { NativeStream } from './stream.js';
import type { ZstdFrames } from './zstd-frames.js';

/** Each chunk of output costs a trip to the thread pool. */
const CHUNK_SIZE: number = 256 * KIB;

export interface NativeCodec {
  /** Its name in messages. */
  title: string;
  createStream(options: { chunkSize: number }): Transform & Zlib;
  decodeSync(bytes: Uint8Array, options: { info: true; maxOutputLength: number }): unknown;
  /** The window that a stream with this start asks for, if that can be large. */
  windowSizeOf?(head: Uint8Array): number;
  /** For zstd, whose frames each ask for a window. */
  frames?: ZstdFrames;
}

export class NativeDecoder implements Coder {
  readonly #codec: NativeCodec;
  readonly #options: DecoderOptions;
  #stream: NativeStream | undefined;
  /** The bytes that the stream has been given. */
  #written: number = 0;
  #isClosed: boolean = false;

  constructor(codec: NativeCodec, options: DecoderOptions) {
    this.#codec = codec;
    this.#options = options;
  }

  async *feed(chunk: Uint8Array, isLast: boolean): AsyncGenerator<Uint8Array> {
    const { frames } = this.#codec;
    try {
      for (const part of this.#cut(chunk, isLast)) {
        const stream = await this.#streamFor(part);
        for await (const output of stream.write(part)) {
          frames?.countContent(output.length);
          yield output;
        }
        this.#written += part.length;
        this.#checkAllTaken(stream.bytesWritten, this.#written);
      }
      // The frames tell whether zstd is cut. Another format's stream has to.
      if (isLast && !frames) yield* this.#stream?.end() ?? [];
    } catch (error) {
      throw this.#explain(error);
    }
    if (isLast) await this.#stream?.close();
  }

  /** The same without waiting, for input that is all at hand. */
  *decodeWhole(bytes: Uint8Array): Generator<Uint8Array> {
    const maxOutputLength = Math.min(this.#options.limit.bytes + 1, constants.MAX_LENGTH);
    for (const part of this.#cut(bytes, true)) {
      let result: { buffer: Uint8Array; engine: Zlib };
      try {
        result = this.#codec.decodeSync(part, { info: true, maxOutputLength }) as typeof result;
      } catch (error) {
        throw this.#explain(error);
      }
      this.#checkAllTaken(result.engine.bytesWritten, part.length);
      this.#codec.frames?.countContent(result.buffer.length);
      yield result.buffer;
    }
  }

  /** The window goes back to its budget only once it is free. */
  close(): void {
    this.#isClosed = true;
    Promise.resolve(this.#stream?.close()).then(() => this.#options.window?.release());
  }

  /** A frame that needs a larger window than those before it gets a new stream, so that none waits while it holds one. */
  async #streamFor(part: Uint8Array): Promise<NativeStream> {
    const { frames, windowSizeOf, createStream } = this.#codec;
    const { window } = this.#options;
    const size = frames?.windowSize ?? (this.#stream ? 0 : (windowSizeOf?.(part) ?? 0));
    if (window && size > window.size) {
      await this.#stream?.close();
      this.#stream = undefined;
      this.#written = 0;
      await window.reserve(size);
    }
    if (this.#isClosed) throw new Error('The decoder was closed.');
    this.#stream ??= new NativeStream(createStream({ chunkSize: CHUNK_SIZE }), frames !== undefined);
    return this.#stream;
  }

  *#cut(chunk: Uint8Array, isLast: boolean): Generator<Uint8Array> {
    const { frames } = this.#codec;
    if (chunk.length > 0) yield* frames?.cut(chunk) ?? [chunk];
    if (isLast && frames?.isBetweenFrames === false) throw this.#cutShort();
  }

  #checkAllTaken(taken: number, given: number): void {
    if (taken !== given) throw corrupt(`The ${this.#codec.title} data ends, but other bytes follow it.`);
  }

  #cutShort(): HuffdError {
    return truncated(`The ${this.#codec.title} data stops before its end.`);
  }

  #explain(error: unknown): HuffdError {
    if (error instanceof HuffdError) return error;
    const code = systemCode(error);
    if (code === 'ERR_BUFFER_TOO_LARGE') return tooLarge(this.#options.limit);
    if (code === 'Z_BUF_ERROR') return this.#cutShort();
    return corrupt(`The ${this.#codec.title} data is damaged (${messageOf(error)}).`);
  }
}
