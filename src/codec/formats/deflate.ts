import { Effort } from '../../kernel/constants.js';
import { NO_BYTES } from '../bytes/memory.js';
import { chunkSizeFor, type Job } from '../jobs.js';
import { ownKernel } from '../kernel.js';
import { MIB } from '../units.js';
import { type Chunk, Chunker } from './chunker.js';
import type { Coder, OutputItem } from './coder.js';
import { DEFLATE_MS_PER_MIB } from './efforts.js';

/** An empty stored block, as zlib ends a flush with. Go's reader gives out nothing until it meets one. */
const FLUSH_MARKER: Uint8Array = Uint8Array.of(0, 0, 0, 0xff, 0xff);

/** Bare DEFLATE, a job for each chunk, and the figures that gzip and ZIP both put behind it. */
export class DeflateEncoder implements Coder {
  /** Of the input in the jobs so far. */
  crc: number = 0;
  size: number = 0;
  readonly #effort: Effort;
  readonly #chunker: Chunker;

  constructor(effort: Effort) {
    this.#effort = effort;
    this.#chunker = new Chunker(chunkSizeFor(effort));
  }

  *feed(input: Uint8Array, isLast: boolean): Generator<OutputItem> {
    for (const chunk of this.#chunker.cut(input, isLast)) yield this.#jobFor(chunk);
  }

  /** Every chunk ends on a byte boundary, so a short one and the marker are all that it takes. */
  *flush(): Generator<OutputItem> {
    if (!this.#chunker.isHolding) return;
    for (const chunk of this.#chunker.cut(NO_BYTES, true)) yield this.#jobFor({ ...chunk, isLast: false });
    yield FLUSH_MARKER;
  }

  #jobFor({ bytes, isLast, buffer }: Chunk): Job {
    const effort = this.#effort;
    this.crc = ownKernel().crc32(bytes, this.crc);
    this.size += bytes.length;
    return {
      task: { type: 'encodeDeflate', effort, isLast },
      input: bytes,
      inputBuffer: buffer,
      estimatedMs: (bytes.length / MIB) * DEFLATE_MS_PER_MIB[effort],
      isUnpredictable: effort === Effort.Best,
    };
  }
}
