// Whether an odd input can slow the encoder's searches down.

import { compressSync, type Level } from '../../dist/index.js';
import { fibonacciWord, noise } from '../generate.js';
import { meansOf, timeOf } from '../measure.js';
import type { Samples } from '../samples.js';
import { target } from '../targets.js';

function timeWith(level: Level, bytes: Buffer): () => Promise<number> {
  return () => timeOf(() => compressSync(bytes, { level }), 0);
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

export async function benchOddInputs({ text }: Samples): Promise<void> {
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
  for (const level of ['balanced', 'compact', 'best'] as const) {
    for (const [name, bytes] of Object.entries(inputs)) {
      const times = await meansOf(2, { text: timeWith(level, text.bytes), odd: timeWith(level, bytes) });
      target('an odd input: time / that of text', times.odd / times.text, `${name}, ${level}`);
    }
  }
}
