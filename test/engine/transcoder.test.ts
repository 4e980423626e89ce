import { expect, it, vi } from 'vitest';
import { planFrom } from '../../src/codec/formats/all.js';
import { Scope, sharedResources } from '../../src/engine/scope.js';
import { Transcoder } from '../../src/engine/transcoder.js';
import { compressSync } from '../../src/index.js';

it('a run closes its coder before its next sink ends, and its scope keeps nothing of it', async () => {
  const scope = new Scope(sharedResources());
  const coder = { feed: (chunk) => [chunk], close: vi.fn() };
  const closesAtEnd = [];
  const next = (_, isLast) => void (isLast && closesAtEnd.push(coder.close.mock.calls.length));
  await new Transcoder(planFrom('decompress'), scope, next, coder).write(Buffer.from('a'), true);
  scope.end(new Error('It is over.'));
  expect([closesAtEnd, coder.close.mock.calls.length]).toEqual([[1], 1]);
});

it('a run that has ended knows its format, and keeps no coder', async () => {
  const run = new Transcoder(planFrom('decompress'), new Scope(sharedResources()), () => {});
  await run.write(compressSync('a', { format: 'gzip' }), true);
  expect(run.format.name).toBe('gzip');
  await expect(run.write(Buffer.of(1), false)).rejects.toThrow('The run has ended.');
});
