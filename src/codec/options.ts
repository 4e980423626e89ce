import { FORMAT_NAMES, FORMATS, type Format, type FormatName, LEVELS, type Level } from '../engine/formats/all.js';
import { invalid, type SizeLimit } from './errors.js';
import type { Direction } from './sizes.js';

export interface Options {
  /** Compressing writes `huff` unless told otherwise. Decompressing detects the format. */
  format?: FormatName | undefined;
  /** `best` sorts each block first: far smaller text, far slower. Decompressing ignores it. */
  level?: Level | undefined;
  /** The most uncompressed bytes to accept or produce. There is no limit by default. */
  maxSize?: number | undefined;
}

/** Options that have been checked, with their defaults filled in. */
export type Plan =
  | { direction: 'compress'; format: Format; level: Level; limit: SizeLimit }
  | { direction: 'decompress'; format: Format | undefined; limit: SizeLimit };

/** Returns the value if it is absent or one of the choices. */
export function oneOf<T extends string>(name: string, value: unknown, choices: readonly T[]): T | undefined {
  if (value === undefined || choices.includes(value as T)) return value as T | undefined;
  throw invalid(`${JSON.stringify(String(value))} is not a valid ${name}. Use one of: ${choices.join(', ')}.`);
}

export function limitFrom({ maxSize = Number.POSITIVE_INFINITY }: Options): SizeLimit {
  if (typeof maxSize !== 'number' || !(maxSize >= 0)) throw invalid('maxSize must be a number of bytes, zero or more.');
  return { bytes: Math.floor(maxSize), setting: 'maxSize' };
}

export function makePlan(direction: Direction, choices: { format?: unknown; level?: unknown }, limit: SizeLimit): Plan {
  const name = oneOf('format', choices.format, FORMAT_NAMES);
  const level = oneOf('level', choices.level, LEVELS) ?? 'fast';
  if (direction === 'decompress') return { direction, format: name && FORMATS[name], limit };

  const format = FORMATS[name ?? 'huff'];
  if (!format.levels.includes(level)) {
    throw invalid(`The level ${level} needs the huff format. With ${format.name}, use: ${format.levels.join(', ')}.`);
  }
  return { direction, format, level, limit };
}

export function planFrom(direction: Direction, options: Options = {}): Plan {
  return makePlan(direction, options, limitFrom(options));
}
