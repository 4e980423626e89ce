// Every format, and the plans that choose among them.

import type { SizeLimit } from '../errors.js';
import { type Choices, type CompressPlan, limitFrom, type Options, type Plan, planAmong } from '../options.js';
import type { Direction } from '../sizes.js';
import { CLASSIC } from './classic/format.js';
import type { Formats } from './format.js';
import { GZIP } from './gzip/format.js';
import { HUFF } from './huff/format.js';

export const FORMATS: Formats = [HUFF, GZIP, CLASSIC];

export function makePlan(direction: Direction, choices: Choices, limit: SizeLimit): Plan {
  return planAmong(FORMATS, direction, choices, limit);
}

export function planZip(choices: Choices, limit: SizeLimit): CompressPlan {
  return { ...(makePlan('compress', { ...choices, format: GZIP.name }, limit) as CompressPlan), isArchive: true };
}

export function planFrom(direction: Direction, options: Options = {}): Plan {
  return makePlan(direction, options, limitFrom(options));
}

/** The name without its format's extension, or nothing if it has none. */
export function withoutExtension(name: string): string | undefined {
  if (/[^/\\]\.tgz$/i.test(name)) return `${name.slice(0, -'.tgz'.length)}.tar`;
  const format = FORMATS.find(({ extension }) => name.toLowerCase().endsWith(extension));
  const stem = format && name.slice(0, -format.extension.length);
  return stem && !/(^|[/\\])\.{0,2}$/.test(stem) ? stem : undefined;
}
