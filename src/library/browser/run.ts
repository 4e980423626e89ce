import { bytesOf, type OutputItems } from '../../codec/formats/coder.js';
import type { Formats } from '../../codec/formats/format.js';
import { GZIP } from '../../codec/formats/gzip/format.js';
import { HUFF } from '../../codec/formats/huff/format.js';
import { prepareKernel } from '../../codec/kernel.js';
import { limitFrom, type Options, type Plan, planAmong } from '../../codec/options.js';
import { Pacer } from '../../codec/pacer.js';
import type { Direction, Meter } from '../../codec/sizes.js';

/** Writing `classic` needs somewhere for its input to wait. */
export const FORMATS: Formats = [HUFF, GZIP];

/** One for all runs, since they share the page's thread. */
const pacer: Pacer = new Pacer();

export function planFrom(direction: Direction, options: Options = {}): Plan {
  return planAmong(FORMATS, direction, options, limitFrom(options));
}

/** Turns items into bytes, and lets the page paint between them. `sink` must copy them before it waits. */
export async function runPaced(
  items: OutputItems,
  sizes: Meter,
  sink: (bytes: Uint8Array) => Promise<void> | void,
): Promise<void> {
  await prepareKernel();
  for await (const item of items) {
    if (pacer.isDue) await pacer.rest();
    const bytes = bytesOf(item);
    sizes.countOutput(bytes.length);
    if (bytes.length > 0) await sink(bytes);
  }
}
