// What the WebAssembly module exports. Every function is told where its input and its output lie, and
// only src/codec/kernel.ts calls them.

export { reportColumns } from './columns/report';
export { crc32 } from './deflate/crc32';
export { addToHistogram, buildClassicCodes, classicNode, decodeClassic, encodeClassic } from './formats/classic';
export { encodeDeflate } from './formats/deflate';
export { gunzip } from './formats/gunzip';
export { checksumAt, decodeBlock, encodeHuff, takeVerifyFailure } from './formats/huff';
export { copyTrace } from './trace';
