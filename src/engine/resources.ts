import { MIB } from '../codec/units.js';
import { SpoolSpace } from './spool.js';
import { availableCores } from './workers/cores.js';
import { type OwnShare, WorkerPool } from './workers/pool.js';

/** What many runs share. A service has its own, sized by its settings. */
export interface Resources {
  pool: WorkerPool;
  spools: SpoolSpace;
}

/** A host's event loop is held for about a millisecond at most: one job at `fast`. */
const LIBRARY_SHARE: OwnShare = { inlineCost: MIB, helpCost: 1.25 * MIB };

/** A worker for each core, and spools in the system's temporary folder. */
export function createResources(share: OwnShare): Resources {
  return {
    pool: new WorkerPool(availableCores(), share),
    spools: new SpoolSpace(undefined, { bytes: Number.POSITIVE_INFINITY, setting: 'TMPDIR' }),
  };
}

let shared: Resources | undefined;

/** The library's, made on first use. */
export function sharedResources(): Resources {
  shared ??= createResources(LIBRARY_SHARE);
  return shared;
}
