// `huffd decompress --range`.

import { InvalidArgumentError } from 'commander';
import type { SizeLimit } from '../../codec/errors.js';
import { FORMATS } from '../../codec/formats/all.js';
import { type Range, RangeReader } from '../../codec/ranges/reader.js';
import { Meter } from '../../codec/sizes.js';
import { formatBytes, formatCount } from '../../codec/units.js';
import type { Sink } from '../../engine/sink.js';
import type { Source } from '../../library/files/source.js';
import { sourceOnDisk } from '../../library/ranges.js';
import type { Tail } from './flags.js';
import type { Done } from './outcome.js';

export function parseRange(text: string): Range | Tail {
  if (/^-\d{1,15}$/.test(text)) return { last: Number(text.slice(1)) };
  const [, first, last] = /^(\d{1,15})-(\d{0,15})$/.exec(text) ?? [];
  const range = { start: Number(first), end: last ? Number(last) : Number.POSITIVE_INFINITY };
  if (range.start <= range.end) return range;
  throw new InvalidArgumentError(
    'It must be START-END or START-, in bytes from 0 with END no less than START, or -N for the last N.',
  );
}

/** The limit is on the part, not on the file. */
export async function copyRange(
  { fd, stats }: Source,
  range: Range | Tail,
  limit: SizeLimit,
  sink: Sink,
): Promise<Done> {
  const reader = await RangeReader.open(await sourceOnDisk(fd), FORMATS);
  const sizes = new Meter('decompress', limit);
  for await (const bytes of reader.chunks('last' in range ? { start: Math.max(0, reader.size - range.last) } : range)) {
    sizes.countOutput(bytes.length);
    await sink(bytes, false);
  }
  const outputSize = sizes.originalSize;
  return {
    words: `${formatCount(outputSize)} of its ${formatBytes(reader.size)}`,
    inputSize: Number(stats.size),
    outputSize,
  };
}
