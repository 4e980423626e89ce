// Zeros after a file's last frame. bsdtar fills what it pipes up to a whole record with them, so that much is accepted.
// A crash leaves zeros too, in place of frames that were never written, so any other count is refused. A few of those
// that end at a page's end cannot be told from padding, just as a cut between two frames cannot be seen.

import { HuffdError } from '../../errors.js';
import { formatCount } from '../../units.js';
import { type Cursor, otherBytesFollow } from './layout.js';

const TAR_BLOCK_SIZE: number = 512;
/** Padding is shorter than this. */
export const TAR_RECORD_SIZE: number = 20 * TAR_BLOCK_SIZE;

function hasSizeOfPadding(offset: number, fileSize: number): boolean {
  return fileSize - offset < TAR_RECORD_SIZE && fileSize % TAR_BLOCK_SIZE === 0;
}

/** Whether these bytes, which lie at the offset in a file of this size, are all of its padding. */
export function isPadding(bytes: Uint8Array, offset: number, fileSize: number): boolean {
  return hasSizeOfPadding(offset, fileSize) && !bytes.some(Boolean);
}

export class Padding {
  readonly #start: Cursor;
  #size: number = 0;

  constructor(start: Cursor) {
    this.#start = start;
  }

  /** Takes the file's next bytes. */
  add(bytes: Uint8Array, isLast: boolean): void {
    if (bytes.subarray(0, TAR_RECORD_SIZE - this.#size).some(Boolean)) throw otherBytesFollow(this.#start);
    this.#size += bytes.length;
    const { offset } = this.#start;
    if (isLast ? hasSizeOfPadding(offset, offset + this.#size) : this.#size < TAR_RECORD_SIZE) return;
    throw new HuffdError(
      'corrupt_input',
      `The .huff data ends at byte ${formatCount(offset)}, but zeros follow it that are not a tar program's padding. ` +
        'A crash can leave zeros in place of data that was never written.',
    );
  }
}
