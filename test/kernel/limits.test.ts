// Rare rows at the limits of the columns encoder, among ordinary ones.

import { expect, it } from 'vitest';
import { compressSync, decompressSync } from '../../src/index.js';
import { kindsIn } from '../support/reference/decoder.js';
import { messagesOf } from '../support/tables.js';

it.each([600, 700, 900, 983, 984, 985, 1400])(
  'keeps a log line with three texts of %i bytes between its values',
  (size) => {
    const text = 'lorem ipsum '.repeat(200).slice(0, size - 15);
    const lines = messagesOf(700).split('\n');
    lines[350] = `${text} after waiting 1 ms`.repeat(3);
    const log = lines.join('\n');
    for (const level of ['compact', 'best']) expect(decompressSync(compressSync(log, { level }))).toBeBytes(log);
    expect(kindsIn(compressSync(log, { level: 'compact' }))).toEqual(['linked']);
  },
);
