// The library's calls for data that is all in memory.

import { type Input, toBytes } from '../codec/bytes/input.js';
import { invalid } from '../codec/errors.js';
import { planFrom } from '../codec/formats/all.js';
import type { CompressPlan, FromOption, Options, Plan } from '../codec/options.js';
import { type BufferOptions, codeWhole, collectorFor } from '../codec/whole.js';
import { type Resources, Scope, sharedResources } from '../engine/scope.js';
import { Transcoder } from '../engine/transcoder.js';

function asBuffer({ buffer, byteOffset, length }: Uint8Array): Buffer<ArrayBuffer> {
  return Buffer.from(buffer as ArrayBuffer, byteOffset, length);
}

export async function code(
  bytes: Uint8Array,
  given: Plan,
  resources: Resources,
  into?: Uint8Array,
): Promise<Buffer<ArrayBuffer>> {
  const [collector, plan] = collectorFor(bytes, given, into);
  try {
    const scope = new Scope(resources);
    await scope.unlessEnded(new Transcoder(plan, scope, (output) => collector.add(output)).write(bytes, true));
    return asBuffer(collector.finish());
  } catch (error) {
    collector.wipe();
    throw error;
  }
}

/** Compresses on the calling thread. */
export function compressSync(input: Input, options?: BufferOptions & FromOption): Buffer<ArrayBuffer> {
  const plan = planFrom('compress', options) as CompressPlan;
  const content = plan.from ? codeWhole(toBytes(input), plan.from).output : toBytes(input);
  return asBuffer(codeWhole(content, plan, options?.into).output);
}

/** Decompresses on the calling thread. */
export function decompressSync(input: Input, options?: BufferOptions): Buffer<ArrayBuffer> {
  return asBuffer(codeWhole(toBytes(input), planFrom('decompress', options), options?.into).output);
}

/** Compresses, on worker threads where that pays. Leave the input unchanged until it settles. */
export async function compress(input: Input, options?: BufferOptions & FromOption): Promise<Buffer<ArrayBuffer>> {
  return code(toBytes(input), planFrom('compress', options), sharedResources(), options?.into);
}

/** Decompresses, on worker threads where that pays. Leave the input unchanged until it settles. */
export async function decompress(input: Input, options?: BufferOptions): Promise<Buffer<ArrayBuffer>> {
  return code(toBytes(input), planFrom('decompress', options), sharedResources(), options?.into);
}

/** The most that `size` bytes can compress to with these options, and so a size for `into` that is always enough. */
export function compressBound(size: number, options?: Options): number {
  if (!Number.isSafeInteger(size) || size < 0) throw invalid('The size must be a whole number of bytes, zero or more.');
  return (planFrom('compress', options) as CompressPlan).format.bound(size);
}
