// What the encoder has made of a block's text so far.

@unmanaged
export class Table {
  /** The text, from which the offsets of its fields count. */
  start: usize;
  size: u32;
  /** How many there are in `FIELDS`, and in `COLUMNS`. */
  fields: u32;
  columns: u32;
  /** Whether codings are chosen by trying each, and not by estimates. */
  triesEach: bool;
}
