import { setImmediate } from 'node:timers/promises';
import fc from 'fast-check';
import { expect, it, onTestFinished, vi } from 'vitest';
import { batched } from '../../src/engine/batcher.js';
import { leaseBatch } from '../../src/engine/leases.js';
import { Scope, sharedResources } from '../../src/engine/scope.js';
import { KIB, MIB, noise } from '../support/inputs.js';

/** The sink copies its bytes a turn late, so a batch that changed meanwhile would show. */
function recording({ take, size = () => MIB, waits } = {}) {
  const batches = [];
  const record = async (bytes) => {
    await setImmediate();
    batches.push(Buffer.from(bytes));
  };
  const scope = new Scope(sharedResources());
  const write = batched(take ?? record, scope, size, waits);
  const [add, end] = [(bytes) => write(bytes, false), () => write(Buffer.alloc(0), true)];
  return { add, end, scope, batches, sizes: () => batches.map(({ length }) => length) };
}

it('joins the chunks of one turn, and passes them on without waiting for more', async () => {
  const { add, sizes } = recording();
  for (let count = 0; count < 20; count++) await add(noise(64 * KIB));
  await expect.poll(sizes).toEqual([MIB, 256 * KIB]);
});

it('gathers the next batch while its sink is busy with one', async () => {
  const [taken, finishers] = [[], []];
  const take = (bytes) => new Promise((finish) => taken.push(bytes.length) && finishers.push(finish));
  const { add } = recording({ take, size: () => 100 });
  expect([60, 60, 30, 30].map((size) => add(noise(size)))).toEqual(Array(4).fill(undefined));
  await setImmediate();
  expect(taken).toEqual([120]);
  finishers[0]();
  await expect.poll(() => taken).toEqual([120, 60]);
});

it('holds no memory while it has nothing to gather', async () => {
  const spare = leaseBatch();
  spare.release();
  const { add, sizes } = recording();
  await add(noise(10));
  await expect.poll(sizes).toEqual([10]);
  expect(leaseBatch().memory).toBe(spare.memory);
  const next = leaseBatch();
  next.release();
  recording();
  expect(leaseBatch().memory).toBe(next.memory);
});

it('gathers no more than its sink asks for', async () => {
  const { add, end, sizes } = recording({ size: () => 100 });
  for (const size of [60, 60, 500, 10]) await add(noise(size));
  await end();
  expect(sizes()).toEqual([120, 500, 10]);
});

it('gives a sink that waits a whole block at once, as the last batch', async () => {
  vi.useFakeTimers({ toFake: ['setTimeout'] });
  onTestFinished(() => vi.useRealTimers());
  const { add, end, sizes } = recording({ waits: true, size: () => Number.POSITIVE_INFINITY });
  for (let count = 0; count < 16; count++) await setImmediate(add(noise(64 * KIB)));
  expect(sizes()).toEqual([]);
  await end();
  expect(sizes()).toEqual([MIB]);
});

it('reports a failure between two chunks, and takes no more', async () => {
  const [failure, heard] = [new Error('refused'), []];
  const { add, end, scope } = recording({ take: () => Promise.reject(failure) });
  scope.onEnd((error) => heard.push(error));
  add(noise(10));
  await expect.poll(() => heard).toEqual([failure]);
  await expect(add(noise(MIB))).rejects.toBe(failure);
  await expect(end()).rejects.toBe(failure);
});

it('passes on every byte in order, whatever the chunks and the pauses between them', async () => {
  const source = noise(16 * MIB);
  const step = fc.record({ size: fc.oneof(fc.nat(100), fc.nat(2 * MIB)), pauses: fc.boolean() });
  await fc.assert(
    fc.asyncProperty(fc.array(step, { maxLength: 8 }), fc.nat(2 * MIB), async (steps, wanted) => {
      const { add, end, batches } = recording({ size: () => wanted });
      let at = 0;
      for (const { size, pauses } of steps) {
        const chunk = Buffer.from(source.subarray(at, at + size));
        await add(chunk);
        chunk.fill(0);
        at += size;
        if (pauses) await setImmediate();
      }
      await end();
      expect(Buffer.concat(batches)).toBeBytes(source.subarray(0, at));
    }),
  );
});
