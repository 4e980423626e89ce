// The only place where reused memory reaches a socket.

import type { Http2ServerResponse, Http2Session } from 'node:http2';
import { NO_BYTES, slices } from '../../codec/bytes/memory.js';
import { isInSlot, leasePage, PAGE_SIZE } from '../../engine/leases.js';
import type { Sink } from '../../engine/sink.js';
import { CONNECTION_CLOSED, type Transfer } from '../transfer/transfer.js';

/** A peer that leaves more resets than this unacknowledged is not listening. */
const MAX_CANCELLED_WRITES: number = 128;
const cancelledWrites: WeakMap<Http2Session, Set<Uint8Array>> = new WeakMap();

/**
 * When an HTTP/2 stream is reset, Node 20 lets go of its write though the socket may still be sending from it. Collected
 * memory could then be allocated to another client. The reply to a ping proves that all earlier bytes have left.
 */
function keepUntilSent(session: Http2Session, bytes: Uint8Array): void {
  const kept = cancelledWrites.get(session) ?? new Set();
  cancelledWrites.set(session, kept.add(bytes));
  if (kept.size > MAX_CANCELLED_WRITES) session.destroy();
  const sent = [...kept];
  if (!session.destroyed) session.ping((error) => error || sent.map((write) => kept.delete(write)));
}

/** Resolves only on proof that the socket is done with the bytes. Node calls a cancelled write back with no error. */
function writeOnce(transfer: Transfer, bytes: Uint8Array, isLast: boolean): Promise<void> {
  const { raw } = transfer.reply;
  const { stream } = raw as unknown as Partial<Http2ServerResponse>;
  const session = stream?.session;
  const write = new Promise<void>((resolve, reject) => {
    raw.write(bytes, (error) =>
      error || (stream ?? transfer.socket).destroyed ? reject(CONNECTION_CLOSED) : resolve(),
    );
    if (isLast) raw.end();
  });
  // The transfer ends in the same tick as its last write completes, and that must still count as proof.
  const writing = isLast ? write : transfer.unlessEnded(write);
  if (session) writing.catch(() => keepUntilSent(session, bytes));
  return writing;
}

async function writeCopies(transfer: Transfer, bytes: Uint8Array): Promise<void> {
  const page = leasePage();
  for (const slice of slices(bytes, PAGE_SIZE)) await writeOnce(transfer, page.memory.keep(slice), false);
  page.release();
}

/** The sink for a response's body. If it fails, the socket may still hold the bytes, but never a kernel slot. */
export function writeToSocket(transfer: Transfer, bytes: Uint8Array, isLast: boolean): ReturnType<Sink> {
  if (transfer.endReason) throw transfer.endReason;
  if (bytes.length === 0) return isLast ? void transfer.reply.raw.end() : undefined;
  if (!isInSlot(bytes)) return writeOnce(transfer, bytes, isLast);
  return writeCopies(transfer, bytes).then(() => writeToSocket(transfer, NO_BYTES, isLast));
}
