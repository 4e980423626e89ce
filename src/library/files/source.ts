import { type BigIntStats, constants, openSync } from 'node:fs';
import { NO_BYTES } from '../../codec/bytes/memory.js';
import { KIB, MIB } from '../../codec/units.js';
import { batched } from '../../engine/batcher.js';
import { batchSize } from '../../engine/scheduling.js';
import type { Scope } from '../../engine/scope.js';
import type { Sink } from '../../engine/sink.js';
import { type Access, checkNotShrunk, EXACT, IN_BACKGROUND } from './descriptors.js';
import { readPipe } from './pipe.js';

export interface Source {
  fd: number;
  stats: BigIntStats;
  /** Each chunk is valid until the next is asked for. */
  chunks: AsyncIterable<Uint8Array>;
  /** Call it once. */
  close(): void;
}

/** A read this large fills several jobs, and few of the codec's chunks lie across two of them and have to be copied together. */
const MAX_READ: number = 4 * MIB;
const MIN_READ: number = 64 * KIB;

export async function* chunksOf(fd: number, stats: BigIntStats, access: Access): AsyncGenerator<Uint8Array> {
  // The size is only a hint: a device has none, and a file may grow.
  const buffer = Buffer.allocUnsafeSlow(Math.min(MAX_READ, Math.max(MIN_READ, Number(stats.size) || MAX_READ)));
  // What has no size may stay silent for ever, and must not hold this thread up meanwhile.
  const { read } = stats.isFile() && stats.size > 0 ? access : IN_BACKGROUND;
  for (;;) {
    const size = await read(fd, buffer, null);
    if (size === 0) return checkNotShrunk(fd, stats);
    yield buffer.subarray(0, size);
  }
}

/** Takes the descriptor over. */
export async function sourceOf(fd: number, access: Access): Promise<Source> {
  const stats = await access.call('fstat', fd, EXACT);
  const chunks = chunksOf(fd, stats, access);
  // The generator returns only after a read that is under way, which must not meet a descriptor that is used again.
  const close = (): void => void chunks.return(undefined).then(() => access.call('close', fd).catch(() => {}));
  return { fd, stats, chunks, close };
}

export async function openSource(path: string | URL, access: Access): Promise<Source> {
  const stats = await access.call('stat', path, EXACT);
  // Elsewhere, a pipe that is opened without waiting for its writer seems to be at its end.
  if (stats.isFIFO() && process.platform === 'linux') {
    const fd = openSync(path, constants.O_RDONLY | constants.O_NONBLOCK);
    return { fd, stats, ...readPipe(fd) };
  }
  return sourceOf(await (stats.isFile() ? access : IN_BACKGROUND).call('open', path, 'r'), access);
}

/** Sends a whole source to a sink. It fails as soon as the scope ends, even while a pipe is silent. */
export function readSource({ chunks }: Source, scope: Scope, sink: Sink): Promise<void> {
  const read = async (write: Sink): Promise<void> => {
    for await (const chunk of chunks) await write(chunk, false);
    await write(NO_BYTES, true);
  };
  return scope.unlessEnded(read(batched(sink, scope, () => batchSize(1))));
}
