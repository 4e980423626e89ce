import { expect, it, vi } from 'vitest';
import { planFrom } from '../../src/codec/formats/all.js';
import { Scope, sharedResources } from '../../src/engine/scope.js';
import { Transcoder } from '../../src/engine/transcoder.js';

it('a run closes its coder before its next sink ends, and its scope keeps nothing of it', async () => {
  const scope = new Scope(sharedResources());
  const coder = { feed: (chunk) => [chunk], close: vi.fn() };
  const closesAtEnd = [];
  const next = (_, isLast) => void (isLast && closesAtEnd.push(coder.close.mock.calls.length));
  await new Transcoder(planFrom('decompress'), scope, next, coder).write(Buffer.from('a'), true);
  scope.end(new Error('It is over.'));
  expect([closesAtEnd, coder.close.mock.calls.length]).toEqual([[1], 1]);
});
