// The library's calls for data that is all in memory.

import { types } from 'node:util';
import { Collector } from '../codec/bytes/collector.js';
import { invalid } from '../codec/errors.js';
import type { Emit, Piece } from '../codec/formats/coder.js';
import { identify } from '../codec/formats/detect.js';
import { sumOverBlocks } from '../codec/formats/huff/blocks.js';
import { runTask } from '../codec/jobs.js';
import { type Options, type Plan, planFrom } from '../codec/options.js';
import { Meter } from '../codec/sizes.js';
import { FORMATS, type Format } from '../engine/formats/all.js';
import { type Resources, sharedResources } from '../engine/resources.js';
import { Transcoder } from '../engine/transcoder.js';

/** As in `node:zlib`. A string is taken as UTF-8. */
export type Input = string | ArrayBufferLike | ArrayBufferView;

export function toBytes(input: Input): Uint8Array {
  if (typeof input === 'string') return Buffer.from(input);
  if (ArrayBuffer.isView(input)) return new Uint8Array(input.buffer, input.byteOffset, input.byteLength);
  if (types.isAnyArrayBuffer(input)) return new Uint8Array(input);
  throw invalid('The input must be a string, a Buffer, a typed array or an ArrayBuffer.');
}

/** Room for the worst that `huff` and `gzip` do, or the size that a `.huff` file states. */
function expectedSize(bytes: Uint8Array, plan: Plan): number {
  if (plan.direction === 'compress') return bytes.length + Math.ceil(bytes.length / 1024) + 32;
  return FORMATS.huff.recognises(bytes) ? sumOverBlocks(bytes, ({ size }) => size) : 2 * bytes.length;
}

export function runPieces(pieces: Iterable<Piece>, emit: Emit): void {
  for (const piece of pieces) {
    if (piece instanceof Uint8Array) emit(piece);
    else runTask(piece.task, piece.input, emit);
  }
}

/** Runs a plan on this thread, without keeping its output. */
export function runSync(bytes: Uint8Array, plan: Plan, emit: Emit): { format: Format; sizes: Meter } {
  const sizes = new Meter(plan.direction, plan.limit);
  sizes.countInput(bytes.length);
  const isCompressing = plan.direction === 'compress';
  const format = isCompressing ? plan.format : identify(bytes, plan.format);
  runPieces(isCompressing ? format.encodeWhole(bytes, plan.level) : format.decodeWhole(bytes, plan.limit), (output) => {
    sizes.countOutput(output.length);
    emit(output);
  });
  return { format, sizes };
}

export function codeSync(bytes: Uint8Array, plan: Plan): { output: Buffer; format: Format; sizes: Meter } {
  const collector = new Collector(expectedSize(bytes, plan));
  const { format, sizes } = runSync(bytes, plan, (output) => collector.add(output));
  return { output: collector.finish(), format, sizes };
}

export async function code(bytes: Uint8Array, plan: Plan, resources: Resources = sharedResources()): Promise<Buffer> {
  const collector = new Collector(expectedSize(bytes, plan));
  await new Transcoder(plan, resources, (output) => collector.add(output)).end(bytes);
  return collector.finish();
}

/** Compresses on the calling thread. */
export function compressSync(input: Input, options?: Options): Buffer {
  return codeSync(toBytes(input), planFrom('compress', options)).output;
}

/** Decompresses on the calling thread. */
export function decompressSync(input: Input, options?: Options): Buffer {
  return codeSync(toBytes(input), planFrom('decompress', options)).output;
}

/** Compresses, on worker threads where that pays. Leave the input unchanged until it settles. */
export async function compress(input: Input, options?: Options): Promise<Buffer> {
  return code(toBytes(input), planFrom('compress', options));
}

/** Decompresses, on worker threads where that pays. Leave the input unchanged until it settles. */
export async function decompress(input: Input, options?: Options): Promise<Buffer> {
  return code(toBytes(input), planFrom('decompress', options));
}
