// The controls that compress or decompress the subject.

import { readResultInfo } from '../client/result.js';
import { inPlainWords, post } from './api.js';
import { byId, showText } from './dom.js';
import { hideResult, showResult } from './result.js';
import type { Subject } from './subject.js';

const compressChoice: HTMLInputElement = byId('compress');
const formatChoice: HTMLSelectElement = byId('format');
const levelChoice: HTMLSelectElement = byId('level');
const bestOption: HTMLOptionElement = byId('best');
const startButton: HTMLButtonElement = byId('start');

let subject: Subject | undefined;
let running: AbortController | undefined;

function refreshControls(): void {
  const isCompressing = compressChoice.checked;
  formatChoice.disabled = !isCompressing;
  levelChoice.disabled = !isCompressing || formatChoice.value === 'classic';
  bestOption.disabled = formatChoice.value !== 'huff';
  if (bestOption.disabled && bestOption.selected) levelChoice.value = 'balanced';
  startButton.textContent = `${isCompressing ? 'Compress' : 'Decompress'} ${subject?.isTyped ? 'text' : 'file'}`;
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

function urlFor(name: string): string {
  const query = new URLSearchParams({ filename: name });
  if (!formatChoice.disabled) query.set('format', formatChoice.value);
  if (!levelChoice.disabled) query.set('level', levelChoice.value);
  return `${compressChoice.checked ? 'compress' : 'decompress'}?${query}`;
}

async function start({ content, name }: Subject): Promise<void> {
  reset();
  running = new AbortController();
  const { signal } = running;
  const isCompressing = compressChoice.checked;
  showProgress('Uploading', 0);
  refreshControls();
  byId('cancel').focus();

  const started = performance.now();
  try {
    const { body, header } = await post(urlFor(name), content, { signal, onProgress: showProgress });
    const info = readResultInfo(header);
    reset();
    showResult(info, body, isCompressing, performance.now() - started);
  } catch (error) {
    if (signal.aborted) return;
    reset();
    showText(byId('job-error'), inPlainWords(error));
    startButton.focus();
  }
}

export function offerJob(next: Subject): void {
  subject = next;
  byId<HTMLInputElement>(next.looksCompressed ? 'decompress' : 'compress').checked = true;
  reset();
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
