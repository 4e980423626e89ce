// What a command says of its files: a line for each that it names, and one for all that `-r` finds.

import { isatty } from 'node:tty';
import { formatCount } from '../../codec/units.js';
import { printable, reportFailure } from '../failures.js';
import { labelOf } from '../files/source.js';
import { describeSizes } from '../progress.js';
import { descriptorFor } from './destination.js';
import type { Command } from './flags.js';
import type { Input } from './inputs.js';
import { type Done, Skip, type SkipReason } from './outcome.js';

export class Report {
  readonly #command: Command;
  readonly #totals = { files: 0, failures: 0, inputSize: 0, outputSize: 0 };
  readonly #skipped: Map<SkipReason, number> = new Map();
  #advice: string | undefined;

  constructor(command: Command) {
    this.#command = command;
  }

  addDone(input: Input, { words, inputSize, outputSize, advice }: Done): void {
    this.#totals.files++;
    this.#totals.inputSize += inputSize;
    this.#totals.outputSize += outputSize;
    if (input.isInFolder) this.#advice ??= advice;
    this.#tellOf(input, advice ? `${words}. ${advice}` : words);
  }

  addUndone(input: Input, cause: unknown): void {
    const { progress } = this.#command;
    if (cause instanceof Skip) {
      this.#skipped.set(cause.reason, (this.#skipped.get(cause.reason) ?? 0) + 1);
      if (cause.reason !== 'not made smaller') progress.add(Number(input.stats?.size ?? 0));
      this.#tellOf(input, `skipped, ${cause.reason}`);
    } else {
      this.#totals.failures++;
      progress.hide();
      reportFailure(cause, labelOf(input.path));
    }
  }

  /** The closing line of `-r`. */
  tellTotals(): void {
    const { plan, progress } = this.#command;
    const { files, failures, inputSize, outputSize } = this.#totals;
    const [originalSize, compressedSize] =
      plan.direction === 'compress' ? [inputSize, outputSize] : [outputSize, inputSize];
    const sizes = files > 0 ? `: ${describeSizes({ originalSize, compressedSize }, plan.direction)}` : '';
    const skipped = [...this.#skipped].map(([reason, count]) => `${formatCount(count)} ${reason}`);
    const sentences = [
      `${formatCount(files)} ${files === 1 ? 'file' : 'files'}${sizes}`,
      skipped.length > 0 && `Skipped ${skipped.join(', ')}`,
      failures > 0 && `${formatCount(failures)} failed`,
      this.#advice,
    ];
    if (this.#mayTellOf('')) progress.print(`${sentences.filter(Boolean).join('. ')}.`);
  }

  /** A filter is silent unless somebody watches: logrotate and cron take any word for an error. */
  #mayTellOf(path: string): boolean {
    const { flags } = this.#command;
    return !flags.quiet && (flags.verbose === true || descriptorFor(path, flags) === undefined || isatty(2));
  }

  #tellOf({ path, isInFolder }: Input, words: string): void {
    const { flags, progress } = this.#command;
    if (this.#mayTellOf(path) && (flags.verbose || !isInFolder))
      progress.print(printable(`${labelOf(path)}: ${words}`));
  }
}
