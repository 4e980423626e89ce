import { KIB } from './units.js';

const NO_BYTES: Buffer = Buffer.alloc(0);
/** Content past this size is likely to go on, so it gets all of its room at once. */
const SMALL_SIZE: number = 16 * KIB;

/** Bytes gathered up to a capacity. A small run never pays for memory that only a large one needs. */
export class GrowingBuffer {
  size: number = 0;
  readonly #capacity: number;
  #memory: Buffer = NO_BYTES;

  constructor(capacity: number) {
    this.#capacity = capacity;
  }

  get bytes(): Buffer {
    return this.#memory.subarray(0, this.size);
  }

  get room(): number {
    return this.#capacity - this.size;
  }

  /** Copies as much as there is room for, and returns the remainder. */
  take(bytes: Uint8Array): Uint8Array {
    const taken = bytes.subarray(0, this.room);
    const size = this.size + taken.length;
    if (size > this.#memory.length) {
      const grown = Buffer.allocUnsafe(size > SMALL_SIZE ? this.#capacity : size + this.size);
      grown.set(this.bytes);
      this.#memory = grown;
    }
    this.#memory.set(taken, this.size);
    this.size = size;
    return bytes.subarray(taken.length);
  }

  /** Empties it. The memory is used again, so earlier views of `bytes` are spent. */
  clear(): void {
    this.size = 0;
  }
}
