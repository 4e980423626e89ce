// One code serves the whole file and is written first, so the input is read twice: once to count
// and once to encode.

import { MAX_BLOCK_SIZE } from '../../../kernel/constants.js';
import { GrowingBuffer } from '../../bytes/growing-buffer.js';
import { addToHistogram, emptyHistogram, type Histogram } from '../../bytes/histogram.js';
import { slices } from '../../bytes/memory.js';
import { ownKernel, type PartialByte } from '../../kernel.js';
import { Pacer } from '../../pacer.js';
import type { Coder } from '../coder.js';
import type { Store } from '../format.js';
import { writeTable } from './table.js';

/** No code is longer than seven bytes, so a slice's codes fit in the kernel's output. */
const SLICE_SIZE: number = MAX_BLOCK_SIZE / 8;

/** The second pass. */
class CodeWriter {
  readonly #codes: BigUint64Array;
  readonly #output: GrowingBuffer = new GrowingBuffer(MAX_BLOCK_SIZE);
  #carry: PartialByte = { byte: 0, bits: 0 };

  constructor(histogram: Histogram) {
    this.#codes = ownKernel().buildClassicCodes(histogram);
  }

  table(): Uint8Array {
    return writeTable(this.#codes);
  }

  *encode(bytes: Uint8Array): Generator<Uint8Array> {
    for (const slice of slices(bytes, SLICE_SIZE)) {
      const [encoded, carry] = ownKernel().encodeClassic(this.#codes, slice, this.#carry);
      this.#carry = carry;
      yield this.#output.keep(encoded);
    }
  }

  /** The last bits, and how many zeros fill their byte. */
  ending(): Uint8Array {
    const { byte, bits } = this.#carry;
    return bits === 0 ? Uint8Array.of(0) : Uint8Array.of(byte, 8 - bits);
  }
}

export function* encodeClassicWhole(bytes: Uint8Array): Generator<Uint8Array> {
  const writer = new CodeWriter(addToHistogram(emptyHistogram(), bytes));
  yield writer.table();
  yield* writer.encode(bytes);
  yield writer.ending();
}

/** Keeps the input in a spool between the passes. The last chunk is still at hand, and needs none. */
export class ClassicEncoder implements Coder {
  readonly #histogram: Histogram = emptyHistogram();
  readonly #pacer: Pacer = new Pacer();
  readonly #spool: Store;

  constructor(spool: Store) {
    this.#spool = spool;
  }

  async *feed(chunk: Uint8Array, isLast: boolean): AsyncGenerator<Uint8Array> {
    for (const slice of slices(chunk, MAX_BLOCK_SIZE)) {
      addToHistogram(this.#histogram, slice);
      if (!isLast) await this.#spool.append(slice);
      if (chunk.length > MAX_BLOCK_SIZE && this.#pacer.isDue) await this.#pacer.rest();
    }
    if (!isLast) return;

    const writer = new CodeWriter(this.#histogram);
    yield writer.table();
    for await (const bytes of this.#spool.read()) yield* writer.encode(bytes);
    yield* writer.encode(chunk);
    yield writer.ending();
  }
}
