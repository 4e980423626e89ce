import { Effort, MAX_BLOCK_SIZE } from '../../../kernel/constants.js';
import { NO_BYTES } from '../../bytes/memory.js';
import { chunkSizeFor } from '../../jobs.js';
import { MIB } from '../../units.js';
import { Chunker } from '../chunker.js';
import type { Coder, OutputItem } from '../coder.js';
import { HUFF_MS_PER_MIB } from '../efforts.js';
import { MAGIC } from './layout.js';

/** Each level writes the earliest version that has its kinds of block, and so stays open to older readers. */
const FILE_HEADERS: Record<Effort, Uint8Array> = {
  [Effort.Fast]: Uint8Array.of(...MAGIC, 1),
  [Effort.Balanced]: Uint8Array.of(...MAGIC, 2),
  [Effort.Compact]: Uint8Array.of(...MAGIC, 4),
  [Effort.Best]: Uint8Array.of(...MAGIC, 4),
};

export class HuffEncoder implements Coder {
  readonly #effort: Effort;
  readonly #chunker: Chunker;
  /** Where the current file starts in the input. Each flush ends one. */
  #fileStart: number = 0;

  constructor(effort: Effort) {
    this.#effort = effort;
    this.#chunker = new Chunker(chunkSizeFor(effort), MAX_BLOCK_SIZE);
  }

  *feed(input: Uint8Array, isLastInput: boolean): Generator<OutputItem> {
    const effort = this.#effort;
    for (const { bytes, start, isLast, buffer } of this.#chunker.cut(input, isLastInput)) {
      if (bytes.length === 0 && start > 0) return;
      const position = start - this.#fileStart;
      if (position === 0) yield FILE_HEADERS[effort];
      if (isLast) this.#fileStart = start + bytes.length;
      yield {
        task: { type: 'encodeHuff', effort, position, isLast },
        input: bytes,
        inputBuffer: buffer,
        estimatedMs: (bytes.length / MIB) * HUFF_MS_PER_MIB[effort],
        isUnpredictable: effort >= Effort.Compact,
      };
    }
  }

  /** Only a block with bytes can end a file, and none may come later. So this ends it; more input starts another. */
  flush(): Iterable<OutputItem> {
    return this.#chunker.isHolding ? this.feed(NO_BYTES, true) : [];
  }
}
