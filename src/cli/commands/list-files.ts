// `huffd --list`.

import { formatOfName } from '../../codec/formats/all.js';
import { HUFF } from '../../codec/formats/huff/format.js';
import { Pacer } from '../../codec/pacer.js';
import { readHeaders } from '../../codec/ranges/block-index.js';
import type { Sizes } from '../../codec/sizes.js';
import type { SpoolSpace } from '../../engine/spool.js';
import type { Input } from '../coding/inputs.js';
import { printable, reportFailure } from '../failures.js';
import { print } from '../files/output.js';
import { startsAsHuff, withSeekable } from '../files/seekable.js';
import { labelOf, openInput } from '../files/source.js';

const WIDTHS: readonly number[] = [14, 15, 9, 8];

function printRow(cells: (string | number)[], name: string): Promise<void> {
  return print(`${cells.map((cell, at) => ` ${cell}`.padStart(WIDTHS[at] ?? 0)).join('')}  ${printable(name)}\n`);
}

function printSizes({ compressedSize, originalSize }: Sizes, version: number | string, name: string): Promise<void> {
  return printRow([compressedSize, originalSize, (originalSize / (compressedSize || 1)).toFixed(2), version], name);
}

async function readFacts(path: string, spools: SpoolSpace): Promise<Sizes & { version: number }> {
  const source = await openInput(path);
  return withSeekable(source, spools, async (file) => {
    if (!(await startsAsHuff(file, '-l'))) throw new Error('It is no .huff file.');
    const { size, version } = await readHeaders(file, new Pacer());
    return { compressedSize: file.size, originalSize: size, version };
  }).finally(source.close);
}

export async function listFiles(inputs: Iterable<Input>, spools: SpoolSpace): Promise<void> {
  const total = { compressedSize: 0, originalSize: 0 };
  await printRow(['compressed', 'original', 'ratio', 'version'], 'name');
  for (const { path, stats, isInFolder, failure } of inputs) {
    if (isInFolder && !failure && !(stats?.isFile() && formatOfName(path) === HUFF)) continue;
    const facts = await (failure ? Promise.reject(failure) : readFacts(path, spools)).catch((error) =>
      reportFailure(error, labelOf(path)),
    );
    if (!facts) continue;
    await printSizes(facts, facts.version, labelOf(path));
    total.compressedSize += facts.compressedSize;
    total.originalSize += facts.originalSize;
  }
  await printSizes(total, '-', '(total)');
}
