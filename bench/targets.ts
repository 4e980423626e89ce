// Every target of the benchmark. Sizes and memory hold on any machine. A ratio of speeds to another program depends on
// the processor, so speed is held to that of an earlier commit, which is built and run beside this one.

import { fixed, heading, printTable } from './report.js';

/** Release 1.3.0. */
export const BASELINE_COMMIT: string = '6d62b56';

type Bound = readonly [side: '≤' | '≥', value: number];

const TARGETS = {
  // Sizes.
  'tables, size: compact / zstd -3': ['≤', 0.48],
  'tables, size: best / xz -6': ['≤', 0.73],
  'everyday, size: compact / zstd -3': ['≤', 0.6],
  'everyday, size: best / xz -6': ['≤', 0.75],
  'everyday, worst size: best / compact': ['≤', 1],
  'logs, size: compact / zstd -3': ['≤', 0.58],
  'logs, size: best / xz -6': ['≤', 0.69],
  'mixed, size: compact / zstd -3': ['≤', 0.9],
  'mixed, size: best / xz -6': ['≤', 0.95],
  'any file, worst size: compact / balanced': ['≤', 1.01],
  'records, size: balanced / zstd -3': ['≤', 1],
  'records, worst size: balanced / zstd -3': ['≤', 1.1],
  'records, worst size: balanced / fast': ['≤', 1.005],
  'records, worst size: best / balanced': ['≤', 1.005],
  '1024 bytes of JSON, size: balanced / zstd -3': ['≤', 1.05],
  '4096 bytes of JSON, size: balanced / zstd -3': ['≤', 1.05],
  'numbers, size: balanced / xz -6': ['≤', 0.9],
  'numbers, size: best / xz -6': ['≤', 0.85],
  'numbers, worst size: balanced / fast': ['≤', 1.005],
  'numbers, worst size: best / balanced': ['≤', 1.005],
  'numbers, worst change of size when shifted': ['≤', 0.02],
  'corpus, size: fast / zlib Huffman': ['≤', 0.99],
  'corpus, size: gzip / zlib Huffman': ['≤', 1.005],
  'corpus, size: best / bzip2 -9': ['≤', 1],
  'corpus, worst size: balanced / fast': ['≤', 1.005],
  'corpus, worst size: best / balanced': ['≤', 1.005],
  'corpus, worst file: bytes over huff0 + 0.1%': ['≤', 24],
  'libc, size: best / zstd -19': ['≤', 1.05],
  'bfloat16 at fast, %': ['≤', 67.5],
  'float32 at fast, %': ['≤', 84],
  'facemesh-fp16.bin at fast, %': ['≤', 85.5],
  'gzip, size: balanced / zlib -6': ['≤', 1.08],
  'gzip, size: compact / gzip -6': ['≤', 1],
  'gzip, size: best / libdeflate -10': ['≤', 1.005],
  'ZIP, size: balanced / zip -r': ['≤', 1.08],

  // Memory, and the service's promises.
  '1 GiB: peak MiB': ['≤', 256],
  'peak at 10 GiB / at 1 GiB': ['≤', 1.1],
  'a bomb: peak MiB': ['≤', 256],
  '64 clients: peak MiB': ['≤', 512],
  '64 clients: /health p99, ms': ['≤', 50],
  'costly requests: peak MiB': ['≤', 768],
  'costly requests: slowest /health, ms': ['≤', 100],
  'ordinary Brotli uploads that fail': ['≤', 0],
  'seconds until a closed client’s work stops': ['≤', 5],
  'huffd -8 -r: peak MiB': ['≤', 320],

  // That no input, and no size of one, costs out of proportion.
  'no tables, compress: compact / balanced': ['≥', 0.85],
  'an odd input: time / that of text': ['≤', 3],
  'an odd gzip file: time / zlib’s': ['≤', 5],
  '256 MiB of logs: time from gzip / plain': ['≤', 1.35],
  'time for each GiB at 10 GiB / at 1 GiB': ['≤', 1.25],
  '1 GiB: time to open it and read 4 KiB / to decompress it': ['≤', 0.05],
  'ZIP: time for 50,000 files / for 5,000': ['≤', 10],
  'huffd -8 -r: time for 100,000 files / for 10,000': ['≤', 11],

  // The reader in C.
  'decompress: the reader in C / the kernel': ['≥', 0.5],
  'a table of 1 MiB: time of unhuff / huffd decompress': ['≤', 0.2],

  // Against the baseline. Two runs of the same code differ by up to a twentieth on one thread, and a tenth over HTTP.
  'speed / baseline': ['≥', 0.9],
  'speed of a service or a command / baseline': ['≥', 0.85],
  // The baseline verifies nothing, and misreads the logs, which is quicker.
  'everyday, compress: compact / baseline': ['≥', 0.75],
  'logs, compress: compact / baseline': ['≥', 0.6],
  'logs, decompress: compact / baseline': ['≥', 0.8],
  'any file, worst size: compact or best / baseline': ['≤', 1.03],
} as const satisfies Record<string, Bound>;

export type TargetName = keyof typeof TARGETS;

const results: string[][] = [];

/** Notes a figure for the closing table. One that is NaN had no peer to be measured against. */
export function target(name: TargetName, figure: number, subject?: string): void {
  const [side, bound]: Bound = TARGETS[name];
  const isMet = side === '≤' ? figure <= bound : figure >= bound;
  const verdict = Number.isNaN(figure) ? 'not measured' : '**missed**';
  const shown = fixed(figure, Math.abs(figure) < 10 ? 3 : 1);
  results.push([subject ? `${name} (${subject})` : name, `${side} ${bound}`, shown, isMet ? 'met' : verdict]);
}

export function printTargets(): void {
  heading('Targets');
  printTable(['measure', 'target', 'result', ''], results);
}
