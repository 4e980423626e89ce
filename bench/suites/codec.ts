import { compressSync, decompressSync, type Options } from '../../dist/index.js';
import { drawChart } from '../chart.js';
import { inTurns, median, ratios, type Series } from '../measure.js';
import { bzip2Codec, type Codec, codecOf, HUFFMAN_ONLY, nativeCodec, type Run, zlibCodec } from '../peers/codecs.js';
import { heading, printTable, spread, Targets } from '../report.js';
import { type Sample, type Samples, speedSamples } from '../samples.js';

const TURNS: number = 15;
const SLOW_TURNS: number = 5;
const WAYS = ['encode', 'decode'] as const;

type Results = Record<string, Run[]>;

function ours(options: Options): Codec {
  return codecOf((bytes) => compressSync(bytes, options), decompressSync);
}

/** Writes into memory that is already there, as the native peers do. It shows what a new result costs. */
function reusingBuffers(): Codec {
  const [packed, unpacked] = [Buffer.alloc(2 ** 23), Buffer.alloc(2 ** 23)];
  return codecOf(
    (bytes) => compressSync(bytes, { into: packed }),
    (bytes) => decompressSync(bytes, { into: unpacked }),
  );
}

function race(turns: number, sample: Sample, codecs: Record<string, Codec | undefined>): Promise<Results> {
  const present = Object.entries(codecs).flatMap(([name, codec]) =>
    codec ? [[name, () => codec(sample)] as const] : [],
  );
  return inTurns(turns, Object.fromEntries(present));
}

function speeds(runs: Run[] | undefined, way: (typeof WAYS)[number]): Series {
  return runs?.map((run) => run[way]) ?? [];
}

function addTargets(targets: Targets, sample: Sample, results: Results, isText: boolean): void {
  const compare = (name: string, peer: string, way: (typeof WAYS)[number], bound: number): void => {
    if (!results[peer]) return;
    const series = ratios(speeds(results[name], way), speeds(results[peer], way));
    targets.atLeast(`${sample.name}, ${way}: ${name} / ${peer}`, series, bound);
  };
  compare('huffd fast', 'huff0', 'encode', 0.75);
  compare('huffd fast', 'huff0', 'decode', 0.65);
  if (!isText) return;
  compare('huffd gzip', 'zlib Huffman', 'encode', 3);
  for (const way of WAYS) compare('huffd fast', 'zlib Huffman', way, 3.5);
  for (const way of WAYS) compare('huffd best', 'bzip2 -9', way, 1);
}

export async function benchCodec(samples: Samples, chartPath: string | undefined): Promise<void> {
  heading('One thread, MB/s of original data');
  const quick = {
    'huffd fast': ours({}),
    'huffd fast, reused buffers': reusingBuffers(),
    huff0: nativeCodec('huff0'),
    'zstd -1': nativeCodec('zstd'),
    'huffd gzip': ours({ format: 'gzip' }),
    'zlib Huffman': zlibCodec(HUFFMAN_ONLY),
    'zlib level 1': zlibCodec({ level: 1 }),
  };
  const slow = { 'huffd best': ours({ level: 'best' }), 'bzip2 -9': bzip2Codec() };

  const targets = new Targets();
  const table = new Map<string, Results>();
  for (const sample of speedSamples(samples)) {
    const results = { ...(await race(TURNS, sample, quick)), ...(await race(SLOW_TURNS, sample, slow)) };
    addTargets(targets, sample, results, sample === samples.text);
    table.set(sample.name, results);
  }

  const codecs = Object.keys(table.get(samples.text.name) ?? {});
  for (const way of WAYS) {
    const rows = codecs.map((codec) => [
      codec,
      ...[...table.values()].map((results) => spread(speeds(results[codec], way))),
    ]);
    printTable([way, ...table.keys()], rows);
  }
  targets.print();

  const bars = Object.entries(table.get(samples.text.name) ?? {}).map(([label, runs]) => ({
    label,
    values: [...WAYS.map((way) => median(speeds(runs, way))), (100 * (runs[0]?.size ?? 0)) / samples.text.bytes.length],
  }));
  if (chartPath)
    drawChart(chartPath, samples.text.name, ['Compress, MB/s', 'Decompress, MB/s', 'Size, % (less is better)'], bars);
}
