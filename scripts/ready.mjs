// Installs and builds whatever is missing or stale, so that any npm script works in a fresh clone.
// It is plain JavaScript because it runs before anything is installed.

import { execSync } from 'node:child_process';
import { readdirSync, statSync } from 'node:fs';

/** @type {(path: string) => number} */
const changedAt = (path) => statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? 0;

/** @type {(command: string) => void} */
const run = (command) => execSync(command, { stdio: ['ignore', process.stderr, process.stderr] });

const hasBuildTools = changedAt('node_modules/assemblyscript') > 0;
if (!hasBuildTools || changedAt('node_modules/.package-lock.json') + 1000 < changedAt('package-lock.json')) {
  run('npm ci --include=dev --ignore-scripts');
}

const sources = readdirSync('src', { recursive: true, encoding: 'utf8' }).map((path) => `src/${path}`);
const inputs = [...sources, 'package.json', 'package-lock.json', 'tsconfig.json', 'scripts/build.ts'];
if (inputs.some((path) => changedAt(path) > changedAt('dist/.built'))) run('npm run --silent build');
