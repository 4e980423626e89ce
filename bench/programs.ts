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
