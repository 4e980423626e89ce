// What the encoder found in a file: the columns of a table, or the records among numbers.

import type { ColumnReport, ContainerReport } from '../../analysis/report.js';
import { byId, html } from '../dom.js';
import { plural } from '../words.js';

const NOTHING: string = 'No columns or records of numbers, so only LZ77 matches and byte frequencies count';

const PREDICTIONS: Record<NonNullable<ColumnReport['predictedBy']>, string> = {
  lookup: 'looked up by',
  delta: 'delta from',
  copy: 'copies',
};

function nameOf(columns: ColumnReport[], index: number): string {
  return columns[index]?.name ?? `column ${index + 1}`;
}

function rowFor(columns: ColumnReport[], index: number, total: number, largest: number): HTMLElement {
  const { size, values, example, coding, predictedBy, predictedFrom = 0 } = columns[index] as ColumnReport;
  const bar = html('div', { class: 'track' }, html('div', { class: 'bar', '--share': size / largest }));
  const prediction = predictedBy
    ? [html('div', { class: 'hint' }, `${PREDICTIONS[predictedBy]} ${nameOf(columns, predictedFrom)}`)]
    : [];
  return html(
    'tr',
    { title: plural(values, 'value') },
    html('th', { scope: 'row' }, nameOf(columns, index)),
    html('td', {}, html('code', {}, example)),
    html('td', {}, coding, ...prediction),
    html('td', {}, html('div', { class: 'share' }, bar, `${((100 * size) / total).toFixed(1)}%`)),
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
  byId('columns').replaceChildren(...columns.map((_, index) => rowFor(columns, index, total, Math.max(1, ...sizes))));
}
