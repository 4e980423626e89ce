// Node gives each chunk of a body memory of its own. Left to the collector, tens of megabytes of it pile up,
// go back to the system, and are faulted in again. Freed at once, the same few blocks serve every chunk, from cache.

import { after } from '../../engine/sink.js';
import { freeNow } from '../../node/memory.js';
import type { Stage } from '../transfer/transfer.js';

/** Frees each chunk that the later stages are done with, if it came from Node's parser and no other has seen it. */
export const freeSpentChunks: Stage = (next, { request, service }) => {
  const free = (chunk: Uint8Array): void => {
    if (request.raw.listenerCount('data') === 1) freeNow(chunk);
  };
  return service.host.ownsChunks ? (chunk, isLast) => after(next(chunk, isLast), () => free(chunk)) : next;
};
