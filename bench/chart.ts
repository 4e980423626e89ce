import { writeFileSync } from 'node:fs';

export interface ChartRow {
  label: string;
  /** One for each panel. */
  values: number[];
}

const LABEL_WIDTH: number = 200;
const PANEL_WIDTH: number = 230;
const LONGEST_BAR: number = 170;
const TOP: number = 62;
const ROW_HEIGHT: number = 26;

function text(x: number, y: number, content: string, weight: string = 'normal'): string {
  const escaped = content.replace(/[<&]/g, (character) => `&#${character.charCodeAt(0)};`);
  return `<text x="${x}" y="${y}" font-weight="${weight}">${escaped}</text>`;
}

function drawPanel(title: string, panel: number, rows: ChartRow[]): string[] {
  const x = LABEL_WIDTH + panel * PANEL_WIDTH;
  const largest = Math.max(...rows.map(({ values }) => values[panel] ?? 0));
  const bars = rows.flatMap(({ label, values }, row) => {
    const value = values[panel] ?? 0;
    const width = Math.max(1, Math.round((LONGEST_BAR * value) / largest));
    const y = TOP + row * ROW_HEIGHT;
    const fill = label.startsWith('huffd') ? '#0f766e' : '#a7b4b1';
    return [
      `<rect x="${x}" y="${y}" width="${width}" height="16" rx="3" fill="${fill}"/>`,
      text(x + width + 6, y + 13, value.toFixed(0)),
    ];
  });
  return [text(x, TOP - 12, title, 'bold'), ...bars];
}

/** Writes bar charts side by side, as SVG. */
export function drawChart(path: string, subject: string, panels: string[], rows: ChartRow[]): void {
  const size = `width="${LABEL_WIDTH + panels.length * PANEL_WIDTH}" height="${TOP + rows.length * ROW_HEIGHT + 8}"`;
  const lines = [
    `<svg xmlns="http://www.w3.org/2000/svg" ${size} font-family="sans-serif" font-size="13" fill="#16211f">`,
    '<title>Speed and size beside other compressors</title>',
    `<rect ${size} rx="8" fill="#fff"/>`,
    text(14, 24, `One thread on ${subject}`),
    ...rows.map(({ label }, row) => text(14, TOP + row * ROW_HEIGHT + 13, label)),
    ...panels.flatMap((title, panel) => drawPanel(title, panel, rows)),
    '</svg>\n',
  ];
  writeFileSync(path, lines.join('\n'));
}
