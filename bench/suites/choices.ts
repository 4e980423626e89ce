// What the encoder's searches cost where they find nothing, and whether an odd input can slow them down.

import { bytesOf } from '../../dist/codec/formats/coder.js';
import { HuffEncoder } from '../../dist/codec/formats/huff/encoder.js';
import { Effort } from '../../dist/kernel/constants.js';
import { fibonacciWord, noise } from '../generate.js';
import { geometricMean, meansOf, timeOf } from '../measure.js';
import { target } from '../report.js';
import type { Samples } from '../samples.js';

function timeWith(effort: Effort, bytes: Buffer): () => Promise<number> {
  const encode = (): void => {
    for (const piece of new HuffEncoder(effort).feed(bytes, true)) bytesOf(piece);
  };
  return () => timeOf(encode, 0);
}

/** The difference is small, so the turns are single calls, and many. */
async function costOf(effort: Effort, over: Effort, bytes: Buffer): Promise<number> {
  const times = await meansOf(100, { with: timeWith(effort, bytes), without: timeWith(over, bytes) });
  return times.with / times.without;
}

/** Short strings from a small stock, in random order: every place has candidates, and no match is long. */
function shuffledStrings(size: number, length: number): Buffer {
  const [stock, picks, bytes] = [noise(256 * length, 2), noise(size, 3), Buffer.alloc(size)];
  for (let at = 0; at < size; at += length) {
    const from = (picks[at] ?? 0) * length;
    stock.copy(bytes, at, from, from + length);
  }
  return bytes;
}

export async function benchChoices({ text, records }: Samples): Promise<void> {
  target('fast: time with planes and splits / without', await costOf(Effort.Fast, Effort.Plain, text.bytes), '≤', 1.05);
  const costs: number[] = [];
  for (const { bytes } of records) costs.push(await costOf(Effort.Balanced, Effort.Matching, bytes));
  target('records: time with the search for numbers / without', geometricMean(costs), '≤', 1.05);

  const size = text.bytes.length;
  const inputs = {
    abab: Buffer.alloc(size, 'ab'),
    zeros: Buffer.alloc(size),
    'a repeated 50 kB': Buffer.alloc(size, text.bytes.subarray(0, 50_000)),
    'a Fibonacci word': fibonacciWord(size),
    noise: noise(size),
    'noise of four values': Buffer.from(noise(size).map((byte) => byte & 3)),
    'shuffled strings': shuffledStrings(size, 4),
  };
  for (const [level, effort] of Object.entries({ balanced: Effort.Balanced, best: Effort.Best })) {
    for (const [name, bytes] of Object.entries(inputs)) {
      const times = await meansOf(2, { text: timeWith(effort, text.bytes), odd: timeWith(effort, bytes) });
      target(`${level}: time on ${name} / on ${text.name}`, times.odd / times.text, '≤', level === 'best' ? 2 : 3);
    }
  }
}
