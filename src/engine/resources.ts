import { tmpdir } from 'node:os';
import { SpoolSpace } from './spool.js';
import { availableCores } from './workers/cores.js';
import { WorkerPool } from './workers/pool.js';

/** What many runs share. A service has its own, sized by its settings. */
export interface Resources {
  pool: WorkerPool;
  spools: SpoolSpace;
}

let shared: Resources | undefined;

/** The library's, made on first use. */
export function sharedResources(): Resources {
  shared ??= {
    pool: new WorkerPool(availableCores()),
    spools: new SpoolSpace(tmpdir(), { bytes: Number.POSITIVE_INFINITY, setting: 'TMPDIR' }),
  };
  return shared;
}
