import { GrowingBuffer } from '../bytes/growing-buffer.js';

export interface Chunk {
  /** Valid until the next chunk is asked for. */
  bytes: Uint8Array;
  /** How much input came before it. */
  start: number;
  isLast: boolean;
  /** Where the bytes lie, if they had to be gathered. */
  buffer?: GrowingBuffer;
}

/**
 * Regroups input of any size into chunks at fixed positions, so that output does not depend on how
 * the input arrived. A chunk is held back until a byte follows it, because the last one is marked.
 */
export class Chunker {
  readonly #size: number;
  readonly #maxAtOnce: number;
  readonly #held: GrowingBuffer;
  #start: number = 0;

  /**
   * For a coder that cuts at the same positions itself, chunks that lie side by side come joined, up to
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

  /** With `isLast`, nothing is held back, and there is always a chunk, if only an empty one. */
  *cut(input: Uint8Array, isLast: boolean): Generator<Chunk> {
    let rest = input;
    if (this.isHolding) {
      rest = this.#held.take(rest);
      if (rest.length === 0 && !isLast) return;
      yield { ...this.#chunk(this.#held.bytes, rest.length === 0), buffer: this.#held };
      this.#held.clear();
      if (rest.length === 0) return;
    }

    // Whole chunks that lie within the input are used where they are.
    while (rest.length > this.#size) {
      const size = Math.min(this.#maxAtOnce, Math.floor((rest.length - 1) / this.#size) * this.#size);
      yield this.#chunk(rest.subarray(0, size), false);
      rest = rest.subarray(size);
    }
    if (isLast) yield this.#chunk(rest, true);
    else this.#held.take(rest);
  }

  #chunk(bytes: Uint8Array, isLast: boolean): Chunk {
    const start = this.#start;
    this.#start += bytes.length;
    return { bytes, start, isLast };
  }
}
