// Says what a block of columns holds.

import { copyOf, NO_BYTES } from '../codec/bytes/memory.js';
import { decodingMs } from '../codec/formats/huff/blocks.js';
import { readFacts } from '../codec/formats/huff/column-facts.js';
import type { BlockHeader } from '../codec/formats/huff/layout.js';
import type { Job } from '../codec/jobs.js';
import { BlockKind, ColumnCoding, Predictor, TextEncoding } from '../kernel/constants.js';
import { nameColumns } from './column-names.js';
import type { ColumnReport } from './report.js';

const CODING_NAMES: readonly ColumnReport['coding'][] = ['text', 'dictionary', 'digits'];
/** For one column, and for several. */
const CODING_WORDS: readonly [ColumnCoding, string, string][] = [
  [ColumnCoding.Digits, 'of digits', 'of digits'],
  [ColumnCoding.Dictionary, 'from a dictionary', 'from dictionaries'],
  [ColumnCoding.Text, 'of text', 'of text'],
];

const PREDICTOR_NAMES: Partial<Record<Predictor, 'lookup' | 'delta' | 'copy'>> = {
  [Predictor.Lookup]: 'lookup',
  [Predictor.Delta]: 'delta',
  [Predictor.Copy]: 'copy',
};

function codingsIn(kind: BlockKind, payload: Uint8Array): number[] {
  if (kind === BlockKind.Columns) return [...payload.subarray(2, 2 + (payload[1] ?? 0))];
  // The encoding, for UTF-16 the text's size, and the terminator come before the count.
  const sizeEnd = 1 + payload.findIndex((byte, at) => at > 0 && byte < 0x80);
  const countAt = (payload[0] === TextEncoding.Bytes ? 1 : sizeEnd) + 1;
  const [low = 0, high = 0] = payload.subarray(countAt);
  const [start, count] = low < 0x80 ? [countAt + 1, low] : [countAt + 2, (low & 0x7f) + 0x80 * high];
  return [...payload.subarray(start, start + count)];
}

/** The block's bytes as its columns hold them, which for UTF-16 is UTF-8. */
function textOf(kind: BlockKind, payload: Uint8Array, block: Uint8Array): Uint8Array {
  if (kind === BlockKind.Columns || payload[0] === TextEncoding.Bytes) return block;
  const units = Buffer.from(block.subarray(0, block.length & ~1));
  const text = (payload[0] === TextEncoding.Utf16BigEndian ? units.swap16() : units).toString('utf16le');
  // A surrogate takes three bytes, as its replacement does.
  return Buffer.from(text.replace(/[\ud800-\udfff]/g, '\ufffd'));
}

/** Such as "12 columns: 9 of digits, 3 from dictionaries". The payload may be damaged. */
export function describeColumns(kind: BlockKind, payload: Uint8Array): string {
  const codings = codingsIn(kind, payload);
  const kinds = CODING_WORDS.flatMap(([coding, one, several]) => {
    const count = codings.filter((found) => found === coding).length;
    return count === 0 ? [] : [`${count} ${count === 1 ? one : several}`];
  });
  return `${codings.length} ${codings.length === 1 ? 'column' : 'columns'}: ${kinds.join(', ')}`;
}

/** The job that reports on a block's columns. A damaged block has none. */
export function reportingJob(header: BlockHeader, bytes: Uint8Array, onReport: (columns: ColumnReport[]) => void): Job {
  const payload = copyOf(bytes);
  return {
    task: { type: 'reportColumns', block: header, columns: codingsIn(header.kind, payload).length },
    input: payload,
    estimatedMs: decodingMs(header),
    isUnpredictable: true,
    isSlowToFinish: true,
    finish(output) {
      onReport(output.length > 0 ? reportColumns(header, payload, output) : []);
      return NO_BYTES;
    },
  };
}

function reportColumns(header: BlockHeader, payload: Uint8Array, output: Uint8Array): ColumnReport[] {
  const [block, facts] = [output.subarray(0, header.size), readFacts(output.subarray(header.size))];
  const codings = codingsIn(header.kind, payload);
  const offsets = facts.map(({ firstOffset }) => firstOffset);
  const names = nameColumns(textOf(header.kind, payload, block), offsets, header.position === 0);
  const text = new TextDecoder();
  return facts.map(({ values, codedSize, lead, example, predictor, source }, index) => {
    const [name, by] = [names[index], PREDICTOR_NAMES[predictor]];
    return {
      ...(name !== undefined && { name }),
      coding: CODING_NAMES[codings[index] as number] as ColumnReport['coding'],
      values,
      size: codedSize,
      lead: text.decode(lead),
      example: text.decode(example),
      ...(by && { predictedFrom: source - 1, predictedBy: by }),
    };
  });
}
