import { setImmediate } from 'node:timers/promises';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { planFrom } from '../../src/codec/formats/all.js';
import { JobRunner } from '../../src/engine/job-runner.js';
import { isInSlot } from '../../src/engine/leases.js';
import { SERVICE_POLICY } from '../../src/engine/scheduling.js';
import { createResources, Scope } from '../../src/engine/scope.js';
import { Transcoder } from '../../src/engine/transcoder.js';
import { compressSync } from '../../src/index.js';
import { KIB, MIB, noise } from '../support/inputs.js';

function resourcesWith(workers) {
  const resources = createResources({ ...SERVICE_POLICY, inlineMs: workers === 0 ? 1000 : 0, aloneMs: 0 }, workers);
  onTestFinished(() => resources.pool.close());
  return resources;
}

const source = noise(MIB + 1);

describe.each([0, 1])('with %i workers, a run whose reader stalls frees the input of its job', (workers) => {
  it.each([
    ['compress', {}, source],
    ['compress', { format: 'gzip' }, source],
    ['decompress', {}, compressSync(source)],
  ])('to %s with %j', async (direction, options, input) => {
    const { pool, ...resources } = resourcesWith(workers);
    const taking = workers === 0 ? vi.spyOn(pool.callingThread, 'run') : vi.spyOn(pool, 'submit');
    const stall = (bytes) => (bytes.length > KIB ? new Promise(() => {}) : undefined);
    const run = new Transcoder(planFrom(direction, options), new Scope({ pool, ...resources }), stall);
    await run.write(input.subarray(0, 20 * KIB), false);
    run.write(input.subarray(20 * KIB), false).catch(() => {});
    await expect.poll(() => taking.mock.calls[0]?.[0].input.length).toBe(0);
  });
});

it('frees a result that was copied out of its slot once its sink is done, and never if that fails', async () => {
  const [resources, held] = [resourcesWith(0), []];
  const sink = (bytes) => bytes.length > KIB && new Promise((resolve, reject) => held.push({ bytes, resolve, reject }));
  for (let count = 0; count < 16; count++) {
    new Transcoder(planFrom('compress'), new Scope(resources), sink).write(noise(64 * KIB), true).catch(() => {});
  }
  await expect.poll(() => held.length).toBe(16);
  const [done, failed] = held.filter(({ bytes }) => !isInSlot(bytes));
  done.resolve();
  failed.reject(new Error('The socket may still hold them.'));
  await setImmediate();
  expect(done.bytes).toHaveLength(0);
  expect(failed.bytes).toBeBytes(compressSync(noise(64 * KIB)).subarray(4));
});

it('finishes one slow job in an iteration of the event loop', async () => {
  const [scope, finishes] = [new Scope(resourcesWith(1)), []];
  let iterations = 0;
  const finish = (output) => finishes.push(iterations) && output;
  const job = { task: { type: 'encodeDeflate', effort: 0, isLast: true }, input: noise(10), estimatedMs: 0.01, finish };
  const slowJob = { ...job, isUnpredictable: true, isSlowToFinish: true };
  for (let count = 0; count < 6; count++) new JobRunner(scope, () => {}).add(slowJob);
  await expect.poll(() => finishes.length).toBe(6);
  for (let count = 0; count < 6; count++) new JobRunner(scope, () => {}).add(slowJob);
  // The worker has started by now, and does all six while this thread is held.
  Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 100);
  for (; finishes.length < 12; await setImmediate()) iterations++;
  expect(new Set(finishes.slice(6)).size).toBe(6);
});
