import { readFileSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { join } from 'node:path';

function read(path: string): string {
  try {
    return readFileSync(path, 'utf8').trim();
  } catch {
    return '';
  }
}

/** No quota reads as "max" under cgroup v2 and as -1 under v1. */
function quotaOf(folder: string): number {
  const text = ['cpu.max', 'cpu.cfs_quota_us', 'cpu.cfs_period_us'].map((file) => read(join(folder, file))).join(' ');
  const [quota, period] = text.trim().split(' ');
  const cores = Math.ceil(Number(quota) / Number(period));
  return cores > 0 ? cores : Number.POSITIVE_INFINITY;
}

/** A quota on any group above the process's own binds it too. */
function withAncestors(root: string, group: string = ''): string[] {
  const names = group.split('/').filter(Boolean);
  return Array.from({ length: names.length + 1 }, (_, depth) => join(root, ...names.slice(0, depth)));
}

/** The cores that this process may use. Node 20 does not look at a container's CPU quota itself. */
export function availableCores(root: string = '/sys/fs/cgroup', membership: string = '/proc/self/cgroup'): number {
  const groups = read(membership);
  const folders = [
    ...withAncestors(root, /^0::(.*)$/m.exec(groups)?.[1]),
    ...withAncestors(join(root, 'cpu'), /^\d+:(?:\w+,)*cpu(?:,\w+)*:(.*)$/m.exec(groups)?.[1]),
  ];
  return Math.min(availableParallelism(), ...folders.map(quotaOf));
}
