import { allocate, copyBytes, NO_BYTES } from './memory.js';

const GROWTH: number = 4;

/** Bytes gathered up to a capacity. A small run never pays for memory that only a large one needs. */
export class GrowingBuffer {
  size: number = 0;
  readonly #capacity: number;
  #memory: Uint8Array;
  /** The size of the memory that it last gave up, which it will likely need again. */
  #formerSize: number = 0;

  constructor(capacity: number, memory: Uint8Array = NO_BYTES) {
    this.#capacity = capacity;
    this.#memory = memory;
  }

  get bytes(): Uint8Array {
    return this.#memory.subarray(0, this.size);
  }

  get room(): number {
    return this.#capacity - this.size;
  }

  /** Copies as much as there is room for, and returns the remainder. */
  take(bytes: Uint8Array): Uint8Array {
    const taken = bytes.subarray(0, this.room);
    const start = this.size;
    this.extend(taken.length);
    copyBytes(taken, this.#memory, start);
    return bytes.subarray(taken.length);
  }

  /** Adds bytes that may hold anything, and that the caller must overwrite. There must be room for them. */
  extend(count: number): void {
    const size = this.size + count;
    if (size > this.#memory.length) {
      const grown = allocate(Math.min(Math.max(size, GROWTH * this.#memory.length, this.#formerSize), this.#capacity));
      grown.set(this.bytes);
      this.#memory = grown;
    }
    this.size = size;
  }

  /** Makes a copy of the bytes all that it holds, and returns that copy. */
  keep(bytes: Uint8Array): Uint8Array {
    this.clear();
    this.take(bytes);
    return this.bytes;
  }

  /** Forgets the first bytes, and moves the rest to the front. */
  drop(count: number): void {
    this.#memory.copyWithin(0, count, this.size);
    this.size -= count;
  }

  /** Empties it, and returns its memory, which it no longer uses. */
  giveUp(): Uint8Array {
    const memory = this.#memory;
    [this.#memory, this.#formerSize, this.size] = [NO_BYTES, memory.length, 0];
    return memory;
  }

  /** Empties it. The memory is used again, so earlier views of `bytes` are spent. */
  clear(): void {
    this.size = 0;
  }
}
