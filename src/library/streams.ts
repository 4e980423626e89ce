import { finished, Transform, type TransformCallback } from 'node:stream';
import { copyOf, NO_BYTES } from '../codec/bytes/memory.js';
import { invalid } from '../codec/errors.js';
import { planFrom } from '../codec/formats/all.js';
import type { FormatName } from '../codec/formats/format.js';
import type { FromOption, Options, Plan } from '../codec/options.js';
import type { Sizes } from '../codec/sizes.js';
import { Scope, sharedResources } from '../engine/scope.js';
import { Transcoder } from '../engine/transcoder.js';

type FlushCallback = (error?: Error | null) => void;

/** Written in place of a chunk, so that a flush keeps its place among the writes. */
const FLUSH: Buffer = Buffer.alloc(0);

/** A `Transform` that knows its sizes so far. They are final once it has ended. */
export class CodecStream extends Transform implements Sizes {
  readonly #plan: Plan;
  readonly #scope: Scope = new Scope(sharedResources());
  readonly #transcoder: Transcoder;
  /** Lets the codec go on, after the reader has fallen behind. */
  #resume: (() => void) | undefined;

  constructor(plan: Plan) {
    super();
    this.#plan = plan;
    this.#transcoder = new Transcoder(plan, this.#scope, (bytes, isLast) =>
      isLast ? undefined : this.#deliver(bytes),
    );
    this.#scope.onEnd((error) => this.destroy(error));
  }

  get originalSize(): number {
    return this.#transcoder.sizes.originalSize;
  }

  get compressedSize(): number {
    return this.#transcoder.sizes.compressedSize;
  }

  /** Unknown until a decompressor has seen the start of its input. */
  get format(): FormatName | undefined {
    return this.#transcoder.format?.name as FormatName | undefined;
  }

  /** With `from`: the format that is being read, once the start of the input has been seen. */
  get inputFormat(): FormatName | 'none' | undefined {
    return this.#transcoder.input?.format?.name;
  }

  /** With `from`: the bytes as they came. */
  get inputSize(): number | undefined {
    return this.#transcoder.input?.sizes.compressedSize;
  }

  /** Calls back once everything written so far has been put out. The `kind` of `node:zlib` is taken and ignored. */
  flush(callback?: FlushCallback): void;
  flush(kind: number, callback?: FlushCallback): void;
  flush(first?: number | FlushCallback, second?: FlushCallback): void {
    const callback = typeof first === 'function' ? first : second;
    const plan = this.#plan;
    if (plan.direction === 'compress' && !plan.format.isOnePass) {
      const error = invalid(`Writing ${plan.format.name} takes two passes, so it cannot be flushed. Use huff or gzip.`);
      if (!callback) throw error;
      process.nextTick(callback, error);
    } else if (!this.writableEnded) {
      this.write(FLUSH, callback);
    } else if (callback) {
      finished(this, { readable: false }, callback);
    }
  }

  override _transform(chunk: Buffer, _encoding: BufferEncoding, done: TransformCallback): void {
    (chunk === FLUSH ? this.#transcoder.flush() : this.#transcoder.write(chunk, false)).then(() => done(), done);
  }

  override _flush(done: TransformCallback): void {
    this.#transcoder.write(NO_BYTES, true).then(() => done(), done);
  }

  override _read(size: number): void {
    this.#resume?.();
    super._read(size);
  }

  override _destroy(error: Error | null, done: (error: Error | null) => void): void {
    if (!this.writableFinished) this.#scope.end(error ?? new Error('The stream was destroyed.'));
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

export function createCompressStream(options?: Options & FromOption): CodecStream {
  return new CodecStream(planFrom('compress', options));
}

export function createDecompressStream(options?: Options): CodecStream {
  return new CodecStream(planFrom('decompress', options));
}
