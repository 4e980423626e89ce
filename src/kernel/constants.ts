// What the kernel and the codec must agree on. This file is valid as both AssemblyScript and
// TypeScript, so each number exists once.

export const KIB = 1024;

/** The most original bytes that a block may hold. */
export const MAX_BLOCK_SIZE = 1024 * KIB;

/** `fast` codes chunks of this size, so that a chunk is still in cache for encoding after its histogram is taken. */
export const CHUNK_SIZE = 256 * KIB;

/** A chunk's blocks end at multiples of this, which keeps each aligned to the eight sub-histograms. */
export const SEGMENT_SIZE = 16 * KIB;

/** Room beside `MAX_BLOCK_SIZE` bytes of data for headers, and for stores that overshoot. */
export const HEADROOM = 4 * KIB;

/** The start of a kernel's memory is its own. The codec puts inputs and outputs behind this. */
export const SCRATCH_SIZE = 94 * MAX_BLOCK_SIZE;

export const INPUT_SIZE = MAX_BLOCK_SIZE + HEADROOM;

/**
 * An attempt that turns out too large may run up to a chunk past the end before it is dropped. A decoder
 * that is misled by damage reads up to 16 bits for each byte that it was told to produce, and is then
 * refused. An output follows its input, and both together hold the longest such read.
 */
export const OUTPUT_SIZE = 2 * MAX_BLOCK_SIZE + 4 * HEADROOM;

/** Set in the first byte of a file's final block. The other seven bits are the kind. */
export const LAST_BLOCK_FLAG = 0x80;

export enum BlockKind {
  Stored = 0,
  Repeated = 1,
  Huffman = 2,
  Planes = 3,
  Sorted = 4,
  // Version 2 adds these.
  Matched = 5,
  Records = 6,
  // Version 3 adds these.
  Columns = 7,
  Parsed = 8,
  // Version 4 adds this: columns that may be predicted from each other.
  Linked = 9,
}

/** How hard an encoder looks for a smaller coding. There is one for each level. */
export enum Effort {
  Fast = 0,
  Balanced = 1,
  Compact = 2,
  Best = 3,
}

/** The bytes at the start of a payload of records. The delta strides follow the others. */
export enum LayoutField {
  RecordSize = 0,
  WordSize = 1,
  IsBigEndian = 2,
  Phase = 3,
  StrideCount = 4,
  Strides = 5,
}

export const MAX_RECORD_SIZE = 128;
export const MAX_STRIDES = 3;
export const STRIDE_SIZE = 3;

/** How a block of linked columns holds its text. */
export enum TextEncoding {
  Bytes = 0,
  Utf16LittleEndian = 1,
  Utf16BigEndian = 2,
}

export enum ColumnCoding {
  Text = 0,
  Dictionary = 1,
  Digits = 2,
}

export enum Predictor {
  None = 0,
  /** The column's previous value. */
  Previous = 1,
  /** What last followed the column's previous value. */
  Successor = 2,
  /** What the column last had when its source had its present value. */
  Lookup = 3,
  /** The source's number. */
  Delta = 4,
  /** The source's text, as a part of the value. */
  Copy = 5,
}

/** The u32 at the start of a report on a column. The two excerpts follow them. */
export enum ColumnFact {
  Values = 0,
  CodedSize = 1,
  LeadSize = 2,
  ExampleSize = 3,
  Predictor = 4,
  Source = 5,
  /** Where its first value lies in the block's text. */
  FirstOffset = 6,
  Excerpts = 7,
}

export const MAX_EXCERPT_SIZE = 40;
export const COLUMN_FACTS_SIZE = 4 * ColumnFact.Excerpts + 2 * MAX_EXCERPT_SIZE;

export enum BlockStatus {
  Intact = 0,
  Malformed = 1,
  WrongChecksum = 2,
}

/** The furthest that a DEFLATE match may refer back. */
export const DEFLATE_WINDOW_SIZE = 32 * KIB;

/**
 * The bytes that a gzip reader keeps between calls, beside its window. They start as zeros, and begin with these u32.
 */
export const GUNZIP_STATE_SIZE = 384;
export enum GunzipField {
  Status = 0,
  /** The bytes of input that the last call used up. */
  Taken = 1,
}

export enum GunzipStatus {
  /** It has used up its output or its time. */
  Paused = 0,
  NeedsInput = 1,
  /** The same, but the input may also end here. */
  BetweenMembers = 2,
  // The rest are faults.
  OtherBytesFollow = 3,
  BadHeader = 4,
  BadBlock = 5,
  BadCodes = 6,
  BadSymbol = 7,
  TooFarBack = 8,
  WrongChecksum = 9,
  WrongSize = 10,
}

/** In a `classic` tree, a child is a node's index, this flag plus a byte, or `NO_BRANCH`. */
export const LEAF_FLAG = 0x8000;

/** The root is nobody's child, so its index can stand for a missing one. */
export const NO_BRANCH = 0;

/** What an encoder reports of its choices. An event is two u32: one of these, and its value. */
export enum TraceEvent {
  /** The `Tokenizer` that found the block's fields. */
  Tokenizer = 0,
  /** A payload's size, above a byte with its `BlockKind`. */
  Offer = 1,
}

export enum Tokenizer {
  None = 0,
  Fastq = 1,
  Json = 2,
  Xml = 3,
  Delimited = 4,
  FreeText = 5,
  Pairs = 6,
  Outline = 7,
  KeyedJson = 8,
}
