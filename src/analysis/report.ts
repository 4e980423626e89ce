// The shape of what `inspect` returns. openapi.yaml describes each field.

export interface SymbolReport {
  byte: number;
  count: number;
  /** A string of 0 and 1. */
  code: string;
}

/** One step of the min-heap. An id below 256 is that byte's leaf; any other is an earlier merge. */
export interface MergeReport {
  id: number;
  left: number;
  right: number;
  weight: number;
}

/** The bytes that four ways of sending the same code would take. */
export interface HeaderBytes {
  explicitCodes: number;
  counts: number;
  mergeRecipe: number;
  canonicalLengths: number;
}

export interface ColumnReport {
  /** Where the file gives one: in a header row, or as the key before each value. */
  name?: string;
  /** The index in `columns` of the column that it is predicted from, or of the first such. */
  predictedFrom?: number;
  predictedBy?: 'lookup' | 'delta' | 'copy';
  coding: 'text' | 'dictionary' | 'digits';
  values: number;
  /** About the compressed bytes that it takes. */
  size: number;
  /** The end of the text before its values, such as a JSON name, and the start of one of them. */
  lead: string;
  example: string;
}

export interface ContainerReport {
  /** Null if the file ends before it. */
  version: number | null;
  /** What the block headers state, as far as they could be read. */
  originalSize: number;
  compressedSize: number;
  blocks: number;
  /** How many blocks there are of each kind that occurs. */
  blockKinds: Record<string, number>;
  /** Where there are blocks of records or columns: how many were found to hold what, in words. */
  layouts?: Record<string, number>;
  /** Those of the first block of columns, if there is one. */
  columns?: ColumnReport[];
  intact: boolean;
  /** Why it is not intact. */
  problem?: { code: string; detail: string };
}

export interface Report {
  size: number;
  entropyBitsPerByte: number;
  huffmanBits: number;
  symbols: SymbolReport[];
  merges: MergeReport[];
  headerBytes: HeaderBytes;
  compressedSize: number;
  /** Only for a `.huff` file. */
  container?: ContainerReport;
}
