// What adapting costs at `fast`, and whether repetitive input can slow `best` down.

import { bytesOf } from '../../dist/codec/formats/coder.js';
import { HuffEncoder } from '../../dist/codec/formats/huff/encoder.js';
import { compressSync, decompressSync } from '../../dist/index.js';
import { Effort } from '../../dist/kernel/constants.js';
import { fibonacciWord } from '../generate.js';
import { inTurns, ratios } from '../measure.js';
import { codecOf } from '../peers/codecs.js';
import { heading, Targets } from '../report.js';
import type { Samples } from '../samples.js';

export async function benchChoices({ text }: Samples): Promise<void> {
  heading('The cost of adapting, and the worst cases of sorting');
  const targets = new Targets();
  const size = text.bytes.length;

  // The difference is small, so the turns are single calls, and many.
  const timeWith = (effort: Effort) => (): number => {
    const started = performance.now();
    for (const piece of new HuffEncoder(effort).feed(text.bytes, true)) bytesOf(piece);
    return performance.now() - started;
  };
  const { plain, fast } = await inTurns(400, { plain: timeWith(Effort.Plain), fast: timeWith(Effort.Fast) });
  targets.atMost(`${text.name}: time with planes and splits / without`, ratios(fast, plain), 1.05, 3);

  const best = codecOf((bytes) => compressSync(bytes, { level: 'best' }), decompressSync);
  const inputs = {
    abab: Buffer.alloc(size, 'ab'),
    zeros: Buffer.alloc(size),
    'a repeated 50 kB': Buffer.alloc(size, text.bytes.subarray(0, 50_000)),
    'a Fibonacci word': fibonacciWord(size),
  };
  for (const [name, bytes] of Object.entries(inputs)) {
    const runs = await inTurns(3, { text: () => best(text), input: () => best({ ...text, name, bytes }) });
    const times = ratios(
      runs.text.map(({ encode }) => encode),
      runs.input.map(({ encode }) => encode),
    );
    targets.atMost(`best: time on ${name} / on ${text.name}`, times, 2);
  }
  targets.print();
}
