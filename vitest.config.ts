import { defineConfig } from 'vitest/config';

/** These need other programs, so each has a script of its own. */
const SYSTEM_SUITES = ['browser', 'container', 'replicas', 'package'];

export default defineConfig({
  test: {
    projects: [
      {
        test: {
          name: 'unit',
          include: ['test/**/*.test.ts'],
          exclude: SYSTEM_SUITES.map((name) => `test/${name}/**`),
          setupFiles: ['test/support/setup.ts'],
          testTimeout: 60_000,
          hookTimeout: 60_000,
        },
      },
      ...SYSTEM_SUITES.map((name) => ({
        test: {
          name,
          include: [`test/${name}/*.test.ts`],
          setupFiles: ['test/support/setup.ts'],
          testTimeout: 300_000,
          hookTimeout: 900_000,
        },
      })),
    ],
  },
});
