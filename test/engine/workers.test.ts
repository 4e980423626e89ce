import { mkdirSync, writeFileSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { join } from 'node:path';
import { setImmediate } from 'node:timers/promises';
import { describe, expect, it, onTestFinished } from 'vitest';
import { planFrom } from '../../src/codec/formats/all.js';
import { claimInline } from '../../src/engine/scheduling.js';
import { Scope, sharedResources } from '../../src/engine/scope.js';
import { Transcoder } from '../../src/engine/transcoder.js';
import { availableCores } from '../../src/engine/workers/cores.js';
import { WorkerPool } from '../../src/engine/workers/pool.js';
import { compressSync } from '../../src/index.js';
import { code } from '../../src/library/buffers.js';
import { EXAMPLE, flipped, KIB, longText, MIB } from '../support/inputs.js';
import { mustRun, scratchFolder } from '../support/system.js';

const BEST = planFrom('compress', { level: 'best' });

function resourcesWith(workers, policy = { inlineMs: 1, helpMs: 0 }) {
  const pool = new WorkerPool(workers, { iterationMs: 0, aloneMs: 0, ...policy });
  onTestFinished(() => pool.close());
  return { ...sharedResources(), pool };
}

describe('the pool', () => {
  it('lets a run that is alone do more at once than those of a crowd', async () => {
    const policy = { inlineMs: 1, iterationMs: 10, aloneMs: 40, helpMs: 0 };
    expect([41, 40, 2, 1].map((ms) => claimInline(policy, ms, true))).toEqual([false, true, false, true]);
    await setImmediate();
    expect([40, 6, 6, 4].map((ms) => claimInline(policy, ms, false))).toEqual([false, true, false, true]);
  });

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
    const scope = new Scope(resources);
    const runs = Array.from({ length: 10 }, () => {
      const stallLater = () => (run.sizes.compressedSize > MIB ? new Promise(() => {}) : undefined);
      const run = new Transcoder(planFrom('compress'), scope, stallLater);
      return run;
    });
    const endings = Promise.allSettled(runs.map((run) => run.write(bytes, true)));
    await expect
      .poll(() => runs.every((run) => run.sizes.compressedSize > MIB) && scope.activity.jobs === 0)
      .toBe(true);
    expect(resources.pool.undeliveredJobs).toBeLessThanOrEqual(32 + runs.length);

    scope.end(new Error('gone'));
    expect((await endings).map(({ reason }) => reason.message)).toEqual(runs.map(() => 'gone'));
    await expect.poll(() => resources.pool.undeliveredJobs).toBe(0);
  });
});

describe('a calling thread that helps', () => {
  const share = { inlineMs: 0, helpMs: 1 };

  it.each([
    ['fast', 2],
    ['best', 3],
  ])(
    'at %s leaves %i of three workers to start, and the bytes as they are',
    { tags: 'sweep' },
    async (level, workers) => {
      const resources = resourcesWith(3, share);
      const bytes = longText(8 * MIB);
      expect(await code(bytes, planFrom('compress', { level }), resources)).toBeBytes(compressSync(bytes, { level }));
      expect(resources.pool.workers).toHaveLength(workers);
    },
  );

  it('does one job in a turn of the event loop, however many runs wait', async () => {
    const resources = resourcesWith(1, share);
    const bytes = longText(256 * KIB);
    let finished = 0;
    for (let run = 0; run < 10; run++) code(bytes, planFrom('compress'), resources).then(() => finished++);
    while (finished < 10) {
      const before = finished;
      await setImmediate();
      expect(finished - before).toBeLessThanOrEqual(1);
    }
  });

  it('is not stopped by more damaged inputs than it has slots', async () => {
    const resources = resourcesWith(1, share);
    const packed = compressSync(EXAMPLE);
    const decode = (bytes) => code(bytes, planFrom('decompress'), resources);
    for (let run = 0; run < 40; run++) await expect(decode(flipped(packed, 8 * 8))).rejects.toThrow('checksum');
    expect(await decode(packed)).toBeBytes(EXAMPLE);
  });
});

describe('where threads cannot start', () => {
  it.each([
    ['Worker throws', 'class { constructor() { throw new Error("denied"); } }'],
    ['its script fails', 'class extends threads.Worker { constructor(_, options) { super("throw 1", options); } }'],
  ])('because %s, the calling thread does the work', async (_, standIn) => {
    const script = `
      import assert from 'node:assert';
      import { syncBuiltinESMExports } from 'node:module';
      import threads from 'node:worker_threads';
      threads.Worker = ${standIn};
      syncBuiltinESMExports();
      const { compress, compressSync, decompress } = await import('huffd');
      const text = Buffer.alloc(12e6, 'there and back again');
      const packed = await compress(text);
      assert(packed.equals(compressSync(text)) && text.equals(await decompress(packed)));
      console.log('same');`;
    expect(String(await mustRun(process.execPath, ['--input-type=module', '-e', script]))).toBe('same\n');
  });
});

describe('the number of cores', () => {
  it.each([
    [{ 'cpu.max': '50000 100000\n' }, 1],
    [{ 'cpu.max': 'max 100000\n' }, availableParallelism()],
    [{ 'cpu/cpu.cfs_quota_us': '100000\n', 'cpu/cpu.cfs_period_us': '100000\n' }, 1],
    [{ 'cpu/cpu.cfs_quota_us': '-1\n', 'cpu/cpu.cfs_period_us': '100000\n' }, availableParallelism()],
    [{ 'a/cpu.max': '90000 100000\n', 'a/b/cpu.max': 'max 100000\n', self: '0::/a/b\n' }, 1],
    [{ 'a/cpu.max': '90000 100000\n', self: '0::/other\n' }, availableParallelism()],
    [{ 'cpu/a/cpu.cfs_quota_us': '1', 'cpu/a/cpu.cfs_period_us': '2', self: '5:cpuset:/\n4:cpu,cpuacct:/a\n' }, 1],
    [{}, availableParallelism()],
  ])('follows the quota in %j', (files, cores) => {
    const cgroup = scratchFolder();
    for (const folder of ['cpu/a', 'a/b']) mkdirSync(join(cgroup, folder), { recursive: true });
    for (const [name, content] of Object.entries(files)) writeFileSync(join(cgroup, name), content);
    expect(availableCores(cgroup, join(cgroup, 'self'))).toBe(cores);
  });
});
