// Node gives each chunk of a body memory of its own. Left to the collector, tens of megabytes of it pile up,
// go back to the system, and are faulted in again. Freed at once, the same few blocks serve every chunk, from cache.

import { KIB } from '../../codec/units.js';
import { after } from '../../engine/sink.js';
import { freeNow } from '../../node/memory.js';
import type { Stage } from '../transfer/transfer.js';

/** Anything smaller is not worth the call, and may share its memory. */
const MIN_SIZE: number = 16 * KIB;

/** Frees each chunk that the later stages are done with, if it came from Node's parser and no other has seen it. */
export const freeSpentChunks: Stage = (next, { request, service }) => {
  const free = ({ buffer, length }: Uint8Array): void => {
    if (length < MIN_SIZE || length !== buffer.byteLength || request.raw.listenerCount('data') !== 1) return;
    freeNow(buffer as ArrayBuffer);
  };
  return service.host.ownsChunks ? (chunk, isLast) => after(next(chunk, isLast), () => free(chunk)) : next;
};
