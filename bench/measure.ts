// Contenders run in turns, so that whatever else the machine is doing falls on all of them alike.
// Every figure comes from a mean time, so that collections and page faults count.

const BURST_MS: number = 60;

export function mean(values: readonly number[]): number {
  return values.reduce((sum, value) => sum + value, 0) / values.length;
}

export function geometricMean(values: readonly number[]): number {
  return Math.exp(mean(values.map(Math.log)));
}

export function mapValues<Name extends string, From, To>(
  record: Record<Name, From>,
  convert: (value: From, name: Name) => To,
): Record<Name, To> {
  const entries = Object.entries<From>(record).map(([name, value]) => [name, convert(value, name as Name)]);
  return Object.fromEntries(entries);
}

/** Each contender's figures, one a turn. A contender that is missing has none, so its means are NaN. */
export async function inTurns<Name extends string, Figure>(
  turns: number,
  contenders: Record<Name, (() => Promise<Figure> | Figure) | undefined>,
): Promise<Record<Name, Figure[]>> {
  const results = mapValues(contenders, (): Figure[] => []);
  // The first turn warms caches and compilers up, and is not counted.
  for (let turn = 0; turn <= turns; turn++) {
    for (const name of Object.keys(contenders) as Name[]) {
      const figure = await contenders[name]?.();
      if (turn > 0 && figure !== undefined) results[name].push(figure);
    }
  }
  return results;
}

export async function meansOf<Name extends string>(
  turns: number,
  contenders: Record<Name, (() => Promise<number> | number) | undefined>,
): Promise<Record<Name, number>> {
  return mapValues(await inTurns(turns, contenders), mean);
}

/** Repeats the work for a moment, or does it once if it is long. Returns the milliseconds for each call. */
export async function timeOf(work: () => unknown, burstMs: number = BURST_MS): Promise<number> {
  const started = performance.now();
  for (let calls = 1; ; calls++) {
    await work();
    const elapsed = performance.now() - started;
    if (elapsed >= burstMs) return elapsed / calls;
  }
}

export function expectSame(actual: Uint8Array, expected: Uint8Array, who: string): void {
  if (Buffer.compare(actual, expected) !== 0) throw new Error(`${who} did not give the expected bytes.`);
}
