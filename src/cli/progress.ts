import { type Direction, inputAndOutput, type Sizes, spaceSaving } from '../codec/sizes.js';
import { formatBytes, formatCount, MIB } from '../codec/units.js';
import type { InputRun } from '../engine/transcoder.js';

/** Short work is over before a bar could be read. */
const DELAY_MS: number = 500;
const REFRESH_MS: number = 100;
const MAX_LABEL_LENGTH: number = 24;

/** Shows a bar, or a count where the total is unknown. Returns a function that removes it. */
export async function showProgress(label: string, total: number | undefined, done: () => number): Promise<() => void> {
  const { SingleBar } = await import('cli-progress');
  const bar = new SingleBar({
    format: total ? '{label} [{bar}] {percentage}%  {mebibytes} MiB' : '{label} {mebibytes} MiB',
    barsize: 28,
    stream: process.stderr,
    clearOnComplete: true,
    linewrap: true,
  });
  const started = performance.now();
  const timer = setInterval(() => {
    if (performance.now() - started < DELAY_MS) return;
    const fields = { label: label.slice(-MAX_LABEL_LENGTH), mebibytes: Math.floor(done() / MIB) };
    if (!bar.isActive) bar.start(total ?? Number.MAX_SAFE_INTEGER, done(), fields);
    bar.update(done(), fields);
  }, REFRESH_MS);

  return () => {
    clearInterval(timer);
    bar.stop();
  };
}

/** For the closing line. A file that was decompressed first is held against what it was, not against its content. */
export function describeSizes(sizes: Sizes, direction: Direction, input?: InputRun): string {
  const compared = { ...sizes, originalSize: input?.sizes.compressedSize ?? sizes.originalSize };
  const [from, to] = inputAndOutput(compared, direction);
  const saving = spaceSaving(compared);
  const hasGrown = direction === 'compress' && to > from;
  const change = hasGrown
    ? `which is larger${from > 0 ? ` by ${(-saving).toFixed(1)}%` : ''}`
    : `${saving.toFixed(1)}% saved`;
  const content =
    compared.originalSize === sizes.originalSize ? '' : ` (${formatBytes(sizes.originalSize)} uncompressed)`;
  return `${formatCount(from)} -> ${formatBytes(to)}, ${change}${content}`;
}
