// The library. Nothing that is imported from here loads the server.

export { type InspectOptions, inspect, inspectStream } from './analysis/inspect.js';
export type {
  ColumnReport,
  ContainerReport,
  HeaderBytes,
  MergeReport,
  Report,
  SymbolReport,
} from './analysis/report.js';
export type { Input } from './codec/bytes/input.js';
export { type ErrorCode, HuffdError } from './codec/errors.js';
export type { FormatName, From, Level } from './codec/formats/format.js';
export type { FromOption, Options } from './codec/options.js';
export type { Range } from './codec/ranges/reader.js';
export type { Sizes } from './codec/sizes.js';
export type { BufferOptions } from './codec/whole.js';
export { compress, compressBound, compressSync, decompress, decompressSync } from './library/buffers.js';
export { compressFile, decompressFile, type FileOptions, type FileResult } from './library/files/files.js';
export { type CompressedReader, openCompressed } from './library/ranges.js';
export { type CodecStream, createCompressStream, createDecompressStream } from './library/streams.js';
export { createZipStream, type ZipEntry, type ZipOptions } from './library/zip.js';
