// The library. Nothing that is imported from here loads the server.

export { type InspectOptions, inspect, inspectStream } from './analysis/inspect.js';
export type { ContainerReport, HeaderBytes, MergeReport, Report, SymbolReport } from './analysis/report.js';
export { compress, compressSync, decompress, decompressSync, type Input } from './codec/buffers.js';
export { type ErrorCode, HuffdError } from './codec/errors.js';
export { compressFile, decompressFile, type FileOptions, type FileResult } from './codec/files.js';
export type { FormatName, Level } from './codec/formats.js';
export type { Options } from './codec/options.js';
export type { Sizes } from './codec/sizes.js';
export { type CodecStream, createCompressStream, createDecompressStream } from './codec/streams.js';
