import { isatty } from 'node:tty';
import type { SingleBar } from 'cli-progress';
import { type Direction, inputAndOutput, type Sizes, spaceSaving } from '../codec/sizes.js';
import { formatBytes, formatCount, MIB } from '../codec/units.js';
import { printable } from './failures.js';
import { labelOf } from './files/source.js';

/** Short work is over before a bar could be read. */
const DELAY_MS: number = 500;
const REFRESH_MS: number = 100;
const MAX_LABEL_LENGTH: number = 24;

/** One bar for all of a command's input, and the lines that are printed above it. */
export class Progress {
  /** The file that it is at. */
  label: string = '';
  #done: number = 0;
  #bar: SingleBar | undefined;
  #timer: NodeJS.Timeout | undefined;

  /** Only on a terminal. Where the total is unknown it shows a count. */
  async start(findTotal: () => number | undefined): Promise<void> {
    if (!isatty(2)) return;
    const [{ SingleBar }, total, started] = [await import('cli-progress'), findTotal(), performance.now()];
    const format = total ? '{label} [{bar}] {percentage}%  {mebibytes} MiB' : '{label} {mebibytes} MiB';
    const bar = new SingleBar({ format, barsize: 28, stream: process.stderr, clearOnComplete: true, linewrap: true });
    this.#bar = bar;
    this.#timer = setInterval(() => {
      if (performance.now() - started < DELAY_MS) return;
      const label = printable(labelOf(this.label)).slice(-MAX_LABEL_LENGTH);
      const fields = { label, mebibytes: Math.floor(this.#done / MIB) };
      if (!bar.isActive) bar.start(total ?? Number.MAX_SAFE_INTEGER, this.#done, fields);
      bar.update(this.#done, fields);
    }, REFRESH_MS);
  }

  add(bytes: number): void {
    this.#done += bytes;
  }

  /** Clears the bar's line. It comes back by itself. */
  hide(): void {
    this.#bar?.stop();
  }

  print(line: string): void {
    this.hide();
    process.stderr.write(`${line}\n`);
  }

  stop(): void {
    clearInterval(this.#timer);
    this.hide();
  }
}

/** For the closing line. A file that was decompressed first is held against what it was, not against its content. */
export function describeSizes(sizes: Sizes, direction: Direction, inputSize?: number): string {
  const compared = { ...sizes, originalSize: inputSize ?? sizes.originalSize };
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
