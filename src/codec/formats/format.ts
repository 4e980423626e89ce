import type { SizeLimit } from '../errors.js';
import type { Coder, OutputItem } from './coder.js';

const FORMAT_NAMES = ['huff', 'gzip', 'classic'] as const;
export type FormatName = (typeof FORMAT_NAMES)[number];

/** The service and the command line also put several files in one ZIP. */
export const OUTPUT_NAMES = [...FORMAT_NAMES, 'zip'] as const;

export const LEVELS = ['fast', 'balanced', 'compact', 'best'] as const;
export type Level = (typeof LEVELS)[number];

/** Where an encoder that reads its input twice keeps it in between. */
export interface Store {
  append(bytes: Uint8Array): Promise<void> | undefined;
  read(): AsyncIterable<Uint8Array>;
}

export interface Format {
  name: FormatName;
  extension: string;
  mediaType: string;
  levels: readonly Level[];
  defaultLevel: Level;
  /** Whether its output can start before its input has ended. */
  isOnePass: boolean;
  /** Whether two files, one after the other, decode to both originals in turn. */
  canBeConcatenated: boolean;
  /** Whether a file that starts so is of this format. */
  recognises(head: Uint8Array): boolean;
  /** How much of a file `recognises` needs, unless the file is shorter. */
  headSize: number;
  /** About what a whole file decodes to, so that the result need not be moved. */
  likelySize(bytes: Uint8Array): number;
  /** The most that this many bytes can compress to, at any level. */
  bound(size: number): number;
  /** One that takes two passes must be given a place for its input. */
  encoder(level: Level, store?: Store): Coder;
  decoder(limit: SizeLimit, salvages?: boolean): Coder;
  /** The same two without waiting, for input that is all at hand. */
  encodeWhole(bytes: Uint8Array, level: Level): Iterable<OutputItem>;
  decodeWhole(bytes: Uint8Array, limit: SizeLimit): Iterable<OutputItem>;
}

/** What a result's name and headers need to know of its format. */
export interface Labels extends Pick<Format, 'extension' | 'mediaType'> {
  name: (typeof OUTPUT_NAMES)[number];
}

/** The formats that a platform has. The first is the default. */
export type Formats = readonly [Format, ...Format[]];

/** A file that ends within its magic counts too, so that it is reported as cut short. */
export function startsWith(magic: Uint8Array): (head: Uint8Array) => boolean {
  return (head) => head.length > 0 && magic.every((byte, index) => index >= head.length || head[index] === byte);
}
