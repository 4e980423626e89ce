// What the WebAssembly module exports. Every function reads `INPUT` and writes `OUTPUT`, and only
// src/codec/kernel.ts calls them.

export { buildClassicCodes, classicNode, packClassic, unpackClassic } from './formats/classic';
export { encodeDeflate } from './formats/deflate';
export { decodeBlock, encodeHuff } from './formats/huff';
export { INPUT, OUTPUT } from './memory';
