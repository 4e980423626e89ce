import { HuffdError } from '../errors.js';
import { formatBytes } from '../units.js';
import { allocate, copyBytes, copyOf } from './memory.js';

function tryToAllocate(size: number): Uint8Array | undefined {
  try {
    return allocate(size);
  } catch {
    return undefined;
  }
}

/** Gathers output in one buffer: the caller's, or a new one that is never moved if the expected size was enough. */
export class Collector {
  /** The caller's buffer is all the room there is, so it comes with no expected size. */
  readonly #expectedSize: number | undefined;
  #buffer: Uint8Array | undefined;
  #size: number = 0;

  constructor(room: Uint8Array | number) {
    if (typeof room === 'number') this.#expectedSize = room;
    else this.#buffer = room;
  }

  add(bytes: Uint8Array): void {
    const size = this.#size + bytes.length;
    if (!this.#buffer || size > this.#buffer.length) this.#buffer = this.#grownTo(size);
    copyBytes(bytes, this.#buffer, this.#size);
    this.#size = size;
  }

  /** A result far smaller than a buffer of our own is copied out, so that it does not keep the rest alive. */
  finish(): Uint8Array {
    const buffer = this.#buffer ?? allocate(0);
    const result = this.#size === buffer.length ? buffer : buffer.subarray(0, this.#size);
    return this.#expectedSize !== undefined && this.#size < buffer.length / 4 ? copyOf(result) : result;
  }

  /** After a failure, what was gathered must not pass for a result. */
  wipe(): void {
    this.#buffer?.fill(0, 0, this.#size);
  }

  #grownTo(size: number): Uint8Array {
    if (this.#expectedSize === undefined) {
      const room = formatBytes(this.#buffer?.length ?? 0);
      throw new HuffdError('too_large', `The result does not fit in the ${room} of into. compressBound gives enough.`);
    }
    const grown = tryToAllocate(Math.max(size, this.#expectedSize, 2 * this.#size)) ?? tryToAllocate(size);
    if (!grown) {
      const message = `A result of ${formatBytes(size)} does not fit in one buffer. Use a stream or a file.`;
      throw new HuffdError('too_large', message);
    }
    if (this.#buffer) copyBytes(this.#buffer.subarray(0, this.#size), grown, 0);
    return grown;
  }
}
