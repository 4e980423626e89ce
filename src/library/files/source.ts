import { constants, openSync, type Stats } from 'node:fs';
import { open, stat } from 'node:fs/promises';
import { KIB, MIB } from '../../codec/units.js';
import type { Transcoder } from '../../engine/transcoder.js';
import { readAt } from './descriptors.js';

export interface Source {
  fd: number;
  stats: Stats;
  /** Each chunk is valid until the next is asked for. */
  chunks: AsyncIterable<Uint8Array>;
  close(): void;
}

/** A read this large fills several jobs, and few windows lie across two of them and have to be copied together. */
const MAX_READ: number = 4 * MIB;
const MIN_READ: number = 64 * KIB;

export async function* chunksOf(fd: number, stats: Stats): AsyncGenerator<Uint8Array> {
  // The size is only a hint: a device has none, and a file may grow.
  const buffer = Buffer.allocUnsafeSlow(Math.min(MAX_READ, Math.max(MIN_READ, stats.size || MAX_READ)));
  for (;;) {
    const size = await readAt(fd, buffer, null);
    if (size === 0) return;
    yield buffer.subarray(0, size);
  }
}

/**
 * A thread that waits for a pipe cannot be stopped, and holds up the process's exit. Linux lets a socket wait
 * instead.
 */
async function openPipe(path: string | URL, stats: Stats): Promise<Source> {
  const { Socket } = await import('node:net');
  const fd = openSync(path, constants.O_RDONLY | constants.O_NONBLOCK);
  const socket = new Socket({ fd, writable: false });
  return { fd, stats, chunks: socket, close: () => socket.destroy() };
}

export async function openSource(path: string | URL): Promise<Source> {
  const stats = await stat(path);
  if (stats.isFIFO() && process.platform === 'linux') return openPipe(path, stats);

  const file = await open(path);
  const chunks = chunksOf(file.fd, stats);
  // The generator returns only after a read that is under way, which must not meet a descriptor that is used again.
  const close = (): void => void chunks.return(undefined).then(() => file.close().catch(() => {}));
  return { fd: file.fd, stats: await file.stat(), chunks, close };
}

/** Sends a whole source through a run. It fails as soon as the run does, even while a pipe is silent. */
export function transcode({ chunks }: Source, run: Transcoder): Promise<void> {
  return new Promise((resolve, reject) => {
    run.onFailure(reject);
    (async () => {
      for await (const chunk of chunks) await run.write(chunk);
      await run.end();
    })().then(resolve, (error) => run.abort(error));
  });
}
