// The controls that compress or decompress the subject.

import { formOf } from '../../client/form.js';
import { readResultInfo } from '../../client/result.js';
import { inPlainWords, post } from '../api.js';
import { byId, showText } from '../dom.js';
import type { Choice } from '../levels/choices.js';
import { hideResult, showResult } from './result.js';
import type { Subject } from './subject.js';

const compressChoice: HTMLInputElement = byId('compress');
const formatChoice: HTMLSelectElement = byId('format');
const levelChoice: HTMLSelectElement = byId('level');
const startButton: HTMLButtonElement = byId('start');

let subject: Subject | undefined;
let running: AbortController | undefined;

function refreshControls(): void {
  const isCompressing = compressChoice.checked;
  const isArchive = subject?.files !== undefined;
  byId<HTMLInputElement>('decompress').disabled = isArchive;
  formatChoice.disabled = !isCompressing || isArchive;
  levelChoice.disabled = !isCompressing || formatChoice.value === 'classic';
  const verb = subject?.packedAs ? 'Recompress' : 'Compress';
  byId('compress-label').textContent = verb;
  const action = `${isCompressing ? verb : 'Decompress'} ${subject?.isTyped ? 'text' : 'file'}`;
  startButton.textContent = isArchive ? 'Make one ZIP' : action;
  startButton.disabled = running !== undefined;
  byId('running').hidden = running === undefined;
}

function showProgress(stage: string, share?: number): void {
  byId('progress-label').textContent = stage;
  if (share === undefined) byId('progress').removeAttribute('value');
  else byId<HTMLProgressElement>('progress').value = share;
}

function reset(): void {
  running?.abort();
  running = undefined;
  hideResult();
  showText(byId('job-error'), undefined);
  refreshControls();
}

function urlFor({ name, packedAs }: Subject): string {
  const query = new URLSearchParams({ filename: name });
  if (compressChoice.checked) query.set('format', formatChoice.value);
  if (compressChoice.checked && packedAs) query.set('from', packedAs);
  if (!levelChoice.disabled) query.set('level', levelChoice.value);
  return `${compressChoice.checked ? 'compress' : 'decompress'}?${query}`;
}

/** Returns whether it came to a result. */
async function start(chosen: Subject): Promise<boolean> {
  const { content, files } = chosen;
  reset();
  running = new AbortController();
  const { signal } = running;
  const isCompressing = compressChoice.checked;
  showProgress('Uploading', 0);
  refreshControls();
  byId('cancel').focus();

  const started = performance.now();
  try {
    const form = files && formOf(files);
    const call = { signal, type: form?.type, onProgress: showProgress };
    const { body, header } = await post(urlFor(chosen), (form?.payload.content as Blob) ?? content, call);
    const info = readResultInfo(header);
    reset();
    showResult(info, body, isCompressing, performance.now() - started);
    return true;
  } catch (error) {
    if (signal.aborted) return false;
    reset();
    showText(byId('job-error'), inPlainWords(error));
    startButton.focus();
    return false;
  }
}

export function offerJob(next: Subject): void {
  if (next.files) formatChoice.value = 'zip';
  else if (subject?.files) formatChoice.value = 'huff';
  subject = next;
  byId<HTMLInputElement>(next.packedAs ? 'decompress' : 'compress').checked = true;
  reset();
}

/** Compresses all of the subject in that way, and saves the result. */
export async function startWith({ format, level }: Choice): Promise<void> {
  compressChoice.checked = true;
  formatChoice.value = format;
  levelChoice.value = level;
  if (subject && (await start(subject))) byId('download').click();
}

byId('job-form').addEventListener('change', reset);
byId('job-form').addEventListener('submit', (event) => {
  event.preventDefault();
  if (subject) start(subject);
});
byId('cancel').addEventListener('click', () => {
  reset();
  startButton.focus();
});
