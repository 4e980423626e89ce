import { GrowingBuffer } from '../bytes/growing-buffer.js';

export interface Window {
  /** Valid until the next window is asked for. */
  bytes: Uint8Array;
  /** How much input came before it. */
  start: number;
  isLast: boolean;
}

/**
 * Regroups chunks of any size into windows at fixed places, so that output does not depend on how
 * the input arrived. A window is held back until a byte follows it, because the last one is marked.
 */
export class WindowCutter {
  readonly #size: number;
  readonly #maxAtOnce: number;
  readonly #held: GrowingBuffer;
  #start: number = 0;

  /**
   * For a taker that cuts at the same places itself, windows that lie side by side come joined, up to
   * `maxAtOnce` bytes.
   */
  constructor(size: number, maxAtOnce: number = size) {
    this.#size = size;
    this.#maxAtOnce = maxAtOnce;
    this.#held = new GrowingBuffer(size);
  }

  get isHolding(): boolean {
    return this.#held.size > 0;
  }

  /** With `isLast`, nothing is held back, and there is always a window, if only an empty one. */
  *cut(chunk: Uint8Array, isLast: boolean): Generator<Window> {
    let rest = chunk;
    if (this.isHolding) {
      rest = this.#held.take(rest);
      if (rest.length === 0 && !isLast) return;
      yield this.#window(this.#held.bytes, rest.length === 0);
      this.#held.clear();
      if (rest.length === 0) return;
    }

    // Whole windows that lie within the chunk are used where they are.
    while (rest.length > this.#size) {
      const size = Math.min(this.#maxAtOnce, Math.floor((rest.length - 1) / this.#size) * this.#size);
      yield this.#window(rest.subarray(0, size), false);
      rest = rest.subarray(size);
    }
    if (isLast) yield this.#window(rest, true);
    else this.#held.take(rest);
  }

  #window(bytes: Uint8Array, isLast: boolean): Window {
    const start = this.#start;
    this.#start += bytes.length;
    return { bytes, start, isLast };
  }
}
