import { constants, openSync, type Stats } from 'node:fs';
import { open, stat } from 'node:fs/promises';
import { MIB } from '../../codec/units.js';
import type { Transcoder } from '../../engine/transcoder.js';
import { readAt } from './descriptors.js';

export interface Source {
  fd: number;
  stats: Stats;
  /** Each chunk is valid until the next is asked for. */
  chunks: AsyncIterable<Uint8Array>;
  close(): void;
}

export async function* chunksOf(fd: number): AsyncGenerator<Uint8Array> {
  const buffer = Buffer.allocUnsafeSlow(MIB);
  for (;;) {
    const size = await readAt(fd, buffer, null);
    if (size === 0) return;
    yield buffer.subarray(0, size);
  }
}

/** A thread that waits for a pipe cannot be stopped, and holds up the process's exit. Linux lets a socket wait instead. */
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
  const chunks = chunksOf(file.fd);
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
