import { type ConnectOpts, Socket, type SocketConstructorOpts } from 'node:net';
import { KIB } from '../../codec/units.js';

/** What a pipe holds on Linux. */
const CHUNK_SIZE: number = 64 * KIB;

/**
 * Reads a pipe or a socket, and closes it in the end. A thread that waited for one could not be stopped, and would
 * hold up the process's exit, so the event loop waits. As a stream, it would take new memory for every chunk.
 */
export function readPipe(fd: number): { chunks: AsyncIterable<Uint8Array>; close(): void } {
  const buffer = Buffer.allocUnsafeSlow(CHUNK_SIZE);
  let onRead: (size: number) => void = () => {};
  const callback = (size: number): boolean => {
    onRead(size);
    return false;
  };
  const options: SocketConstructorOpts & ConnectOpts = { fd, writable: false, onread: { buffer, callback } };
  const socket = new Socket(options).pause();
  socket.on('error', () => {}).on('close', () => onRead(0));

  async function* chunks(): AsyncGenerator<Uint8Array> {
    while (!socket.destroyed) {
      const size = await new Promise<number>((resolve) => {
        onRead = resolve;
        socket.resume();
      });
      if (size > 0) yield buffer.subarray(0, size);
    }
    if (!socket.readableEnded) throw socket.errored ?? new Error('The pipe was closed before its end.');
  }
  return { chunks: chunks(), close: () => socket.destroy() };
}
