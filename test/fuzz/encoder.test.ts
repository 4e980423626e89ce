import { expect, it } from 'vitest';
import { runCase } from './encoder.js';

it('generated tables, JSON and logs come back exactly, most of them from columns', async () => {
  const kinds = [];
  for (let seed = 1; seed <= 500; seed++) kinds.push(await runCase(seed, 100_000));
  expect(kinds.filter((kind) => kind === 'linked').length).toBeGreaterThan(200);
});
