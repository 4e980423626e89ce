// The window onto the tree: zoom, scrolling, folding, and what is lit.

import type { Report } from '../../analysis/report.js';
import { byId } from '../dom.js';
import { Folds } from './folds.js';
import { type DrawnNode, drawTree, FIRST_MERGE_ID, type TreeDrawing } from './tree-drawing.js';

const ZOOM_STEP: number = 1.4;
const MAX_ZOOM: number = 2;
/** Below this the labels cannot be read, so a large tree opens scrolled rather than shrunk. */
const MIN_READABLE_ZOOM: number = 0.75;

const frame: HTMLElement = byId('tree');
let drawing: TreeDrawing | undefined;
let shown: { report: Report; folds: Folds } | undefined;
let zoom: number = 1;
let mergesMade: number = 0;
let marked: number[] = [];

function zoomToFit(): number {
  if (!drawing) return 1;
  return Math.min((frame.offsetWidth - 2) / drawing.width, (frame.offsetHeight - 2) / drawing.height, 1.2);
}

/** Keeps the middle of the view where it is. */
function setZoom(wanted: number): void {
  if (!drawing) return;
  const across = (frame.scrollLeft + frame.clientWidth / 2) / frame.scrollWidth;
  const down = (frame.scrollTop + frame.clientHeight / 2) / frame.scrollHeight;
  zoom = Math.min(Math.max(wanted, zoomToFit()), MAX_ZOOM);
  drawing.picture.setAttribute('width', String(drawing.width * zoom));
  drawing.picture.setAttribute('height', String(drawing.height * zoom));
  frame.scrollTo(
    across * frame.scrollWidth - frame.clientWidth / 2,
    down * frame.scrollHeight - frame.clientHeight / 2,
  );
}

/** Scrolls the frame alone. `scrollIntoView` would move the page too. */
function centreOn({ shape }: DrawnNode): void {
  const node = shape.getBoundingClientRect();
  const view = frame.getBoundingClientRect();
  frame.scrollBy(node.x + node.width / 2 - view.x - view.width / 2, node.y - view.y - view.height / 2);
}

function paint(): void {
  const isFuture = (id: number): boolean => id >= FIRST_MERGE_ID + mergesMade;
  for (const [id, { point, shape, link }] of drawing?.nodes ?? []) {
    shape.classList.toggle('is-future', isFuture(id));
    link?.classList.toggle('is-future', isFuture(point.parent?.data ?? 0));
    shape.classList.toggle('is-marked', marked.includes(id));
    link?.classList.toggle('is-marked', marked.includes(id) && marked.includes(point.parent?.data ?? -1));
  }
}

/** With no zoom given, it shows as much as can be read, from the root. */
function redraw(wantedZoom?: number): void {
  if (!shown) return;
  drawing = drawTree(shown.report, shown.folds);
  frame.replaceChildren(drawing.picture);
  byId('unfold').textContent = shown.folds.isAllOpen ? 'Fold' : 'Unfold all';
  paint();
  setZoom(wantedZoom ?? Math.max(zoomToFit(), MIN_READABLE_ZOOM));
  if (wantedZoom === undefined) centreOn(drawing.root);
}

export function showTree(report: Report): void {
  shown = { report, folds: new Folds(report) };
  marked = [];
  byId('unfold').hidden = shown.folds.isAllOpen;
  redraw();
}

function toggleNode(event: Event): void {
  const id = Number((event.target as Element).closest('[data-id]')?.getAttribute('data-id') ?? Number.NaN);
  if (Number.isNaN(id)) return;
  event.preventDefault();
  shown?.folds.toggle(id);
  redraw(zoom);
  const node = drawing?.nodes.get(id) as DrawnNode;
  node.shape.focus({ preventScroll: true });
  centreOn(node);
}

/** Fades the merges that are still to come. */
export function showMergesUpTo(merges: number): void {
  mergesMade = merges;
  paint();
}

/** Lights these nodes and the lines between them, and brings the first into view. */
export function markNodes(ids: number[]): void {
  marked = ids;
  if (shown?.folds.reveal(ids)) redraw(zoom);
  paint();
  const first = drawing?.nodes.get(ids[0] ?? -1);
  if (first) centreOn(first);
}

export function markPathTo(byte: number | undefined): void {
  markNodes(byte === undefined ? [] : [byte, ...(shown?.folds.ancestorsOf(byte) ?? [])]);
}

frame.addEventListener('click', toggleNode);
frame.addEventListener('keydown', (event) => ['Enter', ' '].includes(event.key) && toggleNode(event));
byId('unfold').addEventListener('click', () => {
  if (shown?.folds.isAllOpen) shown.folds.openCommonest();
  else shown?.folds.openAll();
  redraw();
});
byId('zoom-in').addEventListener('click', () => setZoom(zoom * ZOOM_STEP));
byId('zoom-out').addEventListener('click', () => setZoom(zoom / ZOOM_STEP));
byId('zoom-fit').addEventListener('click', () => setZoom(0));
