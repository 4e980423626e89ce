// Node gives each chunk of a body memory of its own. Left to the collector, tens of megabytes of it pile up,
// go back to the system, and are faulted in again. Freed at once, the same few blocks serve every chunk, from cache.

import { MessageChannel, type MessagePort } from 'node:worker_threads';
import { KIB } from '../../codec/units.js';
import { http } from '../node-http.js';

/** Anything smaller is not worth the call, and may share its memory. */
const MIN_SIZE: number = 16 * KIB;

/** Memory that is transferred to a closed port is freed. Node 20 has no plainer way. */
const nowhere: MessagePort = new MessageChannel().port1;
nowhere.close();

/** Empties a chunk that has been used, if it came from Node's parser and no other listener has seen it. */
function freeChunk(chunk: Buffer, source: unknown): void {
  const isOurs = source instanceof http.IncomingMessage && source.listenerCount('data') === 1;
  if (isOurs && chunk.length >= MIN_SIZE && chunk.length === chunk.buffer.byteLength) {
    nowhere.postMessage(undefined, [chunk.buffer as ArrayBuffer]);
  }
}

/** Frees the chunk once `use` has settled, or at once if there is none. */
export function freeChunkAfter(
  use: Promise<void> | undefined,
  chunk: Buffer,
  source: unknown,
): Promise<void> | undefined {
  if (!use) freeChunk(chunk, source);
  return use?.then(() => freeChunk(chunk, source));
}
