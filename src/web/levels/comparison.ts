// Every level, and gzip, side by side on the chosen file.

import type { Report } from '../../analysis/report.js';
import { type ResultInfo, readResultInfo } from '../../client/result.js';
import { inPlainWords, post } from '../api.js';
import { byId, html } from '../dom.js';
import { duration, plural, size } from '../words.js';
import { startWith } from '../workbench/job.js';
import type { Subject } from '../workbench/subject.js';
import { CHOICES, type Choice, curlLine, queryOf } from './choices.js';
import { showFound } from './found.js';

/** Of a larger file only this much is compared, since each choice is an upload. */
const SAMPLE_SIZE: number = 4 * 2 ** 20;

let current: AbortController | undefined;

function emptyRow(choice: Choice, { name }: Subject): HTMLElement {
  return html(
    'li',
    {},
    html('div', { class: 'name' }, html('strong', {}, choice.label), html('span', { class: 'hint' }, choice.use)),
    html('div', { class: 'outcome hint' }, 'Waiting…'),
    html('code', {}, curlLine(choice, name)),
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

function outcomeOf(info: ResultInfo, download: HTMLElement): HTMLElement {
  const share = info.compressedSize / info.originalSize;
  return html(
    'div',
    { class: 'outcome' },
    html('div', { class: 'track' }, html('div', { class: 'bar', '--share': Math.min(share, 1) })),
    html('strong', { title: plural(info.compressedSize, 'byte') }, size(info.compressedSize)),
    html('span', { class: 'hint' }, `${(100 * share).toFixed(1)}%`),
    html('span', { class: 'hint' }, duration(info.codecMilliseconds)),
    download,
  );
}

/** One at a time, so that they do not slow each other down. */
async function fillRows(subject: Subject, rows: HTMLElement[], signal: AbortSignal): Promise<void> {
  const sample = subject.content.slice(0, SAMPLE_SIZE);
  const isWhole = sample.size === subject.content.size;
  for (const [index, choice] of CHOICES.entries()) {
    const query = new URLSearchParams({ ...queryOf(choice), filename: subject.name });
    const { body, header } = await post(`compress?${query}`, sample, { signal });
    const info = readResultInfo(header);
    const row = rows[index] as HTMLElement;
    row
      .querySelector('.outcome')
      ?.replaceWith(outcomeOf(info, downloadFor(choice, info, isWhole ? body : undefined, signal)));
    // By now it is known whether the service wants a token.
    row.querySelector('code')?.replaceChildren(curlLine(choice, subject.name));
    if (choice.label !== 'compact') continue;
    const report: Report = JSON.parse(await (await post('inspect', body, { signal })).body.text());
    if (!signal.aborted) showFound(report.container);
  }
}

export function compare(subject: Subject): void {
  current?.abort();
  current = new AbortController();
  const { signal } = current;
  const { content, isTyped, looksCompressed, files } = subject;
  showFound(undefined);
  byId('comparison').hidden = isTyped || looksCompressed || files !== undefined || content.size === 0;
  if (byId('comparison').hidden) return;

  const rows = CHOICES.map((choice) => emptyRow(choice, subject));
  byId('choices').replaceChildren(...rows);
  const scope =
    content.size > SAMPLE_SIZE
      ? `Only the first ${size(SAMPLE_SIZE)} of ${size(content.size)} is compared; a download has all of it.`
      : `The whole file, ${size(content.size)}.`;
  byId('comparison-note').textContent = `${scope} Times are the service’s, for coding alone.`;
  fillRows(subject, rows, signal).catch((error) => {
    if (signal.aborted) return;
    byId('comparison-note').textContent = inPlainWords(error);
    for (const waiting of byId('choices').querySelectorAll('.outcome.hint')) waiting.replaceChildren();
  });
}
