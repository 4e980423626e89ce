import { availableParallelism, cpus } from 'node:os';
import { Command, Option } from 'commander';
import { drawChart } from './chart.js';
import { loadSamples, type Samples } from './samples.js';
import { benchBaseline } from './suites/baseline.js';
import { benchBudgets } from './suites/budgets.js';
import { benchCorpus } from './suites/corpus.js';
import { benchFiles } from './suites/files.js';
import { benchFolders } from './suites/folders.js';
import { benchGzip } from './suites/gzip.js';
import { benchHuffman } from './suites/huffman.js';
import { benchCrowd, benchHuge } from './suites/memory.js';
import { benchNumbers } from './suites/numbers.js';
import { benchOddGzip } from './suites/odd-gzip.js';
import { benchOddInputs } from './suites/odd-inputs.js';
import { benchReaders } from './suites/readers.js';
import { benchRecompress } from './suites/recompress.js';
import { benchRecords } from './suites/records.js';
import { benchProcesses, benchRequests } from './suites/requests.js';
import { benchService } from './suites/service.js';
import { benchTables, benchZpaq } from './suites/tables.js';
import { benchThreads } from './suites/threads.js';
import { benchZip } from './suites/zip.js';
import { printTargets } from './targets.js';

const SUITES: Record<string, (samples: Samples) => Promise<void>> = {
  tables: benchTables,
  records: benchRecords,
  gzip: benchGzip,
  numbers: benchNumbers,
  corpus: benchCorpus,
  huffman: benchHuffman,
  odd: benchOddInputs,
  'odd-gzip': benchOddGzip,
  baseline: benchBaseline,
  threads: benchThreads,
  files: benchFiles,
  folders: benchFolders,
  readers: benchReaders,
  zip: benchZip,
  service: benchService,
  recompress: benchRecompress,
  requests: benchRequests,
  processes: benchProcesses,
  crowd: benchCrowd,
  budgets: benchBudgets,
  huge: benchHuge,
  zpaq: benchZpaq,
};
/** It takes minutes, so it runs only when it is named. */
const USUAL: string[] = Object.keys(SUITES).filter((name) => name !== 'zpaq');

const command: Command = new Command('npm run bench --')
  .argument('[folder]', 'files to measure, best sorted into the subfolders that bench/README.md names')
  .addOption(new Option('--only <suites...>', 'run just these').choices(Object.keys(SUITES)))
  .option('--chart <file>', 'draw the tables and numbers suites as SVG')
  .parse();
const { only = USUAL, chart } = command.opts<{ only?: string[]; chart?: string }>();

console.log(`Node ${process.versions.node} on ${availableParallelism()} cores of ${cpus()[0]?.model}.`);
const samples: Samples = loadSamples(command.args[0]);
for (const name of only) await SUITES[name]?.(samples);
printTargets();
if (chart) drawChart(chart);
