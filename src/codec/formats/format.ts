import type { SizeLimit } from '../errors.js';
import { MIB } from '../units.js';
import type { Coder, OutputItem } from './coder.js';

const WRITTEN_NAMES = ['huff', 'gzip', 'classic'] as const;
export const FORMAT_NAMES = [...WRITTEN_NAMES, 'zstd', 'br', 'zlib'] as const;
/** `zstd`, `br` and `zlib` are only read, and only in Node. */
export type FormatName = (typeof FORMAT_NAMES)[number];

/** The service and the command line also put several files in one ZIP. */
export const OUTPUT_NAMES = [...WRITTEN_NAMES, 'zip'] as const;

/** The values of `from`. */
export const FROM_NAMES = ['auto', ...FORMAT_NAMES] as const;
export type From = (typeof FROM_NAMES)[number];

export const LEVELS = ['fast', 'balanced', 'compact', 'best'] as const;
export type Level = (typeof LEVELS)[number];

/** Where an encoder that reads its input twice keeps it in between. */
export interface Store {
  append(bytes: Uint8Array): Promise<void> | undefined;
  read(): AsyncIterable<Uint8Array>;
}

/** The largest window that is read, which is what `zstd -d` takes unasked. */
export const MAX_WINDOW_SIZE: number = 128 * MIB;
/** What RFC 9659 allows zstd as a `Content-Encoding`. */
export const MAX_HTTP_ZSTD_WINDOW: number = 8 * MIB;

/** One decoder's share of the memory that all windows may take together. */
export interface WindowLease {
  /** The largest window that it has room for. */
  readonly size: number;
  /** Gives up what it has, and waits for room for this window. */
  reserve(size: number): Promise<void>;
  release(): void;
}

export interface DecoderOptions {
  limit: SizeLimit;
  /** Whether what precedes damage is put out before the run fails, as gzip does. Otherwise it fails at once. */
  outputsUntilDamage?: boolean | undefined;
  maxZstdWindow?: number | undefined;
  window?: WindowLease | undefined;
}

/** A format that can be read. */
export interface InputFormat {
  name: FormatName | 'none';
  extension: string;
  /** How it is told from the others: surely, by a start that other data can have too, or only by being named. */
  detection: 'magic' | 'guess' | 'none';
  checksum: 'always' | 'optional' | 'none';
  /** Whether a file that starts so is of this format. */
  recognises(head: Uint8Array): boolean;
  /** Whether its sender chooses how much memory a decoder takes. */
  hasLargeWindow?: boolean;
  /** How much of a file `recognises` needs, unless the file is shorter. */
  headSize: number;
  /** For a format with no magic: whether the input ends before all that it is known by. Any other format then comes first. */
  isTooShort?(head: Uint8Array): boolean;
  /** About what a whole file decodes to, so that the result need not be moved. */
  likelySize(bytes: Uint8Array): number;
  decoder(options: DecoderOptions): Coder;
  /** The same without waiting, for input that is all at hand. */
  decodeWhole(bytes: Uint8Array, limit: SizeLimit): Iterable<OutputItem>;
}

/** A format that can be written too. */
export interface Format extends InputFormat {
  name: (typeof WRITTEN_NAMES)[number];
  mediaType: string;
  levels: readonly Level[];
  defaultLevel: Level;
  /** Whether its output can start before its input has ended. */
  isOnePass: boolean;
  /** Whether two files, one after the other, decode to both originals in turn. */
  canBeConcatenated: boolean;
  /** The most that this many bytes can compress to, at any level. */
  bound(size: number): number;
  /** One that takes two passes must be given a place for its input. */
  encoder(level: Level, store?: Store): Coder;
  /** The same without waiting, for input that is all at hand. */
  encodeWhole(bytes: Uint8Array, level: Level): Iterable<OutputItem>;
}

/** What a result's name and headers need to know of its format. */
export interface Labels {
  name: InputFormat['name'] | 'zip';
  extension: string;
  mediaType?: string;
}

/** The formats that a platform has. The first is the default. */
export type Formats = readonly [Format, ...Format[]];

/** A file that ends within its magic counts too, so that it is reported as cut short. */
export function startsWith(magic: Uint8Array): (head: Uint8Array) => boolean {
  return (head) => head.length > 0 && magic.every((byte, index) => index >= head.length || head[index] === byte);
}
