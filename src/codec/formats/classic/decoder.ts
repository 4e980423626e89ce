import { MAX_BLOCK_SIZE, OUTPUT_SIZE } from '../../../kernel/constants.js';
import { GrowingBuffer } from '../../bytes/growing-buffer.js';
import { slices } from '../../bytes/memory.js';
import { corrupt, truncated } from '../../errors.js';
import { ownKernel } from '../../kernel.js';
import type { Coder } from '../coder.js';
import { isEmptyFile, readTree, tableSize } from './table.js';

/** The last byte of codes and the count of its filling, which only the end of the input reveals. */
const ENDING_SIZE: number = 2;
/** A bit can be a whole code, so a slice's bytes just fit in the kernel's output. */
const SLICE_SIZE: number = MAX_BLOCK_SIZE / 8 - ENDING_SIZE;
const ROOT: number = 0;

export class ClassicDecoder implements Coder {
  /** What has still to be decoded. */
  readonly #input: GrowingBuffer = new GrowingBuffer(MAX_BLOCK_SIZE);
  readonly #output: GrowingBuffer = new GrowingBuffer(OUTPUT_SIZE);
  #tree: Uint16Array | undefined;
  #node: number = ROOT;

  *feed(chunk: Uint8Array, isLast: boolean): Generator<Uint8Array> {
    for (const slice of slices(chunk, SLICE_SIZE)) {
      this.#input.take(slice);
      this.#tree ??= this.#takeTable();
      const ready = this.#input.size - ENDING_SIZE;
      if (!this.#tree || ready <= 0) continue;
      yield this.#decode(this.#tree, 8 * ready);
      this.#input.drop(ready);
    }
    if (isLast) yield* this.#finish();
  }

  #takeTable(): Uint16Array | undefined {
    const size = tableSize(this.#input.bytes);
    if (this.#input.size < size) return undefined;
    const tree = readTree(this.#input.bytes);
    this.#input.drop(size);
    return tree;
  }

  #decode(tree: Uint16Array, bitCount: number): Uint8Array {
    const result = ownKernel().decodeClassic(tree, this.#input.bytes, bitCount, this.#node);
    if (!result) throw corrupt('The data holds bits that are no code in its table.');
    const [decoded, node] = result;
    this.#node = node;
    return this.#output.keep(decoded);
  }

  *#finish(): Generator<Uint8Array> {
    if (!this.#tree) {
      if (isEmptyFile(this.#input.bytes)) return;
      throw truncated('The input ends inside its code table.');
    }
    const [lastBits, filling] = this.#input.bytes;
    if (lastBits === undefined || filling === undefined) throw truncated('The input ends right after its code table.');
    if (filling > 7 || lastBits % (1 << filling) !== 0) {
      throw truncated('The last byte is not a count of the zeros that fill the byte before it.');
    }
    const bytes = this.#decode(this.#tree, 8 - filling);
    if (this.#node !== ROOT) throw truncated('The bits end inside a code.');
    yield bytes;
  }
}
