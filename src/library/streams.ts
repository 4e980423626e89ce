import { Transform, type TransformCallback } from 'node:stream';
import { copyOf } from '../codec/bytes/copy-bytes.js';
import { type Options, type Plan, planFrom } from '../codec/options.js';
import type { Sizes } from '../codec/sizes.js';
import type { FormatName } from '../engine/formats/all.js';
import { sharedResources } from '../engine/resources.js';
import { Transcoder } from '../engine/transcoder.js';

/** A `Transform` that knows its sizes so far. They are final once it has ended. */
export class CodecStream extends Transform implements Sizes {
  readonly #transcoder: Transcoder;
  /** Lets the codec go on, after the reader has fallen behind. */
  #resume: (() => void) | undefined;

  constructor(plan: Plan) {
    super();
    this.#transcoder = new Transcoder(plan, sharedResources(), (bytes) => this.#deliver(bytes), {
      onFailure: (error) => this.destroy(error),
    });
  }

  get originalSize(): number {
    return this.#transcoder.sizes.originalSize;
  }

  get compressedSize(): number {
    return this.#transcoder.sizes.compressedSize;
  }

  /** Unknown until a decompressor has seen the start of its input. */
  get format(): FormatName | undefined {
    return this.#transcoder.format?.name;
  }

  override _transform(chunk: Buffer, _encoding: BufferEncoding, done: TransformCallback): void {
    this.#transcoder.write(chunk).then(() => done(), done);
  }

  override _flush(done: TransformCallback): void {
    this.#transcoder.end().then(() => done(), done);
  }

  override _read(size: number): void {
    this.#resume?.();
    super._read(size);
  }

  override _destroy(error: Error | null, done: (error: Error | null) => void): void {
    if (!this.writableFinished) this.#transcoder.abort(error ?? new Error('The stream was destroyed.'));
    this.#resume?.();
    done(error);
  }

  #deliver(bytes: Uint8Array): Promise<void> {
    return new Promise((resolve) => {
      this.#resume = resolve;
      if (this.push(copyOf(bytes))) resolve();
    });
  }
}

export function createCompressStream(options?: Options): CodecStream {
  return new CodecStream(planFrom('compress', options));
}

export function createDecompressStream(options?: Options): CodecStream {
  return new CodecStream(planFrom('decompress', options));
}
