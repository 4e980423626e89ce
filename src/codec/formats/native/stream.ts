// A decompressing stream of `node:zlib`, as calls that yield its output, and that frees its window when it is closed.

import type { Transform } from 'node:stream';
import type { Zlib } from 'node:zlib';

export class NativeStream {
  readonly #stream: Transform & Zlib;
  readonly #closed: Promise<void>;
  /** Resolves once the thread pool is done with the last write. */
  #writing: Promise<void> | undefined;
  #wake: () => void = () => {};

  constructor(stream: Transform & Zlib, keepsWindow: boolean) {
    this.#stream = stream;
    this.#closed = new Promise((resolve) => stream.on('close', resolve));
    for (const event of ['readable', 'end', 'error', 'close']) stream.on(event, () => this.#wake());
    if (keepsWindow) this.#resetWhenDestroyed();
  }

  /** The bytes that it has taken. It ignores any that follow the end of its data. */
  get bytesWritten(): number {
    return this.#stream.bytesWritten;
  }

  async *write(bytes: Uint8Array): AsyncGenerator<Uint8Array> {
    let isTaken = false;
    this.#writing = new Promise<void>((resolve) => this.#stream.write(bytes, () => resolve())).then(() => {
      isTaken = true;
      this.#wake();
    });
    yield* this.#readUntil(() => isTaken);
  }

  end(): AsyncGenerator<Uint8Array> {
    const stream = this.#stream.end();
    return this.#readUntil(() => stream.readableEnded);
  }

  /** Resolves once its memory is free. */
  close(): Promise<void> {
    // A write that is held up by unread output would never call back.
    this.#stream.read();
    this.#stream.destroy();
    return this.#closed;
  }

  /**
   * Node 22 keeps a destroyed zstd stream's window until the garbage collector takes the stream. A reset frees it at
   * once, but must not meet a write in the thread pool. A write that fails destroys the stream in place of
   * calling back, even if that is destroyed already.
   */
  #resetWhenDestroyed(): void {
    const stream = this.#stream;
    const [destroy, close] = [stream.destroy.bind(stream), stream._destroy.bind(stream)];
    const failed = new Promise<void>((resolve) => {
      stream.destroy = (error) => {
        if (error) resolve();
        return destroy(error);
      };
    });
    stream._destroy = async (error, done) => {
      await Promise.race([this.#writing, failed]);
      setImmediate(() => {
        (stream as unknown as { reset(): void }).reset();
        close(error, done);
      });
    };
  }

  async *#readUntil(isDone: () => boolean): AsyncGenerator<Uint8Array> {
    for (const stream = this.#stream; ; ) {
      if (stream.errored) throw stream.errored;
      const output: Uint8Array | null = stream.read();
      if (output) yield output;
      else if (isDone() || stream.destroyed) return;
      else {
        await new Promise<void>((resolve) => {
          this.#wake = resolve;
        });
      }
    }
  }
}
