// Sizes on files of all kinds.

import { readFileSync } from 'node:fs';
import { HUFFMAN_ONLY, huffd, native, zlib } from '../peers/codecs.js';
import { printSizes, race, type Standing, worstSize } from '../race.js';
import { heading } from '../report.js';
import type { Samples } from '../samples.js';
import { target } from '../targets.js';

const WEIGHTS = ['bfloat16', 'float32', 'facemesh-fp16.bin'] as const;

/** The C library that this process runs on, as a sample of machine code. */
async function benchMachineCode(): Promise<void> {
  const { sharedObjects = [] } = process.report.getReport() as { sharedObjects?: string[] };
  const path = sharedObjects.find((name) => /\/libc\.so/.test(name));
  if (!path) return;
  const files = [{ name: 'libc', path, bytes: readFileSync(path) }];
  const standings = await race(1, files, { best: huffd({ level: 'best' }), 'zstd -19': native('zstd', 19) });
  printSizes(files, standings);
  target('libc, size: best / zstd -19', standings.best.size / standings['zstd -19'].size);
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
  for (const name of WEIGHTS) {
    const score = fast.files[files.findIndex((file) => file.name === name)];
    if (score) target(`${name} at fast, %`, score.size);
  }
  target('corpus, size: fast / zlib Huffman', total(fast) / total(zlibHuffman));
  target('corpus, size: gzip / zlib Huffman', total(standings['gzip at fast']) / total(zlibHuffman));
  target('corpus, size: best / bzip2 -9', total(best) / total(bzip2));
  target('corpus, worst size: balanced / fast', worstSize(balanced, fast));
  target('corpus, worst size: best / balanced', worstSize(best, balanced));
  const excess = sizesOf(fast).map((size, file) => size - 1.001 * (sizesOf(huff0)[file] ?? Number.NaN));
  target('corpus, worst file: bytes over huff0 + 0.1%', Math.max(...excess));
}
