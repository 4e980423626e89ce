import { expect, it, onTestFinished, vi } from 'vitest';
import { Scope, sharedResources } from '../../../src/engine/scope.js';
import { SERVE } from '../../../src/http/transfer/hosts.js';
import { keepReading } from '../../../src/http/upload/keep-reading.js';
import { KIB, MIB } from '../../support/inputs.js';

it('sets no timer for the past, which Node would warn of outside the log', () => {
  onTestFinished(() => vi.restoreAllMocks());
  const transfer = { spools: { usedBytes: 0 }, service: { settings: { spoolMaxSize: MIB } } };
  const timers = vi.spyOn(globalThis, 'setTimeout').mockImplementation(() => {});
  const clock = vi.spyOn(performance, 'now').mockReturnValue(9000);
  clock.mockReturnValueOnce(0).mockReturnValueOnce(400);
  keepReading(() => new Promise(() => {}), transfer)(Buffer.alloc(KIB), false);
  expect(timers.mock.calls.map(([, delay]) => Math.round(delay))).toEqual([100]);
});

it('frees a chunk that it has put aside, and passes its bytes on later', async () => {
  const request = { raw: { listenerCount: () => 1 } };
  const service = { host: SERVE, settings: { spoolMaxSize: 16 * MIB } };
  const transfer = Object.assign(new Scope(sharedResources()), { request, service });
  const [passed, chunk] = [[], Buffer.alloc(20 * KIB, 'aside')];
  let resume;
  const next = (bytes) => (passed.push(Buffer.from(bytes)) === 1 ? new Promise((done) => (resume = done)) : undefined);
  const write = keepReading(next, transfer);
  await write(Buffer.alloc(0), false);
  await write(chunk, false);
  expect(chunk).toHaveLength(0);
  resume();
  await write(Buffer.alloc(0), true);
  expect(Buffer.concat(passed)).toBeBytes(Buffer.alloc(20 * KIB, 'aside'));
});
