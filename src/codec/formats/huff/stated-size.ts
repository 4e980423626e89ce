import { copyOf, joined, NO_BYTES } from '../../bytes/memory.js';
import { type Cursor, cursorAfter, HEADERS_SIZE, readBlockHeader, START } from './layout.js';

/** Adds up the sizes that a stream's block headers state. It stops at anything else, which decoding reports. */
export class StatedSize {
  total: number = 0;
  /** The bytes of the stream so far. */
  seen: number = 0;
  #cursor: Cursor | undefined = START;
  /** The start of a header that a chunk's end has cut. */
  #held: Uint8Array = NO_BYTES;

  /** Returns how many headers it read. It stops before the one after `maxHeaders`, and `seen` then ends there. */
  add(chunk: Uint8Array, maxHeaders: number = Number.POSITIVE_INFINITY): number {
    const start = this.seen;
    let headers = 0;
    this.seen += chunk.length;
    try {
      while (this.#cursor && this.#cursor.offset < this.seen) {
        if (headers === maxHeaders) {
          this.seen = this.#cursor.offset;
          break;
        }
        const at = Math.max(0, this.#cursor.offset - start);
        const fresh = chunk.subarray(at, at + HEADERS_SIZE);
        const bytes = this.#held.length > 0 ? joined(this.#held, fresh) : fresh;
        const header = readBlockHeader(bytes, this.#cursor);
        this.#held = header ? NO_BYTES : copyOf(bytes.subarray(0, HEADERS_SIZE));
        if (!header) break;
        headers++;
        this.total += header.size;
        this.#cursor = cursorAfter(this.#cursor, header);
      }
    } catch {
      this.#cursor = undefined;
    }
    return headers;
  }
}
