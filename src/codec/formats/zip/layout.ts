// The records of a ZIP file, as PKWARE's APPNOTE lays them out. docs/format.md says which choices suit which reader.

import { littleEndian } from '../../bytes/little-endian.js';
import { joined, NO_BYTES } from '../../bytes/memory.js';

export const ZIP = { name: 'zip', extension: '.zip', mediaType: 'application/zip' } as const;

/** A field of four bytes, or of two, with this value says that the true one is in a ZIP64 record. */
export const IN_ZIP64: number = 0xffff_ffff;
const COUNT_IN_ZIP64: number = 0xffff;

export enum FileType {
  Mask = 0o170000,
  Folder = 0o040000,
  Regular = 0o100000,
  Link = 0o120000,
}

enum Signature {
  LocalHeader = 0x04034b50,
  Descriptor = 0x08074b50,
  DirectoryHeader = 0x02014b50,
  Zip64End = 0x06064b50,
  Zip64Locator = 0x07064b50,
  End = 0x06054b50,
}

const VERSION: number = 20;
const ZIP64_VERSION: number = 45;
const MADE_ON_UNIX: number = (3 << 8) | ZIP64_VERSION;
const HAS_DESCRIPTOR: number = 1 << 3;
const NAME_IS_UTF8: number = 1 << 11;
const DEFLATED: number = 8;
const DOS_FOLDER: number = 0x10;
const ZIP64_TAG: number = 0x0001;
const UNIX_TIME_TAG: number = 0x5455;

type Field = [value: number, size: number];

export interface Entry {
  name: Uint8Array;
  modified: Date;
  /** With its `FileType`. */
  mode: number;
  /** Where its local header starts. */
  offset: number;
  isDeflated: boolean;
  /** Whether the three figures below come behind its data, and whether its header says that they will be wide. */
  hasDescriptor: boolean;
  isWide: boolean;
  crc: number;
  size: number;
  compressedSize: number;
}

/** Local time in steps of two seconds, from 1980 to 2107. */
function dosTime(modified: Date): Field[] {
  const [earliest, latest] = [new Date(1980, 0, 1), new Date(2107, 11, 31)];
  const time = modified < earliest ? earliest : modified > latest ? latest : modified;
  return [
    [(time.getHours() << 11) | (time.getMinutes() << 5) | (time.getSeconds() >> 1), 2],
    [((time.getFullYear() - 1980) << 9) | ((time.getMonth() + 1) << 5) | time.getDate(), 2],
  ];
}

/** The ZIP64 field for these figures, and the time to the second and in no zone if that fits. */
function extraFields({ modified }: Entry, wide: number[]): Uint8Array {
  const seconds = Math.floor(modified.getTime() / 1000);
  const fields: Field[] = [];
  if (wide.length > 0) fields.push([ZIP64_TAG, 2], [8 * wide.length, 2], ...wide.map((value): Field => [value, 8]));
  if (seconds >= 0 && seconds < 2 ** 31) fields.push([UNIX_TIME_TAG, 2], [5, 2], [1, 1], [seconds, 4]);
  return littleEndian(...fields);
}

/** What both headers of an entry have, from the version needed to the size of the extra fields. */
function sharedFields(entry: Entry, needsZip64: boolean, figures: number[], extra: Uint8Array): Field[] {
  return [
    [needsZip64 ? ZIP64_VERSION : VERSION, 2],
    [NAME_IS_UTF8 | (entry.hasDescriptor ? HAS_DESCRIPTOR : 0), 2],
    [entry.isDeflated ? DEFLATED : 0, 2],
    ...dosTime(entry.modified),
    ...figures.map((figure): Field => [figure, 4]),
    [entry.name.length, 2],
    [extra.length, 2],
  ];
}

export function localHeader(entry: Entry): Uint8Array {
  const { hasDescriptor, isWide, crc, compressedSize, size } = entry;
  const unknown = isWide ? IN_ZIP64 : 0;
  const figures = hasDescriptor ? [0, unknown, unknown] : [crc, compressedSize, size];
  const extra = extraFields(entry, isWide ? [0, 0] : []);
  return joined(
    littleEndian([Signature.LocalHeader, 4], ...sharedFields(entry, isWide, figures, extra)),
    entry.name,
    extra,
  );
}

export function descriptor({ isWide, crc, compressedSize, size }: Entry): Uint8Array {
  const width = isWide || Math.max(size, compressedSize) > IN_ZIP64 ? 8 : 4;
  return littleEndian([Signature.Descriptor, 4], [crc, 4], [compressedSize, width], [size, width]);
}

/** If any figure needs ZIP64, all three go there, since some readers expect no less. */
export function directoryHeader(entry: Entry): Uint8Array {
  const { crc, size, compressedSize, offset, mode } = entry;
  const isWide = entry.isWide || Math.max(size, compressedSize, offset) >= IN_ZIP64;
  const extra = extraFields(entry, isWide ? [size, compressedSize, offset] : []);
  const fields = littleEndian(
    [Signature.DirectoryHeader, 4],
    [MADE_ON_UNIX, 2],
    ...sharedFields(entry, isWide, isWide ? [crc, IN_ZIP64, IN_ZIP64] : [crc, compressedSize, size], extra),
    // No comment, the first disk, and not known to be text.
    [0, 6],
    [(mode & FileType.Mask) === FileType.Folder ? DOS_FOLDER : 0, 2],
    [mode, 2],
    [isWide ? IN_ZIP64 : offset, 4],
  );
  return joined(fields, entry.name, extra);
}

/** What follows a directory of so many entries. */
export function ending(count: number, start: number, end: number): Uint8Array {
  const size = end - start;
  const totals = (countSize: number, width: number, most: number): Field[] => [
    [Math.min(count, most), countSize],
    [Math.min(count, most), countSize],
    [width === 4 ? Math.min(size, IN_ZIP64) : size, width],
    [width === 4 ? Math.min(start, IN_ZIP64) : start, width],
  ];
  const zip64 = littleEndian(
    [Signature.Zip64End, 4],
    // The size of the rest of this record.
    [44, 8],
    [MADE_ON_UNIX, 2],
    [ZIP64_VERSION, 2],
    [0, 8],
    ...totals(8, 8, count),
    [Signature.Zip64Locator, 4],
    [0, 4],
    [end, 8],
    [1, 4],
  );
  const needsZip64 = count >= COUNT_IN_ZIP64 || end >= IN_ZIP64;
  return joined(
    needsZip64 ? zip64 : NO_BYTES,
    littleEndian([Signature.End, 4], [0, 4], ...totals(2, 4, COUNT_IN_ZIP64), [0, 2]),
  );
}
