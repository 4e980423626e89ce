// Made-up tables and logs, in the ways that people save them.

import { seededRandom } from '../../bench/generate.js';

const TOWNS = ['Alder Bay', 'Birch Hill', 'Cedar Falls', 'Dunmore', 'Elm Ridge', 'Fairview', 'Glen, Upper', 'Harbour'];
const NAMES = ['id', 'time', 'town', 'level', 'price', 'meter', 'state'];

/** The meters of five sensors take turns. */
export function rowsOf(count, seed = 1) {
  const random = seededRandom(seed);
  const below = (bound) => Math.floor(random() * bound);
  const meters = [0, 1, 2, 3, 4].map(() => below(1e9));
  let time = Date.UTC(2026, 0, 1);
  return Array.from({ length: count }, (_, index) => {
    time += 1000 * below(90);
    meters[index % 5] += below(50);
    const stamp = new Date(time).toISOString().slice(0, 19).replace('T', ' ');
    const price = below(9) === 0 ? '' : (below(90_000) / 100 - 50).toFixed(2);
    return [1000 + index, stamp, TOWNS[below(8)], below(200), price, meters[index % 5], 'ok'].map(String);
  });
}

export function csvOf(rows, { separator = ',', lineEnd = '\n', quotesAll = false } = {}) {
  const cell = (text) =>
    quotesAll || text.includes(separator) || /["\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
  return [NAMES, ...rows].map((row) => row.map(cell).join(separator) + lineEnd).join('');
}

const isNumber = (text) => /^-?[\d.]+$/.test(text);
const objectOf = (row) => Object.fromEntries(row.map((text, at) => [NAMES[at], isNumber(text) ? Number(text) : text]));
const tupleOf = (row) => `(${row.map((text) => (isNumber(text) ? text : `'${text}'`))})`;
const linesOf = (rows, line) => rows.map((row) => `${line(row)}\n`).join('');

function fastqOf(rows) {
  const random = seededRandom(rows.length);
  const letters = (from) => Array.from({ length: 60 }, () => from[Math.floor(random() ** 2 * from.length)]).join('');
  return linesOf(rows, ([id, , , level]) => `@run:7:${id}:${level}\n${letters('ACGT')}\n+\n${letters('JF<7-')}`);
}

/** Each takes rows, and gives text. */
export const SYNTAXES = {
  csv: csvOf,
  tsv: (rows) => csvOf(rows, { separator: '\t' }),
  bars: (rows) => csvOf(rows, { separator: '|' }),
  json: (rows) => JSON.stringify({ rows: rows.map(objectOf) }),
  'indented-json': (rows) => JSON.stringify(rows.map(objectOf), null, 2),
  'json-lines': (rows) => linesOf(rows, (row) => JSON.stringify(objectOf(row))),
  'access-log': (rows) =>
    linesOf(
      rows,
      ([id, time, town, level, , meter]) => `10.0.0.${level} - - [${time}] "GET /${town} HTTP/1.1" ${id} ${meter}`,
    ),
  log: (rows) =>
    linesOf(rows, ([id, time, , level, price, meter]) =>
      price ? `${time} INFO order ${id} cost ${price} at meter=${meter}` : `${time} WARN level is ${level}`,
    ),
  sql: (rows) => `INSERT INTO readings VALUES ${rows.map(tupleOf)};\n`,
  xml: (rows) =>
    linesOf(
      rows,
      ([id, ...rest]) =>
        `<row id="${id}">${rest.map((text, at) => `<${NAMES[at + 1]}>${text}</${NAMES[at + 1]}>`).join('')}</row>`,
    ),
  fastq: fastqOf,
};

/** Small files that between them make every choice that a block of columns has. */
export const COLUMN_SAMPLES = {
  csv: Buffer.from(csvOf(rowsOf(600))),
  log: Buffer.from(SYNTAXES.log(rowsOf(150))),
  fastq: Buffer.from(fastqOf(rowsOf(600))),
  'many-words': Buffer.from(
    csvOf(
      rowsOf(1200).map(([id, , town, level]) => [
        id,
        `${town}${'-ab'.repeat(level % 5)} ${String.fromCharCode(65 + (level % 13))}`,
        level,
      ]),
    ),
  ),
};
