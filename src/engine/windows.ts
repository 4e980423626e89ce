// The memory that the windows of all zstd and Brotli decoders may take together. A sender chooses a window's size in a
// few bytes, so a decoder reserves it here before it starts, and waits its turn while there is no room.
//
// A request can need two windows, one for its Content-Encoding and then one for its file. Such requests would deadlock
// if their first windows filled the budget. So those together leave room for the largest second one, and a second one
// goes to the front of the queue: the banker's algorithm, for one resource.

import { HuffdError, type SizeLimit } from '../codec/errors.js';
import { MAX_WINDOW_SIZE } from '../codec/formats/format.js';
import { formatSize, MIB } from '../codec/units.js';

/** What a decoder takes beside its window: buffers, and in Brotli up to 768 Huffman tables. */
const OVERHEAD: number = 2 * MIB;

export interface Claim {
  size: number;
  /** Whether its holder may go on to claim another. */
  isFirstOfTwo: boolean;
  /** The window that its holder has already, or 0. */
  heldSize: number;
  onGranted(): void;
}

export class WindowBudget {
  usedBytes: number = 0;
  readonly #limit: SizeLimit;
  /** What the first of two windows take. */
  #firstBytes: number = 0;
  readonly #queue: Claim[] = [];
  readonly #granted: Set<Claim> = new Set();
  /** Those among them that have passed one which waits. */
  readonly #passed: Set<Claim> = new Set();

  /** Only a budget that is too small for the largest window ever names its setting. */
  constructor(bytes: number, setting: string = 'that limit') {
    this.#limit = { bytes, setting };
  }

  /** Refuses at once what could never fit. */
  add(claim: Claim): void {
    const { bytes, setting } = this.#limit;
    if (claim.size + claim.heldSize > bytes) {
      const needed = formatSize(claim.size + claim.heldSize);
      const message = `Decoding needs ${needed} for its window, and all windows may take ${formatSize(bytes)}.`;
      throw new HuffdError('unsupported_version', `${message} Compress it with a smaller one, or raise ${setting}.`);
    }
    if (claim.heldSize > 0) this.#queue.unshift(claim);
    else this.#queue.push(claim);
    this.#grant();
  }

  /** Takes a claim back, whether it waits or has been granted. */
  remove(claim: Claim): void {
    if (this.#queue.includes(claim)) this.#queue.splice(this.#queue.indexOf(claim), 1);
    this.#passed.delete(claim);
    if (this.#granted.delete(claim)) this.#count(claim, -1);
    this.#grant();
  }

  /** The overhead never keeps out windows that fit by themselves. */
  #costOf({ size, heldSize }: Claim): number {
    const room = this.#limit.bytes - (heldSize > 0 ? heldSize + OVERHEAD : 0);
    return Math.max(0, Math.min(size + OVERHEAD, room));
  }

  #count(claim: Claim, sign: number): void {
    this.usedBytes += sign * this.#costOf(claim);
    if (claim.isFirstOfTwo) this.#firstBytes += sign * this.#costOf(claim);
  }

  /**
   * In order, with backfilling: claims may pass one that waits as long as they leave room for it together. So a large
   * window neither starves nor holds up all the small ones.
   */
  #grant(): void {
    const roomForFirsts = this.#limit.bytes - MAX_WINDOW_SIZE - OVERHEAD;
    let areFirstsFull = false;
    let roomToPass: number | undefined;
    for (const claim of [...this.#queue]) {
      const cost = this.#costOf(claim);
      areFirstsFull ||= claim.isFirstOfTwo && this.#firstBytes > 0 && this.#firstBytes + cost > roomForFirsts;
      if (claim.isFirstOfTwo && areFirstsFull) continue;
      if (this.usedBytes + cost > this.#limit.bytes || cost > (roomToPass ?? cost)) {
        roomToPass ??= [...this.#passed].reduce((room, other) => room - this.#costOf(other), this.#limit.bytes - cost);
        continue;
      }
      if (roomToPass !== undefined) {
        roomToPass -= cost;
        this.#passed.add(claim);
      }
      this.#queue.splice(this.#queue.indexOf(claim), 1);
      this.#granted.add(claim);
      this.#count(claim, 1);
      claim.onGranted();
    }
  }
}
