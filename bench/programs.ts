import { execFile, spawnSync } from 'node:child_process';
import { promisify } from 'node:util';

/** Says so if the program is missing, or with these arguments fails. */
export function isInstalled(command: string, ...args: string[]): boolean {
  const { error, status } = spawnSync(command, args.length > 0 ? args : ['--version'], { input: '' });
  const isFound = args.length > 0 ? status === 0 : error === undefined;
  if (!isFound) console.log(`Skipping what needs "${[command, ...args].join(' ')}".`);
  return isFound;
}

export async function run(command: string, ...args: string[]): Promise<string> {
  return (await promisify(execFile)(command, args)).stdout;
}

export const HUFFD_COMMAND: string = `"${process.execPath}" dist/cli/main.js`;

/** Returns its seconds. */
export type Work = (from: string, to: string) => Promise<number>;

/** By the shell's own clock, because a process as large as this one takes 50 ms to start another. */
export function timedLine(line: string): Work {
  const script = `set -o pipefail; TIMEFORMAT=%R; { time { ${line}; } 2>&3; } 3>&2 2>&1`;
  return async (from, to) => Number((await run('bash', '-c', script, 'bash', from, to)).replace(',', '.'));
}
