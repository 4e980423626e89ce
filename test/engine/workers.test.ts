import { mkdirSync, writeFileSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { join } from 'node:path';
import { describe, expect, it, onTestFinished } from 'vitest';
import { planFrom } from '../../src/codec/options.js';
import { sharedResources } from '../../src/engine/resources.js';
import { Transcoder } from '../../src/engine/transcoder.js';
import { availableCores } from '../../src/engine/workers/cores.js';
import { WorkerPool } from '../../src/engine/workers/pool.js';
import { compressSync } from '../../src/index.js';
import { code } from '../../src/library/buffers.js';
import { longText, MIB } from '../support/inputs.js';
import { scratchFolder } from '../support/system.js';

const BEST = planFrom('compress', { level: 'best' });

function resourcesWith(workers) {
  const pool = new WorkerPool(workers);
  onTestFinished(() => pool.close());
  return { ...sharedResources(), pool };
}

describe('the pool', () => {
  it('fails only the jobs of a worker that dies, and replaces it', async () => {
    const resources = resourcesWith(2);
    const bytes = longText(MIB);
    const runs = Promise.allSettled([0, 1, 2].map(() => code(bytes, BEST, resources)));
    await expect.poll(() => resources.pool.workers.length, { interval: 1 }).toBe(2);
    const [victim] = resources.pool.workers;
    victim.terminate();

    const [first, ...others] = await runs;
    expect(first.reason.code).toBe('internal');
    for (const { value } of others) expect(value).toBeBytes(compressSync(bytes, { level: 'best' }));
    expect(resources.pool.workers).toHaveLength(2);
    expect(resources.pool.workers).not.toContain(victim);
  });

  it('bounds the memory of runs whose output nobody takes, and frees it when they are aborted', async () => {
    const resources = resourcesWith(2);
    const bytes = longText(40 * MIB);
    const runs = Array.from({ length: 10 }, () => {
      const stallLater = () => (run.sizes.compressedSize > MIB ? new Promise(() => {}) : undefined);
      const run = new Transcoder(planFrom('compress'), resources, stallLater);
      return run;
    });
    const endings = Promise.allSettled(runs.map((run) => run.end(bytes)));
    await expect.poll(() => runs.every((run) => run.sizes.compressedSize > MIB && !run.isWorking)).toBe(true);
    expect(resources.pool.slabsInUse).toBeLessThanOrEqual(32 + runs.length);

    for (const run of runs) run.abort(new Error('gone'));
    expect((await endings).map(({ reason }) => reason.message)).toEqual(runs.map(() => 'gone'));
    await expect.poll(() => resources.pool.slabsInUse).toBe(0);
  });
});

describe('the number of cores', () => {
  it.each([
    [{ 'cpu.max': '50000 100000\n' }, 1],
    [{ 'cpu.max': 'max 100000\n' }, availableParallelism()],
    [{ 'cpu/cpu.cfs_quota_us': '100000\n', 'cpu/cpu.cfs_period_us': '100000\n' }, 1],
    [{ 'cpu/cpu.cfs_quota_us': '-1\n', 'cpu/cpu.cfs_period_us': '100000\n' }, availableParallelism()],
    [{}, availableParallelism()],
  ])('follows the quota in %j', (files, cores) => {
    const cgroup = scratchFolder();
    mkdirSync(join(cgroup, 'cpu'));
    for (const [name, content] of Object.entries(files)) writeFileSync(join(cgroup, name), content);
    expect(availableCores(cgroup)).toBe(cores);
  });
});
