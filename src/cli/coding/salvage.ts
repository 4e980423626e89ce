// `--salvage`.

import { type Loss, salvage } from '../../codec/ranges/salvage.js';
import { Meter } from '../../codec/sizes.js';
import { formatBytes, formatCount } from '../../codec/units.js';
import type { Sink } from '../../engine/sink.js';
import type { Source } from '../../library/files/source.js';
import { reportFailure } from '../failures.js';
import { startsAsHuff, withSeekable } from '../files/seekable.js';
import type { Command } from './flags.js';
import type { Done } from './outcome.js';

function describeLoss({ offset, length, start, size }: Loss, fileSize: number): string {
  const cause =
    length > 0
      ? `${formatBytes(length)} of the file at byte ${formatCount(offset)} cannot be read or placed`
      : 'The file is cut';
  if (size === 0) return `${cause}, but no original bytes are lost there.`;
  if (size) return `Lost: bytes ${start}-${start + size - 1} of the original. ${cause}.`;
  if (offset + length === fileSize) return `Lost: bytes ${start}- of the original, to its end. ${cause}.`;
  return `Lost: an unknown number of bytes from ${start} of the original, which later offsets leave out. ${cause}.`;
}

/** Writes the intact blocks one after another. Each loss is a failure, but the output is kept. */
export function salvageBlocks(
  source: Source,
  label: string,
  sink: Sink,
  { plan, resources, progress }: Command,
): Promise<Done> {
  return withSeekable(source, resources.spools, async (file) => {
    const [hasMagic, sizes] = [await startsAsHuff(file, '--salvage'), new Meter('decompress', plan.limit)];
    let hasLoss = false;
    for await (const piece of salvage(file)) {
      if (piece instanceof Uint8Array) {
        sizes.countOutput(piece.length);
        await sink(piece, false);
        continue;
      }
      if (!hasMagic && piece.length === file.size) throw new Error('It holds no block of a .huff file.');
      hasLoss = true;
      progress.hide();
      reportFailure(new Error(describeLoss(piece, file.size)), label);
    }
    if (hasLoss && sizes.originalSize === 0) throw new Error('No block of it is intact.');
    progress.add(file.size);
    return {
      words: `${formatBytes(sizes.originalSize)} are intact`,
      inputSize: file.size,
      outputSize: sizes.originalSize,
    };
  });
}
