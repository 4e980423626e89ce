// The valid files that the readers' tests start from, and libFuzzer's corpus.

import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { compressSync } from '../../dist/index.js';
import { resealed } from '../fuzz/mutations.js';
import { withHead } from '../support/forge.js';
import { HUFF_OPTIONS, MIB, RECORD_SAMPLES } from '../support/inputs.js';
import { KINDS, readBlocks } from '../support/reference/decoder.js';
import { LINKED_SAMPLES, rowsOf, SYNTAXES } from '../support/tables.js';

export const GOLDEN = readdirSync('test/golden/files')
  .filter((name) => name.endsWith('.huff'))
  .map((name) => ({ name, file: readFileSync(join('test/golden/files', name)) }));

const ORIGINALS = [
  ...Object.values(RECORD_SAMPLES).map(([bytes]) => bytes),
  ...Object.values(SYNTAXES).map((write) => Buffer.from(write(rowsOf(50)))),
  ...Object.values(LINKED_SAMPLES),
];

export const SEEDS = [
  ...GOLDEN.map(({ file }) => file),
  ...ORIGINALS.flatMap((original) => HUFF_OPTIONS.slice(2).map((options) => compressSync(original, options))),
];

/** A changed byte in a coded head of columns mostly stops its decoding, so the head is stored. */
export function withPlainHead({ kind, payload }) {
  const { name } = KINDS[kind];
  return name === 'columns' || name === 'linked' ? withHead(payload, (head) => head, name === 'linked') : payload;
}

/** Writes the small files whole, and every block in the second form that fuzz.c takes. */
export function writeCorpus(folder) {
  const blocks = SEEDS.flatMap((file) => readBlocks(file)).map((block) => {
    const start = Buffer.of(block.kind, block.size, block.size >> 8, block.size >> 16);
    return Buffer.concat([start, withPlainHead(block)]);
  });
  const inputs = [...SEEDS.filter(({ length }) => length < 2048), ...blocks];
  for (const [index, input] of inputs.entries()) writeFileSync(join(folder, `seed-${index}`), input);
}

/** An input of fuzz.c as a file. A bare payload gets a header, with the right checksum if it decodes. */
export function fileFromInput(input) {
  if (input.length < 4 || input[0] >= 0x80) return input;
  const [kind, size] = [input[0] % KINDS.length, input.readUIntLE(1, 3) % (MIB + 1)];
  return resealed([{ version: 4, kind, size, isLast: true, checksum: 0, payload: input.subarray(4) }]);
}
