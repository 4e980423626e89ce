// Guesses where in its frame a block belongs that follows damage. Each guess costs a checksum of the block.

import { CHUNK_SIZE, MAX_BLOCK_SIZE, SEGMENT_SIZE } from '../../kernel/constants.js';
import type { Cursor } from '../formats/huff/layout.js';
import { Pacer } from '../pacer.js';
import { MIB } from '../units.js';

/** Every block that huffd writes starts at a multiple of the last of these, and most at one of the first two. */
const STEPS: readonly number[] = [MAX_BLOCK_SIZE, CHUNK_SIZE, SEGMENT_SIZE];
/** At each step, beside those that it takes to cover as many bytes as are damaged. */
const MAX_GUESSES: number = 4096;
const MIN_BLOCK_LENGTH: number = 8;
/** The bytes that all guesses may hash, which is some seconds' work, and more for each byte of the file so far. */
const BUDGET: number = 32 * 1024 * MIB;
const BUDGET_PER_BYTE: number = 512;

export class Positions {
  readonly #pacer: Pacer = new Pacer();
  #spent: number = 0;

  /** For a block of this size at this offset: later in the damaged block's frame, or else in one whose start is lost too. */
  async *after(damaged: Cursor, offset: number, size: number): AsyncGenerator<number> {
    const gap = offset - damaged.offset;
    const reach = Math.ceil(gap / MIN_BLOCK_LENGTH) * MAX_BLOCK_SIZE;
    for (const [start, end] of [
      [damaged.position, damaged.position + reach + 1],
      [0, Math.min(reach, damaged.position)],
    ] as const) {
      for (const step of STEPS) {
        const first = Math.ceil(start / step) * step;
        for (let guess = 0; first + guess * step < end; guess++) {
          if (guess > MAX_GUESSES + gap / step) break;
          if (this.#spent > BUDGET + BUDGET_PER_BYTE * offset) return;
          this.#spent += size;
          if (this.#pacer.isDue) await this.#pacer.rest();
          yield first + guess * step;
        }
      }
    }
  }
}
