// A decompressing stream of `node:zlib`, as calls that yield its output, and that frees its window when it is closed.

import type { Transform } from 'node:stream';
import type { Zlib } from 'node:zlib';
import { freeNow, freeWindowWhenDestroyed } from '../../../node/memory.js';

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
    if (keepsWindow) freeWindowWhenDestroyed(stream, () => this.#writing);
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

  /** Output is freed once the next is asked for. Node has then moved on from any buffer that it filled whole. */
  async *#readUntil(isDone: () => boolean): AsyncGenerator<Uint8Array> {
    for (const stream = this.#stream; ; ) {
      if (stream.errored) throw stream.errored;
      const output: Uint8Array | null = stream.read();
      if (output) {
        yield output;
        freeNow(output);
      } else if (isDone() || stream.destroyed) return;
      else {
        await new Promise<void>((resolve) => {
          this.#wake = resolve;
        });
      }
    }
  }
}
