// Sizes on files of all kinds.

import { readFileSync } from 'node:fs';
import { HUFFMAN_ONLY, huffd, native, zlib } from '../peers/codecs.js';
import { printSizes, race, type Standing, WAYS, worstSize } from '../race.js';
import { heading, target } from '../report.js';
import type { Samples } from '../samples.js';

/** Percentages that the byte planes of `fast` must reach. */
const WEIGHTS: Record<string, number> = { bfloat16: 67.5, float32: 84, 'facemesh-fp16.bin': 85.5 };

/** The C library that this process runs on, as a sample of machine code. */
async function benchMachineCode(): Promise<void> {
  const { sharedObjects = [] } = process.report.getReport() as { sharedObjects?: string[] };
  const path = sharedObjects.find((name) => /\/libc\.so/.test(name));
  if (!path) return;
  const files = [{ name: 'libc', path, bytes: readFileSync(path) }];
  const standings = await race(1, files, { best: huffd({ level: 'best' }), 'zstd -19': native('zstd', 19) });
  printSizes(files, standings);
  target('libc, size: best / zstd -19', standings.best.size / standings['zstd -19'].size, '≤', 1.05);
}

export async function benchCorpus({ corpus, source, weights }: Samples): Promise<void> {
  heading('The corpus');
  const files = [...corpus, source, ...weights];
  const standings = await race(1, files, {
    fast: huffd({}),
    balanced: huffd({ level: 'balanced' }),
    best: huffd({ level: 'best' }),
    'gzip at fast': huffd({ format: 'gzip', level: 'fast' }),
    'zlib Huffman': zlib(HUFFMAN_ONLY),
    huff0: native('huff0'),
    'zstd -3': native('zstd', 3),
    'bzip2 -9': native('bzip2', 9),
    'xz -6': native('xz', 6),
  });
  printSizes(files, standings);
  await benchMachineCode();

  const { fast, balanced, best, huff0, 'zlib Huffman': zlibHuffman, 'bzip2 -9': bzip2 } = standings;
  const sizesOf = (standing: Standing): number[] =>
    corpus.map(({ bytes }, file) => (bytes.length * (standing.files[file]?.size ?? Number.NaN)) / 100);
  const total = (standing: Standing): number => sizesOf(standing).reduce((sum, size) => sum + size);
  for (const [file, { name }] of files.entries()) {
    if (WEIGHTS[name]) target(`${name} at fast, %`, fast.files[file]?.size ?? Number.NaN, '≤', WEIGHTS[name]);
  }
  target('corpus, size: fast / zlib Huffman', total(fast) / total(zlibHuffman), '≤', 0.99);
  target('corpus, size: gzip / zlib Huffman', total(standings['gzip at fast']) / total(zlibHuffman), '≤', 1.005);
  target('corpus, size: best / bzip2 -9', total(best) / total(bzip2), '≤', 1);
  target('corpus, worst size: balanced / fast', worstSize(balanced, fast), '≤', 1.005);
  target('corpus, worst size: best / balanced', worstSize(best, balanced), '≤', 1.005);
  const excess = sizesOf(fast).map((size, file) => size - 1.001 * (sizesOf(huff0)[file] ?? Number.NaN));
  target('corpus, worst file: bytes over huff0 + 0.1%', Math.max(...excess), '≤', 24);
  for (const way of WAYS) target(`corpus, ${way}: best / bzip2 -9`, best[way] / bzip2[way], '≥', 1);
}
