// The parts of the analysis that are drawn once for a report and then only read.

import type { Report, SymbolReport } from '../../analysis/report.js';
import { drawBars } from '../bars.js';
import { byId, html } from '../dom.js';
import { byteLabel, count, hueOf, plural } from '../words.js';

const MAX_LABELLED_COLUMNS: number = 20;
const MAX_BYTES_AS_BITS: number = 2000;
/** The gap between the ideal payload and the real file that is worth explaining. */
const NOTABLE_GAP: number = 0.02;

function byCount(symbols: SymbolReport[]): SymbolReport[] {
  return symbols.toSorted((a, b) => b.count - a.count);
}

function explainFileSize({ huffmanBits, compressedSize }: Report): string {
  const gap = (8 * compressedSize) / huffmanBits - 1;
  if (gap > NOTABLE_GAP) {
    return 'The file also holds a header and a checksum, and the code table if it pays to send one.';
  }
  if (gap < -NOTABLE_GAP) return 'The file beats this one code by coding different parts of the data differently.';
  return 'At this size the header, the checksums and the code tables hardly count.';
}

export function drawBitsPerByte(report: Report): void {
  const { size, entropyBitsPerByte, huffmanBits, compressedSize } = report;
  const bars = [
    { label: 'Uncoded', value: 8 },
    { label: 'Entropy', value: entropyBitsPerByte },
    { label: 'Huffman code', value: huffmanBits / size, isStrong: true },
    { label: 'The file at fast', value: (8 * compressedSize) / size },
  ];
  drawBars(
    byId('bit-bars'),
    bars.map((bar) => ({ ...bar, text: bar.value.toFixed(2) })),
  );
  byId('bit-note').textContent = explainFileSize(report);
}

export function drawFrequencies({ symbols }: Report): void {
  const sorted = byCount(symbols);
  const largest = sorted[0]?.count ?? 1;
  // With many columns, only every few have room for a name.
  const labelStep = Math.ceil(sorted.length / MAX_LABELLED_COLUMNS);
  const chart = byId('frequencies');
  chart.style.setProperty('--gap', `${labelStep === 1 ? 4 : Number(labelStep <= 4)}px`);
  chart.classList.toggle('is-dense', labelStep > 2);
  chart.replaceChildren(
    ...sorted.map((symbol, index) =>
      html(
        'div',
        {
          class: 'column tinted',
          '--hue': hueOf(symbol.byte),
          title: `${byteLabel(symbol.byte)}: ${count(symbol.count)}`,
        },
        html('span', {}, labelStep === 1 && largest < 1000 ? String(symbol.count) : ''),
        html('div', { class: 'bar', '--share': symbol.count / largest }),
        html('span', {}, index % labelStep === 0 ? byteLabel(symbol.byte) : ''),
      ),
    ),
  );
}

export function drawCodeTable({ symbols, size }: Report, onChoose: (byte: number | undefined) => void): void {
  const table = byId('codes');
  const rows = byCount(symbols).map((symbol) => {
    const attributes = { type: 'button', class: 'chip tinted', '--hue': hueOf(symbol.byte), 'aria-pressed': 'false' };
    const button = html('button', { ...attributes, title: `Byte ${symbol.byte}` }, byteLabel(symbol.byte));
    const cells = [button, count(symbol.count), `${((100 * symbol.count) / size).toFixed(1)}%`, symbol.code];
    const row = html('tr', {}, ...cells.map((cell) => html('td', {}, cell)));
    row.addEventListener('click', () => {
      const previous = table.querySelector('[aria-pressed="true"]');
      previous?.setAttribute('aria-pressed', 'false');
      if (previous !== button) button.setAttribute('aria-pressed', 'true');
      onChoose(previous === button ? undefined : symbol.byte);
    });
    return row;
  });
  table.replaceChildren(...rows);
}

/** Each byte of typed text above its code. A file has no such card. */
export function drawBits({ symbols, huffmanBits }: Report, bytes: Uint8Array | undefined): void {
  byId('bits-card').hidden = !bytes;
  if (!bytes) return;
  const codes = new Map(symbols.map(({ byte, code }) => [byte, code]));
  const cut = bytes.length > MAX_BYTES_AS_BITS ? ` These are the first ${count(MAX_BYTES_AS_BITS)} bytes.` : '';
  byId('bits-note').textContent =
    `${plural(huffmanBits, 'bit')} instead of ${count(8 * bytes.length)}: common bytes get short codes.${cut}`;
  byId('bits').replaceChildren(
    ...Array.from(bytes.subarray(0, MAX_BYTES_AS_BITS), (byte) =>
      html(
        'span',
        { class: 'chip tinted', '--hue': hueOf(byte) },
        html('b', {}, byteLabel(byte)),
        codes.get(byte) ?? '',
      ),
    ),
  );
}
