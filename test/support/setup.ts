import fc from 'fast-check';
import { expect } from 'vitest';
import './tripwires.mjs';

fc.configureGlobal({ seed: 20261220, numRuns: 100 });

expect.extend({
  /** `toEqual` walks a buffer element by element, which takes seconds for a few megabytes. */
  toBeBytes(actual, expected) {
    const [got, wanted] = [Buffer.from(actual), Buffer.from(expected)];
    const where = () => got.findIndex((byte, index) => byte !== wanted[index]);
    return {
      pass: got.equals(wanted),
      message: () => `${got.length} bytes against ${wanted.length} expected; the first difference is at ${where()}`,
    };
  },
});
