// What the encoder found in a file: the columns of a table, or the records among numbers.

import type { ColumnReport, ContainerReport } from '../../analysis/report.js';
import { byId, html } from '../dom.js';
import { plural } from '../words.js';

const NOTHING: string = 'No columns or records of numbers, so only LZ77 matches and byte frequencies count';

/** The last name in the text before its values, as JSON and XML have one. Or else its number. */
function nameOf({ lead }: ColumnReport, index: number): string {
  return /(\p{L}[\p{L}\p{N}_-]*)\W*$/u.exec(lead)?.[1] ?? String(index + 1);
}

function rowFor(column: ColumnReport, index: number, total: number, largest: number): HTMLElement {
  const bar = html('div', { class: 'track' }, html('div', { class: 'bar', '--share': column.size / largest }));
  return html(
    'tr',
    { title: plural(column.values, 'value') },
    html('th', { scope: 'row' }, nameOf(column, index)),
    html('td', {}, html('code', {}, column.example)),
    html('td', {}, column.coding),
    html('td', {}, html('div', { class: 'share' }, bar, `${((100 * column.size) / total).toFixed(1)}%`)),
  );
}

function summarise({ layouts = {}, blocks, columns = [] }: ContainerReport): string {
  const [first = NOTHING, ...others] = Object.keys(layouts);
  const sentences = [first.replace(/^r/, 'R')];
  if (others.length > 0) sentences.push('Other blocks differ');
  if (columns.length > 0 && blocks > 1) sentences.push('The table is for the first block of columns');
  return `${sentences.join('. ')}.`;
}

export function showFound(container: ContainerReport | undefined): void {
  byId('found').hidden = !container?.intact;
  if (!container) return;
  const { columns = [] } = container;
  const sizes = columns.map(({ size }) => size);
  const total = sizes.reduce((sum, size) => sum + size, 0) || 1;
  byId('found-note').textContent = summarise(container);
  byId('columns-frame').hidden = columns.length === 0;
  byId('columns').replaceChildren(
    ...columns.map((column, index) => rowFor(column, index, total, Math.max(1, ...sizes))),
  );
}
