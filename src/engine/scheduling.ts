// The scheduling policy: which thread runs a job, how far a run may get ahead, and how much one iteration of the event
// loop may do. Work is counted in estimated milliseconds, and I/O in bytes.
//
// The service's own thread does not stand in for a worker, since its cores are as busy without that.

import { setImmediate } from 'node:timers';
import { KIB, MIB } from '../codec/units.js';

/** What the calling thread may do itself. A job that crosses to a worker can take half as long again. */
export interface ThreadPolicy {
  /** Each run does its first so many milliseconds at once. */
  inlineMs: number;
  /** So do longer runs, up to this for all of them in one iteration, or up to `aloneMs` for one that is alone. */
  iterationMs: number;
  aloneMs: number;
  /** The longest job that it takes from the queue, one in an iteration, while the workers are full. */
  helpMs: number;
  /** Whether it takes a job whose content may make it run far longer than its estimate. */
  takesUnpredictable: boolean;
}

/** Its thread has the sockets to serve, so it never helps. */
export const SERVICE_POLICY: ThreadPolicy = {
  inlineMs: 0.125,
  iterationMs: 1.25,
  aloneMs: 4,
  helpMs: 0,
  takesUnpredictable: false,
};
/** A host's event loop is held for about one job at `fast`. */
export const LIBRARY_POLICY: ThreadPolicy = {
  inlineMs: 1,
  iterationMs: 0,
  aloneMs: 0,
  helpMs: 1.25,
  takesUnpredictable: true,
};
/** Its thread has nothing else to do, so it helps with the jobs of `fast` and `balanced`. */
export const COMMAND_POLICY: ThreadPolicy = { ...LIBRARY_POLICY, helpMs: 5 };
/** A worker takes 50 ms to start, so a command with no more than this to do is quicker without one. */
export const SHORT_COMMAND_POLICY: ThreadPolicy = { ...LIBRARY_POLICY, inlineMs: 64, helpMs: 0 };

/** A worker holds jobs beyond its current one, so that it never waits for a busy calling thread. Each costs a slot of 2 MiB. */
export const MAX_JOBS_IN_WORKER: number = 8;

/** It is kept 3 ms ahead, or long enough to outlast two of the jobs that the calling thread helps with. */
export function workerHasRoom(jobs: number, queuedMs: number, helpedJobMs: number): boolean {
  return jobs < MAX_JOBS_IN_WORKER && queuedMs <= Math.max(3, 2 * helpedJobMs);
}

/** The jobs that a run may have undelivered. It falls to 1 once slow readers hold 16 for each worker, to bound memory. */
export function jobsPerRun(workers: number, undeliveredJobs: number): number {
  return undeliveredJobs >= 16 * workers ? 1 : 4 * workers;
}

/** Fast sockets would otherwise move hundreds of megabytes in an iteration, and a probe would wait for it all. */
const BYTES_PER_ITERATION: number = MIB;
/** Anything smaller is no burden, and should not queue behind what is. */
const MIN_PACED_SIZE: number = 16 * KIB;
const STEPS_PER_ITERATION: number = 16;
/** A mebibyte of the smallest blocks has 75,000, and each takes a microsecond. */
const HEADERS_PER_ITERATION: number = 2048;

let iteration: { end: Promise<void>; bytes: number; headers: number; inlineMs: number } | undefined;

function currentIteration(): NonNullable<typeof iteration> {
  const endWith = (resolve: () => void): void => {
    iteration = undefined;
    resolve();
  };
  iteration ??= { end: new Promise((resolve) => setImmediate(endWith, resolve)), bytes: 0, headers: 0, inlineMs: 0 };
  return iteration;
}

/** Resolves once the event loop has read from every socket that is ready, and has run every pending callback. */
export function nextIteration(): Promise<void> {
  return currentIteration().end;
}

/** Whether a run whose jobs come to `runMs` with its next may do that one at once, on the calling thread. */
export function claimInline(policy: ThreadPolicy, runMs: number, isPoolIdle: boolean): boolean {
  if (runMs <= policy.inlineMs) return true;
  const usedMs = iteration?.inlineMs ?? 0;
  if (usedMs + runMs > (usedMs === 0 && isPoolIdle ? policy.aloneMs : policy.iterationMs)) return false;
  currentIteration().inlineMs += runMs;
  return true;
}

/** Resolves in the first iteration that has room to move this many bytes. Nothing, if that is this one. */
export function pace(bytes: number): Promise<void> | undefined {
  if (bytes < MIN_PACED_SIZE) return undefined;
  const current = currentIteration();
  if (current.bytes >= BYTES_PER_ITERATION) return current.end.then(() => pace(bytes));
  current.bytes += bytes;
  return undefined;
}

/** The same for a step of fixed cost, however few its bytes, such as starting a part of a form or an entry of a ZIP. */
export function paceStep(): Promise<void> | undefined {
  return pace(BYTES_PER_ITERATION / STEPS_PER_ITERATION);
}

/** The same for a step that takes milliseconds, which leaves its iteration no room for another. */
export function paceAlone(): Promise<void> | undefined {
  return pace(BYTES_PER_ITERATION);
}

/** Calls `read` in the first iteration that has room for more block headers. It returns how many it has read. */
export function paceHeaders(read: (most: number) => number): Promise<void> | undefined {
  const current = currentIteration();
  if (current.headers >= HEADERS_PER_ITERATION) return current.end.then(() => paceHeaders(read));
  current.headers += read(HEADERS_PER_ITERATION);
  return undefined;
}

/** A lone upload is coded in large batches, and a crowd of them holds no more memory together. */
export function batchSize(uploads: number): number {
  return BYTES_PER_ITERATION / Math.max(1, uploads);
}

/** How long a batch waits for the rest of a short input. Damage in one that has stalled must still show soon. */
export const MAX_GATHER_MS: number = 250;
