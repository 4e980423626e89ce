import { LIBRARY_POLICY, type ThreadPolicy } from './scheduling.js';
import { Spool, SpoolSpace } from './spool.js';
import { WindowBudget } from './windows.js';
import { availableCores } from './workers/cores.js';
import { WorkerPool } from './workers/pool.js';

/** What many scopes share. A service has its own, sized by its settings. */
export interface Resources {
  pool: WorkerPool;
  spools: SpoolSpace;
  windows: WindowBudget;
}

/** By default a worker for each core. Spools in the system's temporary folder, and no limit on those or on windows. */
export function createResources(policy: ThreadPolicy, threads: number = availableCores()): Resources {
  return {
    pool: new WorkerPool(threads, policy),
    spools: new SpoolSpace(undefined, { bytes: Number.POSITIVE_INFINITY, setting: 'TMPDIR' }),
    windows: new WindowBudget(Number.POSITIVE_INFINITY),
  };
}

let shared: Resources | undefined;

/** The library's, made on first use. */
export function sharedResources(): Resources {
  shared ??= createResources(LIBRARY_POLICY);
  return shared;
}

/** What the codecs of a scope, and of those within it, have done so far. */
export interface Activity {
  /** Taken in and put out. */
  bytes: number;
  /** Those that they are waiting for. */
  jobs: number;
  /** The shares of a budget that they are waiting for. */
  waits: number;
  /** Of the window that one of them holds while a later one may need another. */
  firstWindowSize: number;
  /** The compressed bytes that its decoders may still read. */
  decodableBytes: number;
  /** Blocks that did not decode to their input, and were written in a simpler kind. */
  verifyFailures: number;
}

/** The lifetime of one request or call, which all of its stages share. It ends once, and drops their jobs and spools. */
export class Scope implements Resources {
  readonly pool: WorkerPool;
  readonly spools: SpoolSpace;
  readonly windows: WindowBudget;
  readonly activity: Activity;
  endReason: Error | undefined;
  readonly #listeners: ((reason: Error) => void)[] = [];

  /** A scope within another ends with it, but may fail alone. */
  constructor(outer: Resources | Scope) {
    this.pool = outer.pool;
    this.spools = outer.spools;
    this.windows = outer.windows;
    this.activity =
      outer instanceof Scope
        ? outer.activity
        : {
            bytes: 0,
            jobs: 0,
            waits: 0,
            firstWindowSize: 0,
            decodableBytes: Number.POSITIVE_INFINITY,
            verifyFailures: 0,
          };
    if (outer instanceof Scope) outer.onEnd(this.end);
  }

  readonly end = (reason: Error): void => {
    if (this.endReason) return;
    this.endReason = reason;
    if (this.activity.jobs > 0) this.pool.cancel(this, reason);
    for (const listener of this.#listeners.splice(0)) listener(reason);
  };

  onEnd(listener: (reason: Error) => void): void {
    if (this.endReason) listener(this.endReason);
    else this.#listeners.push(listener);
  }

  /** Forgets a listener, and so all that it refers to. */
  offEnd(listener: (reason: Error) => void): void {
    const index = this.#listeners.lastIndexOf(listener);
    if (index >= 0) this.#listeners.splice(index, 1);
  }

  /** Resolves once it waits for no other scope, and so may hold what that one needs. Nothing, if that is now. */
  awaitTurn(): Promise<void> | undefined {
    return undefined;
  }

  /** Settles as `pending` does, or fails as soon as the scope ends. A failure of `pending` ends it. */
  unlessEnded<T>(pending: Promise<T>): Promise<T> {
    return new Promise((resolve, reject) => {
      this.onEnd(reject);
      pending.then((value) => {
        this.offEnd(reject);
        resolve(value);
      }, this.end);
    });
  }

  /** The same for a wait that others cause, which is not idleness. */
  waitFor(pending: Promise<void>): Promise<void> {
    this.activity.waits++;
    return this.unlessEnded(pending).finally(() => this.activity.waits--);
  }

  createSpool(): Spool {
    const release = (): void => spool.release();
    const spool = new Spool(this.spools, () => this.offEnd(release));
    this.onEnd(release);
    return spool;
  }
}
