import { clearTimeout, setTimeout } from 'node:timers';
import type { GrowingBuffer } from '../codec/bytes/growing-buffer.js';
import { NO_BYTES } from '../codec/bytes/memory.js';
import { type Lease, leaseBatch } from './leases.js';
import { MAX_GATHER_MS, nextIteration } from './scheduling.js';
import type { Scope } from './scope.js';
import { after, type Sink } from './sink.js';

/**
 * Sockets and pipes give 64 KiB at a time, and much of a job's overhead is the same for any size. So the chunks that
 * arrive in one event-loop iteration, or while `next` is busy, go on together, up to `size` bytes. If it `waits`, a
 * batch that is not full also waits a moment for more, or for the end.
 */
export function batched(next: Sink, scope: Scope, size: () => number, waits: boolean = false): Sink {
  /** Leased only while there are bytes to gather, so that a stalled upload holds none. */
  let batch: Lease<GrowingBuffer> | undefined;
  let passing: Promise<void> | undefined;
  let timer: NodeJS.Timeout | undefined;
  let hasEnded = false;

  async function pass(isLast: boolean): Promise<void> {
    const full = batch;
    batch = undefined;
    await next(full?.memory.bytes ?? NO_BYTES, isLast);
    full?.release();
  }

  /** While `next` is busy it does nothing, and is called again afterwards. */
  function flush(): void {
    clearTimeout(timer);
    timer = undefined;
    if (passing || hasEnded || !batch) return;
    passing = pass(false).then(() => {
      passing = undefined;
      flush();
    });
    passing.catch(scope.end);
  }

  function add(chunk: Uint8Array): ReturnType<Sink> {
    if (chunk.length === 0) return undefined;
    if (!batch && chunk.length >= size()) return passing?.then(() => add(chunk)) ?? next(chunk, false);
    batch ??= leaseBatch();
    const rest = batch.memory.take(chunk);
    if (rest.length > 0 || batch.memory.size >= size()) {
      if (passing) return passing.then(() => add(rest));
      flush();
      return add(rest);
    }
    if (waits) timer ??= setTimeout(flush, MAX_GATHER_MS);
    else nextIteration().then(flush);
    return undefined;
  }

  function end(): ReturnType<Sink> {
    hasEnded = true;
    clearTimeout(timer);
    return after(passing, () => pass(true));
  }

  return (chunk, isLast) => (isLast ? after(add(chunk), end) : add(chunk));
}
