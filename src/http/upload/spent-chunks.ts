// Node gives each chunk of a body memory of its own. Left to the collector, tens of megabytes of it pile up,
// go back to the system, and are faulted in again. Freed at once, the same few blocks serve every chunk, from cache.

import { after } from '../../engine/sink.js';
import { freeNow } from '../../node/memory.js';
import type { Stage, Transfer } from '../transfer/transfer.js';

/** Frees a chunk that all stages are done with, if it came from Node's parser and no other has seen it. */
export function freeChunk(chunk: Uint8Array, { request, service }: Transfer): void {
  if (service.host.ownsChunks && request.raw.listenerCount('data') === 1) freeNow(chunk);
}

export const freeSpentChunks: Stage = (next, transfer) => {
  if (!transfer.service.host.ownsChunks) return next;
  return (chunk, isLast) => after(next(chunk, isLast), () => freeChunk(chunk, transfer));
};
