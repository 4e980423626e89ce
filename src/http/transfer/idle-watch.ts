import { readFile } from 'node:fs/promises';
import type { Socket } from 'node:net';

const CHECKS_PER_TIMEOUT: number = 4;
const PROBE_MS: number = 250;

export interface Watched {
  readonly socket: Socket;
  /** Whether it has the socket to itself. HTTP/2 never stops reading for one stream. */
  readonly isHttp1: boolean;
  readonly isQueued: boolean;
  /** Time in which this holds does not count as idle. */
  isExcused(): boolean;
  onIdle(): void;
}

/** What the last check found. */
interface Reading {
  moved: number;
  unsent: string | undefined;
  idleChecks: number;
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

/** Node learns of a reset only by reading or writing, and a busy transfer does neither. So it writes nothing. */
function probe({ socket, isHttp1 }: Watched): void {
  if (isHttp1 && socket.writable && socket.writableLength === 0) socket.write('');
}

/** Finds the sockets on which nothing has moved for some seconds. One timer serves all, so short requests pay nothing. */
export class IdleWatch {
  readonly seconds: number;
  /** Not a `Map`, whose outgrown tables would keep every request from the young generation's collector. */
  readonly #watched: Watched[] = [];
  readonly #readings: WeakMap<Watched, Reading> = new WeakMap();
  #timers: NodeJS.Timeout[] | undefined;

  constructor(seconds: number) {
    this.seconds = seconds;
  }

  add(watched: Watched): void {
    this.#watched.push(watched);
    this.#timers ??= [
      setInterval(() => this.#checkAll(), Math.ceil((this.seconds * 1000) / CHECKS_PER_TIMEOUT)).unref(),
      setInterval(() => this.#watched.forEach(probe), PROBE_MS).unref(),
    ];
  }

  remove(watched: Watched): void {
    this.#watched.splice(this.#watched.indexOf(watched), 1);
  }

  #checkAll(): void {
    for (const watched of [...this.#watched]) this.#check(watched, this.#readings.get(watched));
    if (this.#watched.length > 0) return;
    this.#timers?.forEach(clearInterval);
    this.#timers = undefined;
  }

  async #check(watched: Watched, last: Reading | undefined): Promise<void> {
    const { socket } = watched;
    const moved = socket.bytesRead + socket.bytesWritten;
    const unsent = moved === last?.moved && socket.writableLength > 0 ? await unsentBytes(socket) : undefined;
    if (!this.#watched.includes(watched)) return;
    // A transfer ahead of it on the connection is timed in its place.
    const isBehind = watched.isQueued && this.#watched.find((other) => other.socket === socket) !== watched;
    const isStill =
      !watched.isExcused() && !isBehind && last !== undefined && moved === last.moved && unsent === last.unsent;
    const idleChecks = isStill ? last.idleChecks + 1 : 0;
    this.#readings.set(watched, { moved, unsent, idleChecks });
    if (idleChecks === CHECKS_PER_TIMEOUT) watched.onIdle();
  }
}
