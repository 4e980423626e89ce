import type { SizeLimit } from '../../codec/errors.js';
import type { Coder, Piece } from '../../codec/formats/coder.js';
import { HuffDecoder } from '../../codec/formats/huff/decoder.js';
import { HuffEncoder } from '../../codec/formats/huff/encoder.js';
import { MAGIC } from '../../codec/formats/huff/layout.js';
import { Effort } from '../../kernel/constants.js';
import type { SpoolSpace } from '../spool.js';
import { ClassicDecoder } from './classic/decoder.js';
import { ClassicEncoder, encodeClassicWhole } from './classic/encoder.js';
import { looksClassic, MAX_TABLE_SIZE } from './classic/table.js';
import { GzipDecoder, gunzipWhole } from './gzip/decoder.js';
import { GZIP_MAGIC, GzipEncoder } from './gzip/encoder.js';

export const FORMAT_NAMES = ['huff', 'gzip', 'classic'] as const;
export type FormatName = (typeof FORMAT_NAMES)[number];

export const LEVELS = ['fast', 'best'] as const;
export type Level = (typeof LEVELS)[number];

export interface Format {
  name: FormatName;
  extension: string;
  mediaType: string;
  levels: readonly Level[];
  /** Whether its output can start before its input has ended. */
  isOnePass: boolean;
  /** Whether two files, one after the other, decode to their joined originals. */
  canBeJoined: boolean;
  /** Whether a file that starts so is of this format. */
  recognises(head: Uint8Array): boolean;
  /** How much of a file `recognises` needs, unless the file is shorter. */
  headSize: number;
  encoder(level: Level, spools: SpoolSpace): Coder;
  decoder(limit: SizeLimit): Coder;
  /** The same two without waiting, for input that is all at hand. */
  encodeWhole(bytes: Uint8Array, level: Level): Iterable<Piece>;
  decodeWhole(bytes: Uint8Array, limit: SizeLimit): Iterable<Piece>;
}

const EFFORTS: Record<Level, Effort> = { fast: Effort.Fast, best: Effort.Best };

/** A file that ends within its magic counts too, so that it is reported as cut short. */
function startsWith(magic: Uint8Array): (head: Uint8Array) => boolean {
  return (head) => head.length > 0 && magic.every((byte, index) => index >= head.length || head[index] === byte);
}

export const FORMATS: Record<FormatName, Format> = {
  huff: {
    name: 'huff',
    extension: '.huff',
    mediaType: 'application/octet-stream',
    levels: LEVELS,
    isOnePass: true,
    canBeJoined: true,
    recognises: startsWith(MAGIC),
    headSize: MAGIC.length,
    encoder: (level) => new HuffEncoder(EFFORTS[level]),
    decoder: (limit) => new HuffDecoder(limit),
    encodeWhole: (bytes, level) => new HuffEncoder(EFFORTS[level]).feed(bytes, true),
    decodeWhole: (bytes, limit) => new HuffDecoder(limit).feed(bytes, true),
  },
  gzip: {
    name: 'gzip',
    extension: '.gz',
    mediaType: 'application/gzip',
    levels: ['fast'],
    isOnePass: true,
    canBeJoined: true,
    recognises: startsWith(GZIP_MAGIC),
    headSize: GZIP_MAGIC.length,
    encoder: () => new GzipEncoder(),
    decoder: () => new GzipDecoder(),
    encodeWhole: (bytes) => new GzipEncoder().feed(bytes, true),
    decodeWhole: (bytes, limit) => [gunzipWhole(bytes, limit)],
  },
  classic: {
    name: 'classic',
    extension: '.huf',
    mediaType: 'application/octet-stream',
    levels: ['fast'],
    isOnePass: false,
    canBeJoined: false,
    recognises: looksClassic,
    headSize: MAX_TABLE_SIZE,
    encoder: (_, spools) => new ClassicEncoder(spools.create()),
    decoder: () => new ClassicDecoder(),
    encodeWhole: encodeClassicWhole,
    decodeWhole: (bytes) => new ClassicDecoder().feed(bytes, true),
  },
};

/** The name without its format's extension, or nothing if it has none. */
export function withoutExtension(name: string): string | undefined {
  if (/[^/\\]\.tgz$/i.test(name)) return `${name.slice(0, -'.tgz'.length)}.tar`;
  const format = Object.values(FORMATS).find(({ extension }) => name.toLowerCase().endsWith(extension));
  const stem = format && name.slice(0, -format.extension.length);
  return stem && !/(^|[/\\])\.{0,2}$/.test(stem) ? stem : undefined;
}
