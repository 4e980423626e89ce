import { fork } from 'node:child_process';
import { once } from 'node:events';
import { Command, Option } from 'commander';

const HANG_MS = 30_000;

const { target, seed, seconds } = new Command('npm run fuzz --')
  .addOption(new Option('--target <side>').choices(['decoder', 'encoder']).default('decoder'))
  .option('--seed <number>', 'the first case; each case has the next number', '1')
  .option('--seconds <number>', 'how long to go on; 0 runs one case', '20')
  .parse()
  .opts();

const child = fork(new URL('worker.ts', import.meta.url), [target, seed, seconds]);
const watchdog = setTimeout(() => {
  console.error('The case hangs.');
  child.kill('SIGKILL');
}, HANG_MS);

let current = seed;
const counts = new Map();
child.on('message', (message) => {
  watchdog.refresh();
  if (message.outcome) counts.set(message.outcome, (counts.get(message.outcome) ?? 0) + 1);
  else current = message.seed;
});

const [code] = await once(child, 'exit');
clearTimeout(watchdog);
if (code === 0) {
  const outcomes = [...counts].map(([outcome, count]) => `${count} ${outcome}`).join(', ');
  console.log(`Seeds ${seed} to ${current}: ${outcomes}. No faults.`);
} else {
  console.error(`Failed. To repeat it: npm run fuzz -- --target ${target} --seed ${current} --seconds 0`);
  process.exitCode = 1;
}
