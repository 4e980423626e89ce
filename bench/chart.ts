// Size against speed, as SVG: a row of two panels for each kind of data.

import { writeFileSync } from 'node:fs';
import { type Score, WAYS } from './race.js';

interface Point {
  label: string;
  size: number;
  speed: number;
}

const PANEL = { width: 450, height: 360, left: 46, right: 24, top: 44, bottom: 40 } as const;
const SPEEDS: readonly number[] = [1, 10, 100, 1000, 10_000];
/** Both scales are logarithmic, so that small sizes do not crowd each other. */
const SIZES: readonly number[] = [1, 2, 3, 5, 7, 10, 15, 20, 30, 40, 50, 70, 100];
const LINE_HEIGHT: number = 13;
const LETTER_WIDTH: number = 6.6;
const OURS: string = '#0f766e';
const THEIRS: string = '#5b6866';

const rows: Map<string, Record<string, Score>> = new Map();

function text(x: number, y: number, content: string, attributes: string = ''): string {
  const escaped = content.replace(/[<&]/g, (character) => `&#${character.charCodeAt(0)};`);
  return `<text x="${x.toFixed(0)}" y="${y.toFixed(0)}" ${attributes}>${escaped}</text>`;
}

function gridLine(x1: number, y1: number, x2: number, y2: number): string {
  return `<path d="M${[x1, y1, x2, y2].map(Math.round).join(' ')}" stroke="#e2e8e6"/>`;
}

function drawPoints(points: { label: string; x: number; y: number }[]): string[] {
  const taken = points.map(({ x, y }) => ({ from: x - 4, to: x + 4, y }));
  return points.flatMap(({ label, x, y }) => {
    const width = label.length * LETTER_WIDTH;
    // A label takes the first free place: right or left of its point, and level with it, above or below.
    const places = [0, -1, 1, -2, 2].flatMap((line) =>
      [x + 8, x - 8 - width].map((from) => ({ from, to: from + width, y: y + line * LINE_HEIGHT })),
    );
    const isFree = (place: (typeof places)[number]): boolean =>
      place.from > PANEL.left &&
      place.to < PANEL.width &&
      taken.every((box) => box.to < place.from || box.from > place.to || Math.abs(box.y - place.y) >= LINE_HEIGHT - 2);
    const place = places.find(isFree) ?? { from: x + 8, to: x + 8 + width, y };
    taken.push(place);
    const fill = label.startsWith('huffd') ? `fill="${OURS}" font-weight="bold"` : `fill="${THEIRS}"`;
    const isLeft = place.from < x;
    return [
      `<circle cx="${x.toFixed(0)}" cy="${y.toFixed(0)}" r="4" ${fill}/>`,
      text(isLeft ? place.to : place.from, place.y + 4, label, isLeft ? `${fill} text-anchor="end"` : fill),
    ];
  });
}

function drawPanel(title: string, points: Point[]): string[] {
  const [right, bottom] = [PANEL.width - PANEL.right, PANEL.height - PANEL.bottom];
  const low = SIZES.findLast((tick) => points.every(({ size }) => size > tick)) ?? 1;
  const high = SIZES.find((tick) => points.every(({ size }) => size < tick)) ?? 100;
  const xOf = (speed: number): number => PANEL.left + (Math.log10(speed) / (SPEEDS.length - 1)) * (right - PANEL.left);
  const yOf = (size: number): number => bottom - (Math.log(size / low) / Math.log(high / low)) * (bottom - PANEL.top);
  const sizes = SIZES.filter((tick) => tick >= low && tick <= high);
  return [
    text(PANEL.left, PANEL.top - 14, title, 'font-weight="bold" font-size="13"'),
    ...SPEEDS.flatMap((speed) => [
      gridLine(xOf(speed), PANEL.top, xOf(speed), bottom),
      text(xOf(speed), bottom + 16, speed.toLocaleString('en'), 'text-anchor="middle"'),
    ]),
    ...sizes.flatMap((size) => [
      gridLine(PANEL.left, yOf(size), right, yOf(size)),
      text(PANEL.left - 6, yOf(size) + 4, `${size}%`, 'text-anchor="end"'),
    ]),
    text(right, bottom + 32, 'MB/s on one thread. Lower is smaller, right is faster.', 'text-anchor="end"'),
    ...drawPoints(points.map(({ label, size, speed }) => ({ label, x: xOf(speed), y: yOf(size) }))),
  ];
}

export function addToChart(subject: string, scores: Record<string, Score>): void {
  rows.set(subject, scores);
}

export function drawChart(path: string): void {
  const panels = [...rows].flatMap(([subject, scores], row) =>
    WAYS.flatMap((way, column) => {
      const points = Object.entries(scores).map(([label, score]) => ({ label, size: score.size, speed: score[way] }));
      const measured = points.filter(({ speed }) => !Number.isNaN(speed));
      const group = `<g transform="translate(${column * PANEL.width} ${row * PANEL.height})">`;
      return [group, ...drawPanel(`${subject}: ${way}`, measured), '</g>'];
    }),
  );
  const size = `width="${WAYS.length * PANEL.width}" height="${rows.size * PANEL.height}"`;
  const lines = [
    `<svg xmlns="http://www.w3.org/2000/svg" ${size} font-family="sans-serif" font-size="11" fill="#16211f">`,
    '<title>Size against speed, beside other compressors</title>',
    `<rect ${size} rx="8" fill="#fff"/>`,
    ...panels,
    '</svg>\n',
  ];
  writeFileSync(path, lines.join('\n'));
}
