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
import type { Done } from './outcome.js';

export function parseRange(text: string): Range {
  const [, first, last] = /^(\d{1,15})-(\d{0,15})$/.exec(text) ?? [];
  const range = { start: Number(first), end: last ? Number(last) : Number.POSITIVE_INFINITY };
  if (range.start <= range.end) return range;
  throw new InvalidArgumentError('It must be START-END or START-, in bytes from 0, with END no less than START.');
}

/** The limit is on the part, not on the file. */
export async function copyRange({ fd, stats }: Source, range: Range, limit: SizeLimit, sink: Sink): Promise<Done> {
  const reader = await RangeReader.open(await sourceOnDisk(fd), FORMATS);
  const sizes = new Meter('decompress', limit);
  for await (const bytes of reader.chunks(range)) {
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
