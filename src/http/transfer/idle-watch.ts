import { readFile } from 'node:fs/promises';
import type { Socket } from 'node:net';
import { HuffdError } from '../../codec/errors.js';
import { noticeReset } from '../../node/http.js';
import { SETTINGS } from '../settings.js';
import type { Transfer } from './transfer.js';

const CHECKS_PER_TIMEOUT: number = 4;
const PROBE_MS: number = 250;
const PROBES_BEFORE_INTERIM: number = 4;
/** A client that has half-closed may still leave later. */
const PROBES_PER_INTERIM: number = 12;

/** A transfer, and what the last check found. */
interface Entry {
  transfer: Transfer;
  movedBytes?: number;
  unsent?: string | undefined;
  idleChecks: number;
  probesSinceFin: number;
}

function hexPort(port: number | undefined): string {
  return (port ?? 0).toString(16).toUpperCase().padStart(4, '0');
}

/**
 * How much the kernel has still to send, where Linux tells. It takes more from us only once a third
 * of its buffer is free, so to Node alone a slow reader looks stalled for megabytes at a time.
 */
async function unsentBytes({ localPort, remotePort, remoteFamily }: Socket): Promise<string | undefined> {
  const table = await readFile(`/proc/net/tcp${remoteFamily === 'IPv6' ? '6' : ''}`, 'latin1').catch(() => '');
  return new RegExp(`:${hexPort(localPort)} \\w+:${hexPort(remotePort)} \\w+ (\\w+):`).exec(table)?.[1];
}

/**
 * A FIN does not say whether the client has gone or has only half-closed. A written byte does, because one that has gone
 * answers it with a reset. So an interim response is written, though only after a wait: some clients mishandle one.
 * HTTP/1.0 has none, and is left to TCP's keepalive.
 */
function probe(entry: Entry): void {
  const { socket, request, reply, isQueued } = entry.transfer;
  if (request.raw.httpVersionMajor !== 1) return;
  noticeReset(socket);
  if (!socket.readableEnded || !socket.writable || reply.raw.headersSent || isQueued) return;
  if (entry.probesSinceFin++ % PROBES_PER_INTERIM !== PROBES_BEFORE_INTERIM) return;
  if (request.raw.httpVersionMinor > 0) reply.raw.writeContinue();
  else socket.setKeepAlive(true, 1000);
}

/** Ends the transfers that have stalled or lost their client. Its timers serve all, so short requests pay nothing. */
export class IdleWatch {
  readonly #seconds: number;
  /** Oldest first. A `Map`'s outgrown tables would keep every request from the young generation's collector. */
  readonly #entries: Entry[] = [];
  #timers: NodeJS.Timeout[] | undefined;

  constructor(seconds: number) {
    this.#seconds = seconds;
  }

  get size(): number {
    return this.#entries.length;
  }

  add(transfer: Transfer): void {
    const entry = { transfer, idleChecks: 0, probesSinceFin: 0 };
    this.#entries.push(entry);
    transfer.onEnd(() => this.#entries.splice(this.#entries.indexOf(entry), 1));
    // The server's own timer knows nothing of the workers. Node sets it again after the response.
    if (transfer.socket.timeout) transfer.socket.setTimeout(0);
    this.#timers ??= [
      setInterval(() => this.#checkAll(), Math.ceil((this.#seconds * 1000) / CHECKS_PER_TIMEOUT)).unref(),
      setInterval(() => this.#entries.forEach(probe), PROBE_MS).unref(),
    ];
  }

  #checkAll(): void {
    for (const entry of [...this.#entries]) this.#check(entry);
    if (this.size > 0) return;
    this.#timers?.forEach(clearInterval);
    this.#timers = undefined;
  }

  async #check(entry: Entry): Promise<void> {
    const { transfer } = entry;
    const { socket, activity } = transfer;
    const movedBytes = socket.bytesRead + socket.bytesWritten + activity.bytes;
    const unsent = movedBytes === entry.movedBytes && socket.writableLength > 0 ? await unsentBytes(socket) : undefined;
    // A pipelined request is not to blame for its wait. The transfer ahead of it is timed in its place.
    const isBehind = transfer.isQueued && this.#entries.find((other) => other.transfer.socket === socket) !== entry;
    const isIdle =
      movedBytes === entry.movedBytes && unsent === entry.unsent && activity.jobs + activity.waits === 0 && !isBehind;
    Object.assign(entry, { movedBytes, unsent, idleChecks: isIdle ? entry.idleChecks + 1 : 0 });
    if (entry.idleChecks < CHECKS_PER_TIMEOUT || transfer.endReason) return;

    const way = `Keep the data moving, or raise ${SETTINGS.idleTimeout.variable}.`;
    const reason = new HuffdError('request_timeout', `Nothing was sent or received for ${this.#seconds} s. ${way}`);
    if (transfer.isQueued || transfer.reply.raw.headersSent) transfer.breakOff(reason);
    transfer.end(reason);
  }
}
