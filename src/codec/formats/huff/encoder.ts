import { Effort } from '../../../kernel/constants.js';
import { windowSizeFor } from '../../jobs.js';
import { type Coder, type Piece, SORTING_COST } from '../coder.js';
import { WindowCutter } from '../windows.js';
import { FILE_HEADER } from './layout.js';

export class HuffEncoder implements Coder {
  readonly #effort: Effort;
  readonly #windows: WindowCutter;

  constructor(effort: Effort) {
    this.#effort = effort;
    this.#windows = new WindowCutter(windowSizeFor(effort));
  }

  *feed(chunk: Uint8Array, isLastChunk: boolean): Generator<Piece> {
    const effort = this.#effort;
    for (const { bytes, position, isLast } of this.#windows.cut(chunk, isLastChunk)) {
      if (position === 0) yield FILE_HEADER;
      const cost = bytes.length * (effort === Effort.Best ? SORTING_COST : 1);
      yield { task: { type: 'encodeHuff', effort, position, isLast }, input: bytes, cost };
    }
  }
}
