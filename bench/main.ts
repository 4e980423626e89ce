import { availableParallelism, cpus } from 'node:os';
import { Command, Option } from 'commander';
import { heading, missedTargets } from './report.js';
import { loadSamples, type Samples } from './samples.js';
import { benchChoices } from './suites/choices.js';
import { benchCodec } from './suites/codec.js';
import { benchCrowd, benchHuge } from './suites/memory.js';
import { benchService } from './suites/service.js';
import { benchSizes } from './suites/sizes.js';
import { benchSmall } from './suites/small.js';
import { benchThreads } from './suites/threads.js';

const SUITES: Record<string, (samples: Samples, chartPath: string | undefined) => Promise<void>> = {
  codec: benchCodec,
  sizes: benchSizes,
  choices: benchChoices,
  threads: benchThreads,
  service: benchService,
  small: benchSmall,
  crowd: benchCrowd,
  huge: benchHuge,
};

const command: Command = new Command('npm run bench --')
  .argument('[folder]', 'files to measure; the largest is the text for the speed suites')
  .addOption(new Option('--only <suites...>', 'run just these').choices(Object.keys(SUITES)))
  .option('--chart <file>', 'write the codec suite as an SVG chart')
  .parse();
const { only = Object.keys(SUITES), chart } = command.opts<{ only?: string[]; chart?: string }>();

console.log(`Node ${process.versions.node} on ${availableParallelism()} cores of ${cpus()[0]?.model}.`);
console.log('A figure is the median over all turns, with its quartiles. A ratio is taken within each turn.');
const samples: Samples = loadSamples(command.args[0]);
for (const name of only) await SUITES[name]?.(samples, chart);

heading(missedTargets.length === 0 ? 'Every target was met' : 'Missed targets');
for (const line of missedTargets) console.log(`- ${line}`);
