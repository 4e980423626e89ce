import { MAX_BLOCK_SIZE } from '../../kernel/constants.js';
import { GrowingBuffer } from '../bytes/growing-buffer.js';

export interface Batch {
  /** Whole windows, except at the end of the input. Valid until the next batch is asked for. */
  bytes: Uint8Array;
  position: number;
  isLast: boolean;
}

/**
 * Regroups chunks of any size into windows at fixed places, so that output does not depend on how
 * the input arrived. A window is held back until a byte follows it, because the last one is marked.
 */
export class WindowCutter {
  readonly #windowSize: number;
  readonly #held: GrowingBuffer;
  #position: number = 0;

  constructor(windowSize: number) {
    this.#windowSize = windowSize;
    this.#held = new GrowingBuffer(windowSize);
  }

  *cut(chunk: Uint8Array, isLast: boolean): Generator<Batch> {
    let rest = chunk;
    if (this.#held.size > 0) {
      rest = this.#held.take(rest);
      if (rest.length === 0 && !isLast) return;
      yield this.#batch(this.#held.bytes, rest.length === 0);
      this.#held.clear();
      if (rest.length === 0) return;
    }

    // Whole windows that lie within the chunk are used where they are.
    while (rest.length > (isLast ? MAX_BLOCK_SIZE : this.#windowSize)) {
      const size = Math.min(MAX_BLOCK_SIZE, rest.length - 1 - ((rest.length - 1) % this.#windowSize));
      yield this.#batch(rest.subarray(0, size), false);
      rest = rest.subarray(size);
    }
    if (isLast) yield this.#batch(rest, true);
    else this.#held.take(rest);
  }

  #batch(bytes: Uint8Array, isLast: boolean): Batch {
    const position = this.#position;
    this.#position += bytes.length;
    return { bytes, position, isLast };
  }
}
