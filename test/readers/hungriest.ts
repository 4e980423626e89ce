// A valid block of linked columns that takes about as much of the reader's arena as any can.

import { sectionOf, varint } from '../support/forge.js';
import { MIB } from '../support/inputs.js';

const MOST = 524_288;
const repeatedPart = (byte) => [1, byte];

/**
 * It has the most lines, the most values, and for those a predictor and seven byte planes. The first line holds all
 * values, and the rest are empty.
 */
export function hungriestBlock() {
  const template = [0, 2, 0, 0, 2, 0, ...varint(MOST - 2), 0, 0, 0, 0, 0];
  const indexes = Buffer.alloc(MOST, 2).fill(0, 0, 2);
  const lines = [...varint(MOST), 0, 1, 0];
  const source = [1, 0, 0, 0];
  const masks = [3, 0, 0x30, 0x30, 0, ...repeatedPart(0), ...repeatedPart(0)];
  const planes = Array(7).fill(repeatedPart(0)).flat();
  const digits = [2, ...varint(MOST), ...masks, 3, 1, ...repeatedPart(0), 0, 1, 7, ...planes, 0];
  const head = Buffer.concat([
    Buffer.of(template.length, 0, ...template, ...lines),
    indexes,
    Buffer.of(...source, ...digits),
  ]);
  const payload = Buffer.concat([Buffer.of(0, 0, 2, 0, 2, ...varint(head.length)), sectionOf(head)]);
  return { payload, original: Buffer.alloc(MIB, '0') };
}
