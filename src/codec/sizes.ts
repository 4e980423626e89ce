import { type SizeLimit, tooLarge } from './errors.js';

export type Direction = 'compress' | 'decompress';

export interface Sizes {
  originalSize: number;
  compressedSize: number;
}

export function inputAndOutput({ originalSize, compressedSize }: Sizes, direction: Direction): [number, number] {
  return direction === 'compress' ? [originalSize, compressedSize] : [compressedSize, originalSize];
}

/** The percentage saved: negative if the data grew, and zero for empty input. */
export function spaceSaving({ originalSize, compressedSize }: Sizes): number {
  return originalSize === 0 ? 0 : 100 * (1 - compressedSize / originalSize);
}

/** Counts both sides of a run, and holds the uncompressed side to its limit. */
export class Meter implements Sizes {
  originalSize: number = 0;
  compressedSize: number = 0;
  readonly #direction: Direction;
  readonly #limit: SizeLimit;

  constructor(direction: Direction, limit: SizeLimit) {
    this.#direction = direction;
    this.#limit = limit;
  }

  countInput(bytes: number): void {
    this.#count(bytes, this.#direction === 'compress');
  }

  countOutput(bytes: number): void {
    this.#count(bytes, this.#direction === 'decompress');
  }

  #count(bytes: number, isOriginal: boolean): void {
    if (isOriginal) this.originalSize += bytes;
    else this.compressedSize += bytes;
    if (this.originalSize > this.#limit.bytes) throw tooLarge(this.#limit);
  }
}
