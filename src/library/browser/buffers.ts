import { type Input, toBytes } from '../../codec/bytes/input.js';
import type { Direction } from '../../codec/sizes.js';
import { type BufferOptions, collectorFor, startWhole } from '../../codec/whole.js';
import { planFrom, runPaced } from './run.js';

async function code(direction: Direction, input: Input, options?: BufferOptions): Promise<Uint8Array<ArrayBuffer>> {
  const bytes = toBytes(input);
  const [collector, plan] = collectorFor(bytes, planFrom(direction, options), options?.into);
  try {
    const { items, sizes } = startWhole(bytes, plan);
    await runPaced(items, sizes, (output) => collector.add(output));
    return collector.finish() as Uint8Array<ArrayBuffer>;
  } catch (error) {
    collector.wipe();
    throw error;
  }
}

/** Leave the input unchanged until it settles. */
export function compress(input: Input, options?: BufferOptions): Promise<Uint8Array<ArrayBuffer>> {
  return code('compress', input, options);
}

/** Leave the input unchanged until it settles. */
export function decompress(input: Input, options?: BufferOptions): Promise<Uint8Array<ArrayBuffer>> {
  return code('decompress', input, options);
}
