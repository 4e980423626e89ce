import { type Direction, inputAndOutput, type Sizes, spaceSaving } from '../codec/sizes.js';
import { formatBytes, formatCount, MIB } from '../codec/units.js';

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

/** For the closing line. */
export function describeSizes(sizes: Sizes, direction: Direction): string {
  const [from, to] = inputAndOutput(sizes, direction);
  return `${formatCount(from)} -> ${formatBytes(to)}, ${spaceSaving(sizes).toFixed(1)}% saved`;
}
