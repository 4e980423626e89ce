// Prints Markdown, so that docs/performance.md can take the tables as they are.

const targets: string[][] = [];

export function heading(text: string): void {
  console.log(`\n## ${text}\n`);
}

export function printTable(columns: string[], rows: string[][]): void {
  for (const row of [columns, columns.map(() => '---'), ...rows]) console.log(`| ${row.join(' | ')} |`);
  console.log();
}

export function fixed(value: number, digits: number = 0): string {
  return Number.isNaN(value) ? '' : value.toFixed(digits);
}

/** Notes a target for the closing table. A figure that is NaN had no peer to be measured against. */
export function target(what: string, figure: number, side: '≤' | '≥', bound: number): void {
  const isMet = side === '≤' ? figure <= bound : figure >= bound;
  const verdict = Number.isNaN(figure) ? 'not measured' : '**missed**';
  targets.push([what, `${side} ${bound}`, fixed(figure, Math.abs(figure) < 10 ? 3 : 1), isMet ? 'met' : verdict]);
}

export function printTargets(): void {
  heading('Targets');
  printTable(['measure', 'target', 'result', ''], targets);
}
