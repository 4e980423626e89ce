import { readFile } from 'node:fs/promises';
import type { Socket } from 'node:net';

const CHECKS_PER_TIMEOUT: number = 4;

function hexPort(port: number | undefined): string {
  return (port ?? 0).toString(16).toUpperCase().padStart(4, '0');
}

/**
 * How much the kernel has still to send, where Linux tells. It takes more from us only once a third
 * of its buffer is free, so to Node alone a slow reader looks stalled for megabytes at a time.
 */
async function unsentBytes({ localPort, remotePort, remoteFamily }: Socket): Promise<string | undefined> {
  const table = await readFile(`/proc/net/tcp${remoteFamily === 'IPv6' ? '6' : ''}`, 'latin1').catch(() => '');
  return new RegExp(`:${hexPort(localPort)} \\w+:${hexPort(remotePort)} \\w+ (\\w+):`).exec(table)?.[1];
}

/**
 * Calls `onIdle` when nothing has moved on the socket for `seconds`. Time in which `isExcused`
 * holds does not count. Returns a function that ends the watch.
 */
export function watchForIdle(
  socket: Socket,
  seconds: number,
  isExcused: () => boolean,
  onIdle: () => void,
): () => void {
  let moved = socket.bytesRead + socket.bytesWritten;
  let unsent: string | undefined;
  let idleChecks = 0;

  async function check(): Promise<void> {
    const movedNow = socket.bytesRead + socket.bytesWritten;
    const unsentNow = movedNow === moved && socket.writableLength > 0 ? await unsentBytes(socket) : undefined;
    const isMoving = isExcused() || movedNow !== moved || unsentNow !== unsent;
    moved = movedNow;
    unsent = unsentNow;
    idleChecks = isMoving ? 0 : idleChecks + 1;
    if (idleChecks === CHECKS_PER_TIMEOUT) onIdle();
  }

  const timer = setInterval(check, Math.ceil((seconds * 1000) / CHECKS_PER_TIMEOUT));
  return () => clearInterval(timer);
}
