// Lays the finished tree out, as far as it is unfolded. Stepping through the merges then changes what is lit.

import { type HierarchyPointNode, hierarchy, tree } from 'd3-hierarchy';
import type { Report } from '../../analysis/report.js';
import { svg } from '../dom.js';
import { byteLabel, count, hueOf, shortCount } from '../words.js';
import type { Folds } from './folds.js';

const COLUMN_WIDTH: number = 44;
const ROW_HEIGHT: number = 50;
const MARGIN: number = 40;
export const FIRST_MERGE_ID: number = 256;

type Point = HierarchyPointNode<number>;

export interface DrawnNode {
  point: Point;
  shape: SVGElement;
  /** The line up to its parent. The root has none. */
  link: SVGElement | undefined;
}

export interface TreeDrawing {
  picture: SVGElement;
  width: number;
  height: number;
  root: DrawnNode;
  nodes: Map<number, DrawnNode>;
}

export function weightsOf({ symbols, merges }: Report): Map<number, number> {
  return new Map([
    ...symbols.map((symbol) => [symbol.byte, symbol.count] as const),
    ...merges.map(({ id, weight }) => [id, weight] as const),
  ]);
}

function drawLink(point: Point, parent: Point): SVGElement {
  const middle = (parent.y + point.y) / 2;
  const curve = `M${parent.x},${parent.y}C${parent.x},${middle} ${point.x},${middle} ${point.x},${point.y}`;
  const bit = parent.children?.[0] === point ? '0' : '1';
  return svg(
    'g',
    {},
    svg('path', { d: curve }),
    svg('text', { class: 'bit', x: (parent.x + point.x) / 2, y: middle }, bit),
  );
}

function leavesUnder(merges: Report['merges'], id: number): number {
  const merge = merges[id - FIRST_MERGE_ID];
  return merge ? leavesUnder(merges, merge.left) + leavesUnder(merges, merge.right) : 1;
}

function drawShape({ data: id, x, y, children }: Point, weight: number, leaves: number): SVGElement {
  const transform = `translate(${x},${y})`;
  const title = svg('title', {}, count(weight));
  if (id >= FIRST_MERGE_ID) {
    const outline = svg('rect', { x: -18, y: -11, width: 36, height: 22, rx: 11 });
    const role = { role: 'button', tabindex: 0, 'aria-expanded': String(children !== undefined), 'data-id': id };
    return svg(
      'g',
      { transform, ...role, 'aria-label': `${count(weight)} bytes of ${leaves} values` },
      title,
      outline,
      svg('text', { class: 'label' }, shortCount(weight)),
      svg('text', { y: 21 }, children ? '' : `+${leaves}`),
    );
  }
  return svg(
    'g',
    { transform, class: 'leaf tinted', '--hue': hueOf(id) },
    title,
    svg('rect', { x: -14, y: -13, width: 28, height: 26, rx: 6 }),
    svg('text', { class: 'label' }, byteLabel(id)),
    svg('text', { y: 23 }, shortCount(weight)),
  );
}

/** The report must have at least one symbol. */
export function drawTree(report: Report, folds: Folds): TreeDrawing {
  const rootId = report.merges.at(-1)?.id ?? report.symbols[0]?.byte ?? 0;
  const childrenOf = (id: number): number[] | undefined => {
    const merge = report.merges[id - FIRST_MERGE_ID];
    return merge && folds.isOpen(id) ? [merge.left, merge.right] : undefined;
  };
  const layout = tree<number>()
    .nodeSize([COLUMN_WIDTH, ROW_HEIGHT])
    .separation((a, b) => (a.parent === b.parent ? 1 : 1.15));
  const points = layout(hierarchy(rootId, childrenOf)).descendants();

  const weights = weightsOf(report);
  const drawn = points.map((point) => ({
    point,
    shape: drawShape(point, weights.get(point.data) ?? 0, leavesUnder(report.merges, point.data)),
    link: point.parent ? drawLink(point, point.parent) : undefined,
  }));

  const left = Math.min(...points.map(({ x }) => x)) - MARGIN;
  const width = Math.max(...points.map(({ x }) => x)) + MARGIN - left;
  const height = Math.max(...points.map(({ y }) => y)) + 2 * MARGIN;
  const picture = svg(
    'svg',
    {
      viewBox: `${left} ${-MARGIN * 0.8} ${width} ${height}`,
      role: 'group',
      'aria-label': 'The tree behind the code table',
    },
    ...drawn.flatMap(({ link }) => link ?? []),
    ...drawn.map(({ shape }) => shape),
  );
  return {
    picture,
    width,
    height,
    root: drawn[0] as DrawnNode,
    nodes: new Map(drawn.map((node) => [node.point.data, node])),
  };
}
