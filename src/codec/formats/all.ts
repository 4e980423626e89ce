// Every format that Node has, and the plans that choose among them.

import { invalid, type SizeLimit } from '../errors.js';
import {
  type Choices,
  type CompressPlan,
  type DecompressPlan,
  type FromOption,
  limitFrom,
  type Options,
  oneOf,
  type Plan,
  planAmong,
} from '../options.js';
import type { Direction } from '../sizes.js';
import { CLASSIC } from './classic/format.js';
import { FORMAT_NAMES, type Formats, FROM_NAMES, type From, type InputFormat, type Labels } from './format.js';
import { GZIP } from './gzip/format.js';
import { HUFF } from './huff/format.js';
import { BROTLI, ZLIB, ZSTD } from './native/formats.js';
import { NONE } from './none.js';

export const FORMATS: Formats = [HUFF, GZIP, CLASSIC];
const ONLY_READ: readonly InputFormat[] = [ZSTD, ZLIB, BROTLI];
const READ: readonly InputFormat[] = [...FORMATS, ...ONLY_READ];
const DETECTED: readonly InputFormat[] = READ.filter(({ detection }) => detection !== 'none');
const WITH_MAGIC: readonly InputFormat[] = READ.filter(({ detection }) => detection === 'magic');

export function formatNamed(wanted: string | undefined): InputFormat | undefined {
  return READ.find(({ name }) => name === wanted);
}

export function planDecoding(from: From, limit: SizeLimit): DecompressPlan {
  const plan: DecompressPlan = { direction: 'decompress', format: undefined, candidates: DETECTED, limit };
  // Only a magic is sure enough to change what a file means.
  if (from === 'auto') return { ...plan, candidates: WITH_MAGIC, fallback: NONE };
  return { ...plan, format: formatNamed(from) };
}

export function makePlan(direction: Direction, choices: Choices, limit: SizeLimit): Plan {
  const onlyRead = ONLY_READ.find(({ name }) => name === choices.format);
  if (direction === 'decompress') {
    if (choices.format !== 'zip') oneOf('format', choices.format, FORMAT_NAMES);
    const plan = planAmong(FORMATS, direction, onlyRead ? { level: choices.level } : choices, limit) as DecompressPlan;
    return { ...plan, format: onlyRead ?? plan.format, candidates: DETECTED };
  }
  if (onlyRead) throw invalid(`huffd reads ${onlyRead.name} and does not write it. Use the format huff or gzip.`);
  const from = oneOf('value for from', choices.from, FROM_NAMES);
  // What comes compressed has had LZ77 at least, and at `fast` it would grow severalfold.
  const isRecompressed = from !== undefined && (choices.format ?? HUFF.name) === HUFF.name;
  const usualLevel = choices.usualLevel ?? (isRecompressed ? 'compact' : undefined);
  const plan = planAmong(FORMATS, direction, { ...choices, usualLevel }, limit) as CompressPlan;
  return from ? { ...plan, from: planDecoding(from, limit) } : plan;
}

export function planZip(choices: Choices, limit: SizeLimit): CompressPlan {
  return { ...(makePlan('compress', { ...choices, format: GZIP.name }, limit) as CompressPlan), isArchive: true };
}

export function planFrom(direction: Direction, options: Options & FromOption = {}): Plan {
  return makePlan(direction, options, limitFrom(options));
}

const TAR_EXTENSIONS: ReadonlyMap<string, InputFormat> = new Map([
  ['.tgz', GZIP],
  ['.tzst', ZSTD],
]);

function extensionOf(name: string): string {
  return name.slice(name.lastIndexOf('.')).toLowerCase();
}

/** The format that a name's extension stands for. */
export function formatOfName(name: string): InputFormat | undefined {
  const extension = extensionOf(name);
  return TAR_EXTENSIONS.get(extension) ?? READ.find((format) => format.extension === extension);
}

/** The name without its format's extension, or nothing if it has none. */
export function withoutExtension(name: string): string | undefined {
  const stem = name.slice(0, name.lastIndexOf('.'));
  if (!formatOfName(name) || /(^|[/\\])\.{0,2}$/.test(stem)) return undefined;
  return TAR_EXTENSIONS.has(extensionOf(name)) ? `${stem}.tar` : stem;
}

/** The name of what a file holds, once it has been read in this format. */
export function contentName(name: string, format: Labels | undefined): string {
  return format && format !== NONE ? (withoutExtension(name) ?? name) : name;
}
