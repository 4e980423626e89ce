import { setTimeout as sleep } from 'node:timers/promises';
import { gzipSync } from 'node:zlib';
import { expect, it } from 'vitest';
import { longText } from '../../support/inputs.js';
import { exchange, expectIdle, openSocket, requestHead, startService, startUpload } from '../../support/service.js';

it('requests that decode before they compress wait their turn, and keep no other out', async () => {
  const { url, service } = await startService({ maxRequests: 32 });
  const packed = gzipSync(longText(9000));
  const stall = () => startUpload(url, '/compress?from=gzip', packed, 100);
  const holders = await Promise.all(Array.from({ length: 16 }, stall));
  await sleep(300);
  const leaver = await stall();
  const waiter = exchange(`${url}/compress`, packed, { 'content-encoding': 'gzip' }).then(({ status }) => status);
  expect((await exchange(`${url}/decompress`, packed)).status).toBe(200);
  leaver.socket.resetAndDestroy();
  expect(await Promise.race([waiter, sleep(500, 'waits')])).toBe('waits');
  await holders.pop().finish();
  expect(await waiter).toBe(200);
  for (const holder of holders) expect((await holder.finish()).status).toBe(200);
  await expectIdle(service);
});

it('a pipelined request takes no turn before the response ahead of it has been sent', async () => {
  const { url, service } = await startService({ maxRequests: 32 });
  service.pool.submit = () => ({ taken: new Promise(() => {}), result: new Promise(() => {}) });
  const [packed, client] = [gzipSync('a'), await openSocket(url)];
  const next = Buffer.concat([
    Buffer.from(requestHead('/compress?from=gzip&level=fast', { 'Content-Length': packed.length })),
    packed,
  ]);
  await client.send(
    Buffer.concat([
      Buffer.from(`${requestHead('/compress?level=best', { 'Content-Length': 1 })}a`),
      ...Array(20).fill(next),
    ]),
  );
  await expect.poll(() => service.transfers).toBe(21);
  expect((await exchange(`${url}/compress?from=gzip&level=fast`, packed)).status).toBe(200);
});
