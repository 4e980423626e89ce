// All the ways in which we manage memory and that Node does not document. test/node/ fails if any of them changes.

import type { Transform } from 'node:stream';
import { MessageChannel, type MessagePort } from 'node:worker_threads';

let closedPort: MessagePort | undefined;

/** Anything smaller is not worth the call to free it. */
const MIN_FREED_SIZE: number = 16 * 1024;

/**
 * Frees the memory under these bytes, unless they share it with others. Memory that is transferred to a closed port is
 * freed at once, and Node 20 has no plainer way.
 */
export function freeNow({ buffer, length }: Uint8Array): void {
  if (length < MIN_FREED_SIZE || length !== buffer.byteLength) return;
  if (!closedPort) {
    closedPort = new MessageChannel().port1;
    closedPort.close();
  }
  closedPort.postMessage(undefined, [buffer as ArrayBuffer]);
}

/**
 * V8 counts the buffers of an upload against the limit that it derives from our small heap, and would spend a third of
 * a large transfer on full collections that find nothing. It still heeds this flag once it has started.
 */
export function collectLessOften(): void {
  process.getBuiltinModule('node:v8').setFlagsFromString('--heap-growing-percent=400');
}

/**
 * On a large machine, Node 24 lets the young generation grow to 128 MiB, and dead buffers wait for it to fill. Its size
 * cannot be set once V8 has started, but its growth can be stopped.
 */
export function stopYoungGenerationGrowing(): void {
  process.getBuiltinModule('node:v8').setFlagsFromString('--semi-space-growth-factor=1');
}

/**
 * Node 22 keeps a destroyed zstd stream's window until the garbage collector takes the stream. A reset frees it at
 * once, but must not meet a write in the thread pool, so it waits for `lastWrite`. A write that fails destroys the
 * stream in place of calling back, even if that is destroyed already.
 */
export function freeWindowWhenDestroyed(stream: Transform, lastWrite: () => Promise<void> | undefined): void {
  const [destroy, close] = [stream.destroy.bind(stream), stream._destroy.bind(stream)];
  const failed = new Promise<void>((resolve) => {
    stream.destroy = (error) => {
      if (error) resolve();
      return destroy(error);
    };
  });
  stream._destroy = async (error, done) => {
    await Promise.race([lastWrite(), failed]);
    setImmediate(() => {
      (stream as unknown as { reset(): void }).reset();
      close(error, done);
    });
  };
}
