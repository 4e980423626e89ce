// Steps through the merges: the slider, its buttons, the sentence and the heap beneath it.

import type { Report } from '../../analysis/report.js';
import { byId, html } from '../dom.js';
import { byteLabel, count, hueOf, plural } from '../words.js';
import { FIRST_MERGE_ID, weightsOf } from './tree-drawing.js';
import { markNodes, showMergesUpTo } from './tree-view.js';

const MAX_HEAP_CHIPS: number = 12;
const REPLAY_MS: number = 12_000;
const MAX_STEP_MS: number = 900;

const slider: HTMLInputElement = byId('step');
let merges: Report['merges'] = [];
let weights: Map<number, number> = new Map();
let player: number | undefined;

function nameOf(id: number): string {
  const weight = count(weights.get(id) ?? 0);
  return id < FIRST_MERGE_ID ? `“${byteLabel(id)}” (${weight})` : `a subtree (${weight})`;
}

function describeStep(step: number): string {
  if (merges.length === 0) return 'With only one byte value there is nothing to merge. Its code is 0.';
  const merge = merges[step - 1];
  if (!merge) return `The heap starts with ${count(merges.length + 1)} leaves, one for each byte value.`;
  const made = step === merges.length ? 'the root' : 'a node';
  return `Merge ${step} of ${merges.length}: ${nameOf(merge.left)} and ${nameOf(merge.right)} make ${made} of ${count(merge.weight)}.`;
}

function drawHeap(step: number): void {
  const merged = new Set(merges.slice(0, step).flatMap(({ left, right }) => [left, right]));
  const waiting = [...weights]
    .filter(([id]) => id < FIRST_MERGE_ID + step && !merged.has(id))
    .sort(([idA, weightA], [idB, weightB]) => weightA - weightB || idA - idB);
  const chips = waiting
    .slice(0, MAX_HEAP_CHIPS)
    .map(([id, weight]) =>
      id < FIRST_MERGE_ID
        ? html('span', { class: 'chip tinted', '--hue': hueOf(id) }, html('b', {}, byteLabel(id)), ` ${count(weight)}`)
        : html('span', { class: 'chip' }, count(weight)),
    );
  const rest = waiting.length - chips.length;
  byId('heap').replaceChildren(
    html('span', { class: 'hint' }, 'In the heap:'),
    ...chips,
    html('span', { class: 'hint' }, rest > 0 ? `and ${plural(rest, 'heavier one')}` : ''),
  );
}

function goTo(step: number): void {
  slider.valueAsNumber = step;
  const reached = slider.valueAsNumber;
  showMergesUpTo(reached);
  byId('step-note').textContent = describeStep(reached);
  drawHeap(reached);
}

function stepTo(step: number): void {
  goTo(step);
  const merge = merges[slider.valueAsNumber - 1];
  markNodes(merge ? [merge.id, merge.left, merge.right] : []);
}

function pause(): void {
  clearInterval(player);
  player = undefined;
  byId('play').textContent = slider.valueAsNumber === merges.length ? 'Replay' : 'Play';
}

function play(): void {
  if (slider.valueAsNumber === merges.length) stepTo(0);
  byId('play').textContent = 'Pause';
  player = window.setInterval(
    () => {
      stepTo(slider.valueAsNumber + 1);
      if (slider.valueAsNumber === merges.length) pause();
    },
    Math.min(REPLAY_MS / merges.length, MAX_STEP_MS),
  );
}

function stepByHand(change: number): void {
  stepTo(slider.valueAsNumber + change);
  pause();
}

export function showFinishedTree(): void {
  goTo(merges.length);
  pause();
}

export function loadMerges(report: Report): void {
  merges = report.merges;
  weights = weightsOf(report);
  slider.max = String(merges.length);
  showFinishedTree();
}

slider.addEventListener('input', () => stepByHand(0));
byId('step-back').addEventListener('click', () => stepByHand(-1));
byId('step-on').addEventListener('click', () => stepByHand(1));
byId('play').addEventListener('click', () => (player === undefined ? play() : pause()));
