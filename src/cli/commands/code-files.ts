// `huffd compress` and `huffd decompress`.

import { isatty } from 'node:tty';
import { makePlan } from '../../codec/formats/all.js';
import { MAX_WINDOW_SIZE } from '../../codec/formats/format.js';
import { limitFrom } from '../../codec/options.js';
import type { Direction } from '../../codec/sizes.js';
import { COMMAND_POLICY } from '../../engine/scheduling.js';
import { createResources, type Resources } from '../../engine/scope.js';
import { WindowBudget } from '../../engine/windows.js';
import { codeAll } from '../coding/batch.js';
import { checkUsage, descriptorFor } from '../coding/destination.js';
import { type CodeFlags, type Command, directionOf } from '../coding/flags.js';
import { allInputs, type Input, namedInput } from '../coding/inputs.js';
import { Report } from '../coding/report.js';
import { OwnFiles } from '../files/own-files.js';
import { STANDARD_STREAM } from '../files/source.js';
import { dieOnSignals } from '../interrupt.js';
import { Progress } from '../progress.js';
import { listFiles } from './list-files.js';
import { zipFiles } from './zip-files.js';

/** Files that run at once take turns with room for the largest window. */
function resourcesFor({ threads }: CodeFlags): Resources {
  const windows = new WindowBudget(MAX_WINDOW_SIZE);
  return { ...createResources(COMMAND_POLICY, threads || undefined), windows };
}

/** Nothing, if one of them is a stream. */
function totalSizeOf(inputs: Iterable<Input>): number | undefined {
  let total = 0;
  for (const { stats, isInFolder } of inputs) {
    if (stats && !stats.isFile() && !isInFolder) return undefined;
    total += Number(stats?.size ?? 0);
  }
  return total;
}

export async function codeFiles(name: Direction, files: string[], flags: CodeFlags): Promise<void> {
  const paths = files.length > 0 ? files : [STANDARD_STREAM];
  const direction = directionOf(name, flags);
  const limit = { ...limitFrom({ maxSize: flags.maxSize }), setting: '--max-size' };
  const resources = resourcesFor(flags);
  if (flags.format === 'zip' && direction === 'compress') return zipFiles(files, flags, limit, resources);
  const plan = makePlan(direction, flags, limit);
  checkUsage(paths, plan, flags);

  const named = paths.map(namedInput);
  if (flags.list) return listFiles(allInputs(named, flags.recursive), resources.spools);

  const command: Command = {
    plan,
    flags,
    resources,
    signal: dieOnSignals(),
    own: new OwnFiles(),
    progress: new Progress(),
  };
  for (const { stats } of named) command.own.add(stats, 'an input');
  const writesToTerminal = paths.some((path) => isatty(descriptorFor(path, flags) ?? -1));
  if (!flags.quiet && !writesToTerminal)
    await command.progress.start(() => totalSizeOf(allInputs(named, flags.recursive)));

  const report = new Report(command);
  await codeAll(allInputs(named, flags.recursive), command, report).finally(() => command.progress.stop());
  if (flags.recursive && named.some(({ stats }) => stats?.isDirectory())) report.tellTotals();
}
