import type { Labels } from '../../codec/formats/format.js';
import type { FromOption, Options, Plan } from '../../codec/options.js';
import type { Range } from '../../codec/ranges/reader.js';
import type { Direction } from '../../codec/sizes.js';
import type { Resources } from '../../engine/scope.js';
import type { OwnFiles } from '../files/own-files.js';
import type { Progress } from '../progress.js';

/** The last so many bytes. */
export interface Tail {
  last: number;
}

/** Those of `huffd compress` and `huffd decompress`. */
export interface CodeFlags extends Omit<Options, 'format'>, FromOption {
  format?: Labels['name'];
  /** From the environment, for where no flag names a level. */
  usualLevel?: Options['level'];
  stdout?: boolean;
  output?: string;
  force?: boolean;
  decompress?: boolean;
  test?: boolean;
  quiet?: boolean;
  verbose?: boolean;
  recursive?: boolean;
  rm?: boolean;
  list?: boolean;
  salvage?: boolean;
  threads?: number;
  range?: Range | Tail;
}

/** What all the files of one command share. */
export interface Command {
  plan: Plan;
  flags: CodeFlags;
  resources: Resources;
  signal: AbortSignal;
  own: OwnFiles;
  progress: Progress;
}

/** Some flags make `compress` decompress. */
export function directionOf(command: Direction, { decompress, test, range, list, salvage }: CodeFlags): Direction {
  return decompress || test || range || list || salvage ? 'decompress' : command;
}
