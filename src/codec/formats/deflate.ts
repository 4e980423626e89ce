import type { Effort } from '../../kernel/constants.js';
import { NO_BYTES } from '../bytes/memory.js';
import { type Job, windowSizeFor } from '../jobs.js';
import { ownKernel } from '../kernel.js';
import { MIB } from '../units.js';
import type { Coder, Piece } from './coder.js';
import { DEFLATE_MS_PER_MIB } from './efforts.js';
import { type Window, WindowCutter } from './windows.js';

/** An empty stored block, as zlib ends a flush with. Go's reader gives out nothing until it meets one. */
const FLUSH_MARKER: Uint8Array = Uint8Array.of(0, 0, 0, 0xff, 0xff);

/** Bare DEFLATE, a job for each window, and the figures that gzip and ZIP both put behind it. */
export class DeflateEncoder implements Coder {
  /** Of the input in the jobs so far. */
  crc: number = 0;
  size: number = 0;
  readonly #effort: Effort;
  readonly #windows: WindowCutter;

  constructor(effort: Effort) {
    this.#effort = effort;
    this.#windows = new WindowCutter(windowSizeFor(effort));
  }

  *feed(chunk: Uint8Array, isLast: boolean): Generator<Piece> {
    for (const window of this.#windows.cut(chunk, isLast)) yield this.#jobFor(window);
  }

  /** Every window ends on a byte boundary, so a short one and the marker are all that it takes. */
  *flush(): Generator<Piece> {
    if (!this.#windows.isHolding) return;
    for (const window of this.#windows.cut(NO_BYTES, true)) yield this.#jobFor({ ...window, isLast: false });
    yield FLUSH_MARKER;
  }

  #jobFor({ bytes, isLast }: Window): Job {
    const effort = this.#effort;
    this.crc = ownKernel().crc32(bytes, this.crc);
    this.size += bytes.length;
    return {
      task: { type: 'encodeDeflate', effort, isLast },
      input: bytes,
      estimatedMs: (bytes.length / MIB) * DEFLATE_MS_PER_MIB[effort],
    };
  }
}
