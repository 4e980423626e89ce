// Every level, and gzip, side by side on the chosen file.

import type { Report } from '../../analysis/report.js';
import { type ResultInfo, readResultInfo } from '../../client/result.js';
import { inPlainWords, MAX_AUTOMATIC_SIZE, post, restoreStart } from '../api.js';
import { byId, html } from '../dom.js';
import { duration, plural, size } from '../words.js';
import { startWith } from '../workbench/job.js';
import type { Subject } from '../workbench/subject.js';
import { CHOICES, type Choice, contentName, curlLine, queryOf } from './choices.js';
import { showFound } from './found.js';

/** Of a larger file only this much is compared, since each choice is an upload. */
const SAMPLE_SIZE: number = 4 * 2 ** 20;

let current: AbortController | undefined;

function emptyRow(choice: Choice, subject: Subject): HTMLElement {
  return html(
    'li',
    {},
    html('div', { class: 'name' }, html('strong', {}, choice.label), html('span', { class: 'hint' }, choice.use)),
    html('div', { class: 'outcome hint' }, 'Waiting…'),
    html('code', {}, curlLine(choice, subject)),
  );
}

/** The result for a part is no copy of the file, so its button compresses the whole. */
function downloadFor(choice: Choice, info: ResultInfo, result: Blob | undefined, signal: AbortSignal): HTMLElement {
  const label = { 'aria-label': `Download with ${choice.label}` };
  if (!result) {
    const button = html('button', { type: 'button', ...label }, 'Download');
    button.addEventListener('click', () => startWith(choice));
    return button;
  }
  const href = URL.createObjectURL(result);
  signal.addEventListener('abort', () => URL.revokeObjectURL(href));
  return html('a', { class: 'button', href, download: info.filename ?? 'result', ...label }, 'Download');
}

function outcomeOf(compressedSize: number, originalSize: number, ...more: HTMLElement[]): HTMLElement {
  const share = compressedSize / originalSize;
  return html(
    'div',
    { class: 'outcome' },
    html('div', { class: 'track' }, html('div', { class: 'bar', '--share': Math.min(share, 1) })),
    html('strong', { title: plural(compressedSize, 'byte') }, size(compressedSize)),
    html('span', { class: 'hint' }, `${(100 * share).toFixed(1)}%`),
    ...more,
  );
}

/** A compressed file's own size, for the levels to be held against. */
function presentRow({ content, packedAs }: Subject, originalSize: number): HTMLElement {
  const name = html(
    'div',
    { class: 'name' },
    html('strong', {}, 'now'),
    html('span', { class: 'hint' }, `as ${packedAs}`),
  );
  return html('li', { class: 'present' }, name, outcomeOf(content.size, originalSize));
}

/** The start of what is compared, which for a compressed file is its content, and the size of the whole. */
async function sampleOf({ content, packedAs }: Subject, signal: AbortSignal): Promise<{ start: Blob; total: number }> {
  return packedAs
    ? restoreStart(content, SAMPLE_SIZE, signal)
    : { start: content.slice(0, SAMPLE_SIZE), total: content.size };
}

/** One at a time, so that they do not slow each other down. */
async function fillRows(subject: Subject, rows: HTMLElement[], signal: AbortSignal): Promise<void> {
  const { start: sample, total } = await sampleOf(subject, signal);
  signal.throwIfAborted();
  if (total === 0) throw new Error('It holds nothing, so there is nothing to compare.');
  const isWhole = sample.size === total;
  if (subject.packedAs) byId('choices').prepend(presentRow(subject, total));
  const scope = isWhole
    ? `The whole ${subject.packedAs ? 'content' : 'file'}, ${size(total)}.`
    : `Only the first ${size(SAMPLE_SIZE)} of ${size(total)} is compared${subject.packedAs ? ', so go by the percentages' : ''}; a download has all of it.`;
  byId('comparison-note').textContent = `${scope} Times are the service’s, for coding alone.`;

  for (const [index, choice] of CHOICES.entries()) {
    const query = new URLSearchParams({ ...queryOf(choice), filename: contentName(subject) });
    const { body, header } = await post(`compress?${query}`, sample, { signal });
    const info = readResultInfo(header);
    const row = rows[index] as HTMLElement;
    const time = html('span', { class: 'hint' }, duration(info.codecMilliseconds));
    const download = downloadFor(choice, info, isWhole ? body : undefined, signal);
    row.querySelector('.outcome')?.replaceWith(outcomeOf(info.compressedSize, info.originalSize, time, download));
    // By now it is known whether the service wants a token.
    row.querySelector('code')?.replaceChildren(curlLine(choice, subject));
    if (choice.label !== 'compact') continue;
    const report: Report = JSON.parse(await (await post('inspect', body, { signal })).body.text());
    if (!signal.aborted) showFound(report.container);
  }
}

export function compare(subject: Subject): void {
  current?.abort();
  current = new AbortController();
  const { signal } = current;
  const { content, isTyped, packedAs, denseKind, looksRandom, files } = subject;
  showFound(undefined);
  // A compressed file must go up whole before any of its content comes back.
  const isTooLarge = packedAs && content.size > MAX_AUTOMATIC_SIZE;
  byId('comparison').hidden = Boolean(isTyped || isTooLarge || denseKind || looksRandom || files || content.size === 0);
  if (byId('comparison').hidden) return;

  const rows = CHOICES.map((choice) => emptyRow(choice, subject));
  byId('choices').replaceChildren(...rows);
  byId('comparison-note').textContent = packedAs ? 'Decompressing it…' : '';
  fillRows(subject, rows, signal).catch((error) => {
    if (signal.aborted) return;
    byId('comparison-note').textContent = inPlainWords(error);
    for (const row of rows) if (row.querySelector('.outcome.hint')) row.remove();
  });
}
