// All memory that is reused from one run to the next, and so from one client to the next.
//
// A lease is released only on proof that its holder is done: a sink that has returned or resolved, or a socket write
// that has completed. After any other ending it is just dropped, and the garbage collector takes the memory.
// Kernel slots cannot be dropped, so they are never given to a holder that might outlast its call.

import { GrowingBuffer } from '../codec/bytes/growing-buffer.js';
import { KIB, MIB } from '../codec/units.js';
import { MAX_BLOCK_SIZE } from '../kernel/constants.js';
import { freeNow } from '../node/memory.js';

export const PAGE_SIZE: number = 512 * KIB;
/** The pages that a service's spools may hold together. */
export const MEMORY_PAGES: number = (48 * MIB) / PAGE_SIZE;
const SMALL_PAGE_SIZE: number = 64 * KIB;
const MAX_SPARE_SMALL_PAGES: number = 64;
const MAX_SPARE_BATCHES: number = 16;

/** Tests set this global to a text, which then overwrites all released memory, so that a late reader shows. */
const FREED_MARKER: string | undefined = Reflect.get(globalThis, Symbol.for('huffd.freedMarker'));

export interface Lease<Memory> {
  readonly memory: Memory;
  /** Call it once. */
  release(): void;
}

function markFreed({ buffer, byteOffset, length }: Uint8Array): void {
  if (FREED_MARKER) Buffer.from(buffer, byteOffset, length).fill(FREED_MARKER);
}

/** New buffers take longer to fault in and to collect than their bytes take to code, so some are kept. */
function bufferPool(capacity: number, maxSpares: number): () => Lease<GrowingBuffer> {
  const spares: GrowingBuffer[] = [];
  return () => {
    const memory = spares.pop() ?? new GrowingBuffer(capacity);
    const release = (): void => {
      markFreed(memory.bytes);
      memory.clear();
      if (spares.length < maxSpares) spares.push(memory);
      else freeNow(memory.giveUp());
    };
    return { memory, release };
  };
}

/** An empty page, for a spool or for a socket. */
export const leasePage: () => Lease<GrowingBuffer> = bufferPool(PAGE_SIZE, MEMORY_PAGES + 1);

/** An empty page for a spool that holds little, or that finds all of `MEMORY_PAGES` taken. */
export const leaseSmallPage: () => Lease<GrowingBuffer> = bufferPool(SMALL_PAGE_SIZE, MAX_SPARE_SMALL_PAGES);

/** An empty buffer of up to a block, in which input is gathered. */
export const leaseBatch: () => Lease<GrowingBuffer> = bufferPool(MAX_BLOCK_SIZE, MAX_SPARE_BATCHES);

/** Leases the numbers of a kernel's slots. The last one released is taken first, so that few leave the cache. */
export function slotPool(numbers: number[], outputOf: (slot: number) => Uint8Array): () => Lease<number> {
  return () => {
    const memory = numbers.pop() as number;
    const release = (): void => {
      if (FREED_MARKER) markFreed(outputOf(memory));
      numbers.push(memory);
    };
    return { memory, release };
  };
}

/** Only kernels have shared memory. */
export function isInSlot(bytes: Uint8Array): boolean {
  return bytes.buffer instanceof SharedArrayBuffer;
}
