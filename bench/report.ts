// Prints Markdown, so that docs/performance.md can take the tables as they are.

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
