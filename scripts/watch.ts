// `npm run watch [-- COMMAND]`: makes a debug build whenever the source changes, and then runs the command.

import { spawnSync } from 'node:child_process';
import { watch } from 'node:fs';

/** An editor may save a file in several steps. */
const QUIET_MS: number = 100;
const [command, ...args] = process.argv.slice(2);

function rebuild(): void {
  const isBuilt = spawnSync('npm', ['run', '--silent', 'build:debug'], { stdio: 'inherit' }).status === 0;
  if (isBuilt && command) spawnSync(command, args, { stdio: 'inherit' });
  console.log(`${isBuilt ? 'Built.' : 'The build failed.'} Watching src/ for changes.`);
}

const timer: NodeJS.Timeout = setTimeout(rebuild, QUIET_MS);
watch('src', { recursive: true }, () => timer.refresh());
