// Prints Markdown, so that docs/performance.md can take the tables as they are.

import { median, quantile, type Series } from './measure.js';

export const missedTargets: string[] = [];

export function heading(text: string): void {
  console.log(`\n## ${text}\n`);
}

export function printTable(columns: string[], rows: string[][]): void {
  for (const row of [columns, columns.map(() => '---'), ...rows]) console.log(`| ${row.join(' | ')} |`);
  console.log();
}

/** The median, then the quartiles. */
export function spread(series: Series, digits: number = 0): string {
  const [low, middle, high] = [0.25, 0.5, 0.75].map((share) => quantile(series, share).toFixed(digits));
  return series.length > 1 ? `${middle} (${low}–${high})` : `${middle}`;
}

/** Collects a suite's targets beside what was measured. */
export class Targets {
  readonly #rows: string[][] = [];

  atLeast(what: string, series: Series, bound: number, digits: number = 2): void {
    this.#add(what, `≥ ${bound}`, spread(series, digits), median(series) >= bound);
  }

  atMost(what: string, series: Series, bound: number, digits: number = 2): void {
    this.#add(what, `≤ ${bound}`, spread(series, digits), median(series) <= bound);
  }

  print(): void {
    if (this.#rows.length > 0) printTable(['measure', 'target', 'result', ''], this.#rows);
  }

  #add(what: string, target: string, result: string, isMet: boolean): void {
    this.#rows.push([what, target, result, isMet ? 'met' : '**missed**']);
    if (!isMet) missedTargets.push(`${what}: ${result}, not ${target}`);
  }
}
