import { expect, it, onTestFinished, vi } from 'vitest';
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
