// `huffd/browser`: the `huff` and `gzip` formats on the calling thread, with nothing from Node.

export type { Input } from '../../codec/bytes/input.js';
export { type ErrorCode, HuffdError } from '../../codec/errors.js';
export type { Level } from '../../codec/formats/format.js';
export type { Options } from '../../codec/options.js';
export type { Range } from '../../codec/ranges/reader.js';
export type { BufferOptions } from '../../codec/whole.js';
export { compress, decompress } from './buffers.js';
export { type CompressedReader, openCompressed } from './ranges.js';
export { type CodecStream, createCompressStream, createDecompressStream } from './streams.js';
