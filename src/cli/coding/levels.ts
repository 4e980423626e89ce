// The ways to name a level: by name, by gzip's and zstd's numbers, and in the environment.

import { type Command, Option } from 'commander';
import { invalid } from '../../codec/errors.js';
import { LEVELS, type Level } from '../../codec/formats/format.js';
import { oneOf } from '../../codec/options.js';
import type { Direction } from '../../codec/sizes.js';
import { SETTINGS } from '../../http/settings.js';
import { type CodeFlags, directionOf } from './flags.js';

const SHORTHANDS: Record<Level, string[]> = {
  fast: ['-1', '-2', '--fast'],
  balanced: ['-3', '-4', '-5', '-6'],
  compact: ['-7', '-8'],
  best: ['-9', '--best'],
};
/** zstd's highest. */
const MAX_NUMBER: number = 22;

export function addLevels(command: Command): void {
  const description =
    'or -1 (--fast) to -9 (--best); default: HUFFD_LEVEL, or fast; compact with --from; balanced for gzip and zip';
  command.addOption(new Option('--level <level>', description).choices(LEVELS));
  for (const [level, flags] of Object.entries(SHORTHANDS)) {
    for (const option of flags.map((flag) => new Option(flag).hideHelp())) {
      command.addOption(option).on(`option:${option.name()}`, () => command.setOptionValue('level', level));
    }
  }
}

function asDigit(number: string): string {
  if (Number(number) >= 10 && Number(number) <= MAX_NUMBER) return '9';
  throw invalid(`-${number} is no level. Use -1 to -${MAX_NUMBER}.`);
}

/** Commander would read `-12` as `-1 -2`. A value, as in `--range -12` or `-T12`, is left as it is. */
export function withLevelsAsDigits(command: Command, args: string[]): string[] {
  const takesValue = (flag: string): boolean =>
    command.options.some(({ short, long, required }) => required && (flag === short || flag === long));
  let [isValue, areOperands] = [false, false];
  return args.map((arg) => {
    const wasValue = isValue;
    areOperands ||= arg === '--' && !wasValue;
    isValue = !wasValue && takesValue(arg);
    if (wasValue || areOperands || !/^-[^-]/.test(arg)) return arg;
    const valueStart = 1 + arg.split('').findIndex((letter) => takesValue(`-${letter}`));
    const end = valueStart || arg.length;
    isValue = valueStart === arg.length;
    return arg.slice(0, end).replace(/\d{2,}/g, asDigit) + arg.slice(end);
  });
}

export function withUsualLevel(flags: CodeFlags, direction: Direction): CodeFlags {
  const { variable } = SETTINGS.level;
  if (flags.level || directionOf(direction, flags) === 'decompress') return flags;
  return { ...flags, usualLevel: oneOf(variable, process.env[variable]?.trim() || undefined, LEVELS) };
}
