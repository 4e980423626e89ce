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
  readonly #held: GrowingBuffer;
  #start: number = 0;

  constructor(size: number) {
    this.#size = size;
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
    for (; rest.length > this.#size; rest = rest.subarray(this.#size)) {
      yield this.#window(rest.subarray(0, this.#size), false);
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
