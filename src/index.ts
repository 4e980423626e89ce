// The library. Nothing that is imported from here loads the server.

export { type InspectOptions, inspect, inspectStream } from './analysis/inspect.js';
export type { ContainerReport, HeaderBytes, MergeReport, Report, SymbolReport } from './analysis/report.js';
export { type ErrorCode, HuffdError } from './codec/errors.js';
export type { Options } from './codec/options.js';
export type { Sizes } from './codec/sizes.js';
export type { FormatName, Level } from './engine/formats/all.js';
export { compress, compressSync, decompress, decompressSync, type Input } from './library/buffers.js';
export { compressFile, decompressFile, type FileOptions, type FileResult } from './library/files.js';
export { type CodecStream, createCompressStream, createDecompressStream } from './library/streams.js';
