import { constants } from 'node:buffer';
import { HuffdError } from '../errors.js';
import { formatBytes } from '../units.js';
import { copyBytes } from './copy-bytes.js';

function allocate(size: number): Buffer {
  try {
    return Buffer.allocUnsafe(size);
  } catch (cause) {
    const message = `A result of ${formatBytes(size)} does not fit in one buffer. Use a stream or a file.`;
    throw new HuffdError('too_large', message, { cause });
  }
}

/** Gathers output in one buffer, which is never moved if the expected size was enough. */
export class Collector {
  readonly #expectedSize: number;
  #buffer: Buffer = Buffer.alloc(0);
  #size: number = 0;

  constructor(expectedSize: number) {
    this.#expectedSize = expectedSize;
  }

  add(bytes: Uint8Array): void {
    const size = this.#size + bytes.length;
    if (size > this.#buffer.length) {
      const roomy = Math.min(Math.max(this.#expectedSize, 2 * this.#buffer.length), constants.MAX_LENGTH);
      const grown = allocate(Math.max(size, roomy));
      this.#buffer.copy(grown, 0, 0, this.#size);
      this.#buffer = grown;
    }
    copyBytes(bytes, this.#buffer, this.#size);
    this.#size = size;
  }

  /** A result far smaller than its buffer is copied out, so that it does not keep the rest alive. */
  finish(): Buffer {
    const result = this.#buffer.subarray(0, this.#size);
    return this.#size < this.#buffer.length / 4 ? Buffer.from(result) : result;
  }
}
