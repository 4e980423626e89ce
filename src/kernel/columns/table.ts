// A block's text, and what the encoder has made of it so far.

import { KIB, TextEncoding } from '../constants';
import { NARROW_TEXT } from './regions';
import { detectEncoding, narrow } from './utf16';

/** A smaller block has too few rows to pay for its columns' masks and tables. */
const MIN_SIZE: u32 = 2 * KIB;

@unmanaged
export class Table {
  /** The text, from which the offsets of its fields count. It is the block's own, or that of UTF-16 as UTF-8. */
  start: usize;
  size: u32;
  encoding: TextEncoding;
  blockSize: u32;
  /** How many there are in `FIELDS`, and in `COLUMNS`. */
  fields: u32;
  columns: u32;
  /** Whether codings are chosen by trying each, and not by estimates. */
  triesEach: bool;
}

const TABLE: Table = changetype<Table>(memory.data(offsetof<Table>(), 8));

/** Null, if the block cannot be columns. It is valid until the next call, or until a block is decoded. */
export function startTable(start: usize, size: u32): Table | null {
  if (size < MIN_SIZE) return null;
  const table = TABLE;
  table.encoding = detectEncoding(start, size);
  const isWide = table.encoding !== TextEncoding.Bytes;
  table.start = isWide ? NARROW_TEXT : start;
  table.size = isWide ? narrow(start, size, table.encoding, NARROW_TEXT) : size;
  table.blockSize = size;
  return table.size > size ? null : table;
}
