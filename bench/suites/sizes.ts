import { gzipSync } from 'node:zlib';
import { compressSync, decompressSync, type Options } from '../../dist/index.js';
import { expectSame, isInstalled } from '../measure.js';
import { HUFFMAN_ONLY, nativeCodec, pipeThrough } from '../peers/codecs.js';
import { heading, printTable, Targets } from '../report.js';
import type { Sample, Samples } from '../samples.js';

type Sizer = (sample: Sample) => Promise<number> | number;

function ours(options: Options): Sizer {
  return ({ name, bytes }) => {
    const packed = compressSync(bytes, options);
    expectSame(decompressSync(packed), bytes, `A round trip of ${name}`);
    return packed.length;
  };
}

function sizers(): Record<string, Sizer> {
  const all: Record<string, Sizer> = {
    fast: ours({}),
    best: ours({ level: 'best' }),
    'format=gzip': ours({ format: 'gzip' }),
    'zlib Huffman': ({ bytes }) => gzipSync(bytes, HUFFMAN_ONLY).length,
  };
  const huff0 = nativeCodec('huff0');
  if (huff0) all.huff0 = async (sample) => (await huff0(sample)).size;
  for (const [command, flag] of [
    ['gzip', '-9'],
    ['bzip2', '-9'],
    ['zstd', '-19'],
  ] as const) {
    if (isInstalled(command)) all[`${command} ${flag}`] = ({ bytes }) => pipeThrough(command, flag, bytes).length;
  }
  return all;
}

export async function benchSizes({ folder, text, source, numeric }: Samples): Promise<void> {
  heading('Size, as a percentage of the original');
  const contenders = Object.entries(sizers());
  const files = folder.length > 0 ? folder : [text];
  const sizes = new Map<Sample, Record<string, number>>();
  for (const sample of [...files, source, ...numeric]) {
    const row: Record<string, number> = { original: sample.bytes.length };
    for (const [name, sizer] of contenders) row[name] = await sizer(sample);
    sizes.set(sample, row);
  }

  const sizeOf = (samples: Sample[], name: string): number =>
    samples.reduce((sum, sample) => sum + (sizes.get(sample)?.[name] ?? Number.NaN), 0);
  const share = (samples: Sample[], name: string, of: string): number => sizeOf(samples, name) / sizeOf(samples, of);
  const row = (label: string, samples: Sample[]): string[] => [
    label,
    ...contenders.map(([name]) => (100 * share(samples, name, 'original')).toFixed(1)),
  ];
  printTable(
    ['data', ...contenders.map(([name]) => name)],
    [...[...sizes.keys()].map((sample) => row(sample.name, [sample])), row('the folder in total', files)],
  );

  const targets = new Targets();
  const bounds: Record<string, number> = { bfloat16: 67.5, float32: 84, 'facemesh-fp16.bin': 85.5 };
  for (const sample of sizes.keys()) {
    const bound = bounds[sample.name];
    if (bound) targets.atMost(`${sample.name} at fast, %`, [100 * share([sample], 'fast', 'original')], bound);
  }
  if (folder.length > 0) {
    targets.atMost('folder: fast / zlib Huffman', [share(folder, 'fast', 'zlib Huffman')], 0.99, 4);
    targets.atMost('folder: format=gzip / zlib Huffman', [share(folder, 'format=gzip', 'zlib Huffman')], 1.005, 4);
  }
  const toBzip2 = share(files, 'best', 'bzip2 -9');
  if (toBzip2) targets.atMost('folder: best / bzip2 -9', [toBzip2], 1, 4);
  targets.atMost('worst file: best / fast', [Math.max(...files.map((file) => share([file], 'best', 'fast')))], 1, 4);
  const excess = Math.max(...files.map((file) => sizeOf([file], 'fast') - 1.001 * sizeOf([file], 'huff0')));
  if (!Number.isNaN(excess)) targets.atMost('worst file: bytes over huff0 + 0.1%', [excess], 24, 0);
  targets.print();
}
