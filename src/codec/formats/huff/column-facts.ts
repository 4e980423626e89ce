// What a block of columns holds. The kernel knows that only once it has decoded the block, so it takes a job.

import {
  BlockStatus,
  COLUMN_FACTS_SIZE,
  ColumnFact,
  MAX_EXCERPT_SIZE,
  type Predictor,
} from '../../../kernel/constants.js';
import { littleEndianAt } from '../../bytes/little-endian.js';
import type { BlockClaims, Kernel, Slot } from '../../kernel.js';

export interface ColumnFacts {
  values: number;
  /** How its first source predicts it. The source is 0 if it has none. */
  predictor: Predictor;
  source: number;
  /** Where its first value lies in the block's text. */
  firstOffset: number;
  codedSize: number;
  /** The end of the text before its values, and the start of one of those. */
  lead: Uint8Array;
  example: Uint8Array;
}

/** Puts out the block, and then the facts of each of its columns. A damaged block gives nothing. */
export function decodeWithFacts(kernel: Kernel, { input, output }: Slot, block: BlockClaims, columns: number): number {
  if (kernel.decodeBlock(input, output, block) !== BlockStatus.Intact) return 0;
  kernel.reportColumns(columns, output.subarray(block.size));
  return block.size + columns * COLUMN_FACTS_SIZE;
}

/** Takes what follows the block in that output. */
export function readFacts(bytes: Uint8Array): ColumnFacts[] {
  return Array.from({ length: bytes.length / COLUMN_FACTS_SIZE }, (_, index) => {
    const start = index * COLUMN_FACTS_SIZE;
    const factOf = (fact: ColumnFact): number => littleEndianAt(bytes, start + 4 * fact, 4);
    const excerpts = bytes.subarray(start + 4 * ColumnFact.Excerpts);
    return {
      values: factOf(ColumnFact.Values),
      codedSize: factOf(ColumnFact.CodedSize),
      predictor: factOf(ColumnFact.Predictor),
      source: factOf(ColumnFact.Source),
      firstOffset: factOf(ColumnFact.FirstOffset),
      lead: excerpts.subarray(0, factOf(ColumnFact.LeadSize)),
      example: excerpts.subarray(MAX_EXCERPT_SIZE, MAX_EXCERPT_SIZE + factOf(ColumnFact.ExampleSize)),
    };
  });
}
