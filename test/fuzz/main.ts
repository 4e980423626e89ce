import { fork } from 'node:child_process';
import { once } from 'node:events';
import { Command } from 'commander';

const HANG_MS = 30_000;

const { seed, seconds } = new Command('npm run fuzz --')
  .option('--seed <number>', 'the first case; each case has the next number', '1')
  .option('--seconds <number>', 'how long to go on; 0 runs one case', '20')
  .parse()
  .opts();

const child = fork(new URL('worker.ts', import.meta.url), [seed, seconds]);
const watchdog = setTimeout(() => {
  console.error('The case hangs.');
  child.kill('SIGKILL');
}, HANG_MS);

let [current, cases, accepted] = [seed, 0, 0];
child.on('message', (message) => {
  watchdog.refresh();
  if (message.isAccepted) accepted++;
  else [current, cases] = [message.seed, cases + 1];
});

const [code] = await once(child, 'exit');
clearTimeout(watchdog);
if (code === 0) {
  console.log(`${cases} cases from seed ${seed}: ${accepted} decoded, ${cases - accepted} refused, no faults.`);
} else {
  console.error(`Failed. To repeat it: npm run fuzz -- --seed ${current} --seconds 0`);
  process.exitCode = 1;
}
