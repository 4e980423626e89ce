import { readFileSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { join } from 'node:path';

function readWords(path: string): string[] {
  try {
    return readFileSync(path, 'utf8').trim().split(' ');
  } catch {
    return [];
  }
}

/** The cores that this process may use. Node 20 does not look at a container's CPU quota itself. */
export function availableCores(cgroup: string = '/sys/fs/cgroup'): number {
  const [quota, period] = ['cpu.max', 'cpu/cpu.cfs_quota_us', 'cpu/cpu.cfs_period_us'].flatMap((file) =>
    readWords(join(cgroup, file)),
  );
  // No quota reads as "max" under cgroup v2 and as -1 under v1.
  const cores = Math.ceil(Number(quota) / Number(period));
  return cores > 0 ? Math.min(cores, availableParallelism()) : availableParallelism();
}
