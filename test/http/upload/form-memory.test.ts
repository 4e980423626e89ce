import { Readable } from 'node:stream';
import { gzipSync } from 'node:zlib';
import { expect, it, onTestFinished, vi } from 'vitest';
import { isInSlot } from '../../../src/engine/leases.js';
import { FORM_TYPE, formBody } from '../../support/forge.js';
import { longText, MIB } from '../../support/inputs.js';
import { exchange, expectIdle, expectProblem, openSocket, requestHead, startService } from '../../support/service.js';

const FORM = { 'Content-Type': FORM_TYPE };
const filesNamed = (count, length) =>
  formBody(
    ...Array.from({ length: count }, (_, at) => [`name="f"; filename="${String(at).padStart(length, 'a')}"`, '']),
  );

it('forms of very many files take turns, and an ordinary one is never kept out', async () => {
  const { url, service } = await startService();
  const large = filesNamed(650, 15_000);
  const holder = await openSocket(url);
  await holder.send(requestHead('/compress?format=zip', { ...FORM, 'Content-Length': large.length }));
  await holder.send(large.subarray(0, -9));
  await expect.poll(() => service.spools.usedBytes).toBeGreaterThan(9 * MIB);

  expectProblem(await exchange(`${url}/compress?format=zip`, large, FORM), 503, 'busy', /many files/);
  expect((await exchange(`${url}/compress?format=zip`, filesNamed(50, 20), FORM)).status).toBe(200);
  await holder.send(large.subarray(-9));
  expect((await holder.receive()).status).toBe(200);
  await expectIdle(service);
  expect((await exchange(`${url}/compress?format=zip`, large, FORM)).status).toBe(200);
});

it('the form’s parser is never handed a kernel slot', async () => {
  const { url } = await startService();
  const push = vi.spyOn(Readable.prototype, 'push');
  onTestFinished(() => push.mockRestore());
  const body = gzipSync(formBody(['name="f"; filename="a"', longText(2 * MIB)]));
  expect((await exchange(`${url}/compress`, body, { ...FORM, 'Content-Encoding': 'gzip' })).status).toBe(200);
  const chunks = push.mock.calls.map(([chunk]) => chunk).filter(Buffer.isBuffer);
  expect([chunks.length > 30, chunks.some(isInSlot)]).toEqual([true, false]);
});

it('a field named constructor is refused by that name', async () => {
  const { url } = await startService();
  const body = formBody(['name="constructor"', 'a'], ['name="f"; filename="a"', 'b']);
  expectProblem(await exchange(`${url}/compress`, body, FORM), 400, 'invalid_request', /"constructor".*Rename/);
});
