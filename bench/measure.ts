// Contenders run in turns, so that whatever else the machine is doing falls on all of them alike.

import { spawnSync } from 'node:child_process';

/** One figure a turn. */
export type Series = number[];

export function quantile(values: readonly number[], share: number): number {
  return values.toSorted((a, b) => a - b)[Math.floor((values.length - 1) * share + 0.5)] ?? Number.NaN;
}

export function median(values: readonly number[]): number {
  return quantile(values, 0.5);
}

/** Each turn's figure over the peer's in the same turn. */
export function ratios(ours: Series, peer: Series): Series {
  return ours.map((value, turn) => value / (peer[turn] ?? Number.NaN));
}

export async function inTurns<Name extends string, Figure>(
  turns: number,
  contenders: Record<Name, () => Promise<Figure> | Figure>,
): Promise<Record<Name, Figure[]>> {
  const names = Object.keys(contenders) as Name[];
  const results = Object.fromEntries(names.map((name) => [name, [] as Figure[]])) as Record<Name, Figure[]>;
  // The first turn warms caches and compilers up, and is not counted.
  for (let turn = 0; turn <= turns; turn++) {
    for (const name of names) {
      const figure = await contenders[name]();
      if (turn > 0) results[name].push(figure);
    }
  }
  return results;
}

const BURST_MS: number = 60;

/** Repeats the work for a moment. Returns MB/s over all calls, collections included, and the last result. */
export async function speedOf<Result>(
  size: number,
  work: () => Promise<Result> | Result,
): Promise<{ speed: number; result: Result }> {
  const started = performance.now();
  for (let calls = 1; ; calls++) {
    const result = await work();
    const elapsed = performance.now() - started;
    if (elapsed >= BURST_MS) return { speed: (size * calls) / elapsed / 1000, result };
  }
}

export function expectSame(actual: Uint8Array, expected: Uint8Array, who: string): void {
  if (Buffer.compare(actual, expected) !== 0) throw new Error(`${who} did not give the original back.`);
}

export function isInstalled(command: string): boolean {
  const isFound = spawnSync(command, ['--version'], { input: '' }).error === undefined;
  if (!isFound) console.log(`Skipping ${command}: it is not installed.`);
  return isFound;
}
