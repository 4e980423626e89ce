// A client's FIN comes after all that it has sent, and the sockets' buffers hold megabytes. Compressed, those can be
// minutes of work. So a compressed upload is read at a steady rate however slow its codec is, and waits in the spool.

import { MIB } from '../../codec/units.js';
import type { Stage } from '../transfer/transfer.js';
import { Backlog } from './backlog.js';
import { freeChunk } from './spent-chunks.js';

/** Linux buffers up to 10 MiB between the two ends, which this reads in under 2 s. */
const BYTES_PER_MS: number = (6 * MIB) / 1000;
/** A codec that is faster on the whole may pause for this long. */
const MAX_LEAD_MS: number = 500;
/** The rest of the spool is for results. */
const SHARE_OF_SPOOL: number = 1 / 4;

function within(milliseconds: number, pending: Promise<void>): Promise<void> {
  return new Promise((resolve, reject) => {
    const timer = setTimeout(resolve, milliseconds);
    pending.then(resolve, reject).finally(() => clearTimeout(timer));
  });
}

/** It must come before any stage that reuses or frees a chunk. */
export const keepReading: Stage = (next, transfer) => {
  const backlog = new Backlog(next, transfer);
  /** When the next chunk is to be read at the latest. */
  let due = Number.POSITIVE_INFINITY;

  function waitUntilDue(): Promise<void> | undefined {
    const { catchingUp } = backlog;
    const left = due - performance.now();
    return catchingUp && left > 0 ? within(left, catchingUp) : undefined;
  }

  async function putAside(chunk: Uint8Array): Promise<void> {
    await backlog.putAside(chunk);
    freeChunk(chunk, transfer);
    await waitUntilDue();
  }

  return (chunk, isLast) => {
    const now = performance.now();
    due = Math.min(Math.max(due, now - MAX_LEAD_MS), now + MAX_LEAD_MS) + chunk.length / BYTES_PER_MS;
    const hasRoom = transfer.spools.usedBytes < SHARE_OF_SPOOL * transfer.service.settings.spoolMaxSize;
    if (isLast || !hasRoom) return backlog.pass(chunk, isLast);
    if (backlog.catchingUp) return putAside(chunk);
    backlog.start(chunk);
    return waitUntilDue();
  };
};
