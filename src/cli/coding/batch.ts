// Codes a command's files. A small one is a single job, so several run at once, and are reported in order.

import { basename } from 'node:path';
import { withoutExtension } from '../../codec/formats/all.js';
import { Pacer } from '../../codec/pacer.js';
import { MIB } from '../../codec/units.js';
import { descriptorFor } from './destination.js';
import type { Command } from './flags.js';
import type { Input } from './inputs.js';
import { codeFile } from './one-file.js';
import type { Report } from './report.js';

/** A larger file keeps all threads busy by itself. */
const MAX_SHARED_SIZE: number = 4 * MIB;
/** Enough that no thread runs dry while a file is opened, read back or synced. */
const FILES_PER_THREAD: number = 4;
const MAX_FILES: number = 64;

/** Two files that could be each other's output, or have the same one, have the same stem on any file system. */
function stemOf(path: string): string {
  const shorter = withoutExtension(path);
  return shorter === undefined ? basename(path).normalize().toLowerCase() : stemOf(shorter);
}

function mustRunAlone({ path, stats, isInFolder }: Input, { flags }: Command): boolean {
  const isSmall = stats?.isFile() ? stats.size <= MAX_SHARED_SIZE : isInFolder;
  return !isSmall || descriptorFor(path, flags) !== undefined;
}

export async function codeAll(inputs: Iterable<Input>, command: Command, report: Report): Promise<void> {
  const maxFiles = Math.min(MAX_FILES, FILES_PER_THREAD * command.resources.pool.size);
  const running: { stem: string; tell: Promise<() => void> }[] = [];
  const finishWhile = async (mustWait: () => boolean): Promise<void> => {
    while (running.length > 0 && mustWait()) (await running.shift()?.tell)?.();
  };

  const pacer = new Pacer();
  for (const input of inputs) {
    // A small file never waits for the event loop, which is where a signal is heard.
    if (pacer.isDue) await pacer.rest();
    const [stem, isAlone] = [stemOf(input.path), mustRunAlone(input, command)];
    await finishWhile(() => isAlone || running.length >= maxFiles || running.some((other) => other.stem === stem));
    command.progress.label = input.path;
    const tell = codeFile(input, command).then(
      (done) => () => report.addDone(input, done),
      (error) => () => report.addUndone(input, error),
    );
    running.push({ stem, tell });
    await finishWhile(() => isAlone);
  }
  await finishWhile(() => true);
}
