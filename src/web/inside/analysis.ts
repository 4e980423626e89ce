// Asks `/inspect` about the subject and draws the response.

import type { ContainerReport, Report } from '../../analysis/report.js';
import { inPlainWords, MAX_AUTOMATIC_SIZE, post } from '../api.js';
import { byId } from '../dom.js';
import { showFound } from '../levels/found.js';
import { count, plural, size } from '../words.js';
import type { Subject } from '../workbench/subject.js';
import { drawBits, drawBitsPerByte, drawCodeTable, drawFrequencies } from './charts.js';
import { loadMerges, showFinishedTree } from './stepper.js';
import { markPathTo, showTree } from './tree-view.js';

/** How a block of each kind was coded. */
const KIND_WORDS: Record<string, string> = {
  stored: 'stored',
  repeated: 'run-length coded',
  huffman: 'Huffman-coded',
  planes: 'coded in byte planes',
  sorted: 'coded with the BWT',
  matched: 'coded with LZ77',
  parsed: 'coded with optimal LZ77',
  records: 'delta-coded',
  columns: 'coded column by column',
};
const TYPING_PAUSE_MS: number = 60;

let current: AbortController | undefined;

function describeContainer({ intact, blockKinds, blocks, originalSize }: ContainerReport): string {
  if (!intact) return 'It is a damaged .huff file.';
  const kinds = Object.entries(blockKinds).map(
    ([kind, some]) => `${some < blocks ? `${count(some)} ` : ''}${KIND_WORDS[kind]}`,
  );
  return `It is an intact .huff file: ${size(originalSize)} in ${plural(blocks, 'block')}, ${kinds.join(', ')}.`;
}

function summarise({ size: bytes, symbols, container }: Report): string {
  const counts = `${plural(bytes, 'byte')}, ${plural(symbols.length, 'different value')}.`;
  const content = bytes === 0 ? 'It is empty, so there is nothing to code.' : counts;
  return container ? `${content} ${describeContainer(container)}` : content;
}

function draw(report: Report, typedBytes: Uint8Array | undefined): void {
  byId('analysis-status').textContent = summarise(report);
  byId('analysis').hidden = report.size === 0;
  if (report.container && byId('comparison').hidden) showFound(report.container);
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

/** For a compressed file it is about the content, with a `.huff` file's own container. */
async function reportOn({ content, packedAs }: Subject, signal: AbortSignal): Promise<Report> {
  const ask = async (url: string): Promise<Report> =>
    JSON.parse(await (await post(url, content, { signal })).body.text());
  if (packedAs !== 'huff') return ask(packedAs ? `inspect?from=${packedAs}` : 'inspect');
  const own = await ask('inspect');
  return own.container?.intact ? { ...(await ask('inspect?from=huff')), container: own.container } : own;
}

async function load(subject: Subject, signal: AbortSignal): Promise<void> {
  const { content, isTyped } = subject;
  byId('analyse').hidden = true;
  if (!isTyped) {
    byId('analysis').hidden = true;
    byId('analysis-status').textContent = 'Counting its bytes…';
  }
  try {
    const report = await reportOn(subject, signal);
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
  } else if (subject.denseKind) {
    waitToBeAsked('Analysing it means uploading it.');
  } else if (subject.content.size > MAX_AUTOMATIC_SIZE) {
    waitToBeAsked('Analysing a file this large means uploading it once more.');
  } else {
    setTimeout(() => signal.aborted || load(subject, signal), subject.isTyped ? TYPING_PAUSE_MS : 0);
  }
}
