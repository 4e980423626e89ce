import { invalid, type SizeLimit } from './errors.js';
import {
  type DecoderOptions,
  type Format,
  type FormatName,
  type Formats,
  type From,
  type InputFormat,
  LEVELS,
  type Level,
} from './formats/format.js';
import { USE_UNZIP } from './formats/lookalikes.js';
import type { Direction } from './sizes.js';

export interface Options {
  /** Compressing writes `huff` unless told otherwise. Decompressing detects the format. */
  format?: FormatName | undefined;
  /** `compact` suits most data; `fast` has no LZ77; `best` is slow. `huff` defaults to `fast`, or with `from` to `compact`. */
  level?: Level | undefined;
  /** The most uncompressed bytes to accept or produce. There is no limit by default. */
  maxSize?: number | undefined;
}

export interface FromOption {
  /** The input is in this format, and is decompressed first. `auto` goes by the magic of huff, gzip and zstd. */
  from?: From | undefined;
}

export interface CompressPlan {
  direction: 'compress';
  format: Format;
  level: Level;
  limit: SizeLimit;
  /** Whether the result is a ZIP archive. Its entries are gzip's DEFLATE, so that is the `format`. */
  isArchive?: boolean;
  /** How the input is decompressed first. */
  from?: DecompressPlan | undefined;
}

export interface DecompressPlan extends Omit<DecoderOptions, 'window'> {
  direction: 'decompress';
  /** The one that the input must have, if the caller named one. */
  format: InputFormat | undefined;
  /** The formats that are detected, in order. */
  candidates: readonly InputFormat[];
  /** The one that an input has if it starts with no candidate's whole magic. Without it, that is an error. */
  fallback?: InputFormat;
  /** Whether an input in none of the candidates is passed on unchanged. One whose magic looks damaged is still an error. */
  passesUnknown?: boolean | undefined;
  /** Whether a later stage may need a window while this one holds its own. */
  isFirstOfTwoWindows?: boolean;
}

/** Options that have been checked, with their defaults filled in. */
export type Plan = CompressPlan | DecompressPlan;

/** A format and a level as a user gave them. */
export interface Choices {
  format?: unknown;
  level?: unknown;
  from?: unknown;
  /** Takes the place of a format's default level, if the format has it. */
  usualLevel?: Level | undefined;
}

export function isZip(plan: Plan): plan is CompressPlan & { isArchive: true } {
  return plan.direction === 'compress' && plan.isArchive === true;
}

/** Returns the value if it is absent or one of the choices. */
export function oneOf<T extends string>(name: string, value: unknown, choices: readonly T[]): T | undefined {
  if (value === undefined || choices.includes(value as T)) return value as T | undefined;
  throw invalid(`${JSON.stringify(String(value))} is not a valid ${name}. Use one of: ${choices.join(', ')}.`);
}

export function limitFrom({ maxSize = Number.POSITIVE_INFINITY }: Options): SizeLimit {
  if (typeof maxSize !== 'number' || !(maxSize >= 0)) throw invalid('maxSize must be a number of bytes, zero or more.');
  return { bytes: Math.floor(maxSize), setting: 'maxSize' };
}

export function planAmong(formats: Formats, direction: Direction, choices: Choices, limit: SizeLimit): Plan {
  if (choices.format === 'zip') {
    const isReading = direction === 'decompress';
    throw invalid(isReading ? USE_UNZIP : 'A ZIP holds named files. In Node, use createZipStream.');
  }
  const names = formats.map(({ name }) => name);
  const name = oneOf('format', choices.format, names);
  const named = formats.find((format) => format.name === name);
  const given = oneOf('level', choices.level, LEVELS);
  if (direction === 'decompress') return { direction, format: named, candidates: formats, limit };

  const format = named ?? formats[0];
  const level = given ?? format.levels.find((known) => known === choices.usualLevel) ?? format.defaultLevel;
  if (!format.levels.includes(level)) {
    const able = formats.filter(({ levels }) => levels.includes(level)).map(({ name }) => name);
    const way = `With ${format.name}, use: ${format.levels.join(', ')}.`;
    throw invalid(`The level ${level} needs the ${able.join(' or ')} format. ${way}`);
  }
  return { direction, format, level, limit };
}

/** Whether its input is, or may be, compressed. */
export function decodes(plan: Plan): boolean {
  return plan.direction === 'decompress' || plan.from !== undefined;
}
