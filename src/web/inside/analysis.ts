// Asks `/inspect` about the subject and draws the response.

import type { Report } from '../../analysis/report.js';
import { inPlainWords, post } from '../api.js';
import { byId } from '../dom.js';
import { showFound } from '../levels/found.js';
import { count, plural, size } from '../words.js';
import type { Subject } from '../workbench/subject.js';
import { drawBits, drawBitsPerByte, drawCodeTable, drawFrequencies } from './charts.js';
import { loadMerges, showFinishedTree } from './stepper.js';
import { markPathTo, showTree } from './tree-view.js';

/** Analysing uploads the file, so past this size it waits to be asked. */
const MAX_AUTOMATIC_SIZE: number = 64_000_000;
const TYPING_PAUSE_MS: number = 60;

let current: AbortController | undefined;

function summarise({ size: bytes, symbols, container }: Report): string {
  if (bytes === 0) return 'It is empty, so there is nothing to code.';
  const counts = `${plural(bytes, 'byte')}, ${plural(symbols.length, 'different value')}.`;
  if (!container) return counts;
  if (!container.intact) return `${counts} It is a damaged .huff file.`;
  const kinds = Object.entries(container.blockKinds).map(([kind, blocks]) => `${count(blocks)} ${kind}`);
  const blocks = `${plural(container.blocks, 'block')} (${kinds.join(', ')})`;
  return `${counts} It is an intact .huff file: ${size(container.originalSize)} in ${blocks}.`;
}

function draw(report: Report, typedBytes: Uint8Array | undefined): void {
  byId('analysis-status').textContent = summarise(report);
  byId('analysis').hidden = report.size === 0;
  if (report.container) showFound(report.container);
  if (report.size === 0) return;
  drawBits(report, typedBytes);
  drawBitsPerByte(report);
  drawFrequencies(report);
  drawCodeTable(report, (byte) => {
    showFinishedTree();
    markPathTo(byte);
  });
  showTree(report);
  loadMerges(report);
}

function waitToBeAsked(reason: string): void {
  byId('analysis').hidden = true;
  byId('analysis-status').textContent = reason;
  byId('analyse').hidden = false;
}

async function load({ content, isTyped }: Subject, signal: AbortSignal): Promise<void> {
  byId('analyse').hidden = true;
  if (!isTyped) {
    byId('analysis').hidden = true;
    byId('analysis-status').textContent = 'Counting its bytes…';
  }
  try {
    const report: Report = JSON.parse(await (await post('inspect', content, { signal })).body.text());
    const typedBytes = isTyped ? new Uint8Array(await content.arrayBuffer()) : undefined;
    if (!signal.aborted) draw(report, typedBytes);
  } catch (error) {
    if (!signal.aborted) waitToBeAsked(inPlainWords(error));
  }
}

export function analyse(subject: Subject): void {
  current?.abort();
  current = new AbortController();
  const { signal } = current;
  byId('subject').textContent = subject.isTyped ? 'your text' : subject.name;
  byId('analyse').onclick = () => load(subject, signal);

  if (subject.files) {
    waitToBeAsked('Choose one file alone to compare the levels and look inside it.');
    byId('analyse').hidden = true;
  } else if (subject.content.size > MAX_AUTOMATIC_SIZE) {
    waitToBeAsked('Analysing a file this large means uploading it once more.');
  } else {
    setTimeout(() => signal.aborted || load(subject, signal), subject.isTyped ? TYPING_PAUSE_MS : 0);
  }
}
