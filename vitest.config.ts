import { availableParallelism } from 'node:os';
import { defineConfig } from 'vitest/config';

/** These need other programs, so each has a script of its own. */
const SYSTEM_SUITES = ['browser', 'container', 'manifests', 'replicas', 'package', 'readers'];

export default defineConfig({
  test: {
    setupFiles: ['test/support/setup.ts'],
    tags: [{ name: 'sweep', description: 'Takes long, so `npm run test:sweeps` runs it and `npm test` does not.' }],
    // Many tests wait on timers and on other processes, so more files run at once than there are cores.
    maxWorkers: availableParallelism() + 1,
    // Generous, because no test is about speed.
    testTimeout: 300_000,
    hookTimeout: 900_000,
    expect: { poll: { timeout: 30_000 } },
    projects: [
      {
        extends: true,
        test: { name: 'unit', include: ['test/**/*.test.ts'], exclude: SYSTEM_SUITES.map((name) => `test/${name}/**`) },
      },
      ...SYSTEM_SUITES.map((name) => ({ extends: true, test: { name, include: [`test/${name}/*.test.ts`] } })),
    ],
  },
});
