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
  logfmt: (rows) =>
    linesOf(rows, (row) => row.map((text, at) => `${NAMES[at]}=${text.includes(' ') ? `"${text}"` : text}`).join(' ')),
  yaml: (rows) => linesOf(rows, (row) => `- ${row.map((text, at) => `${NAMES[at]}: ${text}`).join('\n  ')}`),
  sql: (rows) => `INSERT INTO readings VALUES ${rows.map(tupleOf)};\n`,
  xml: (rows) =>
    linesOf(
      rows,
      ([id, ...rest]) =>
        `<row id="${id}">${rest.map((text, at) => `<${NAMES[at + 1]}>${text}</${NAMES[at + 1]}>`).join('')}</row>`,
    ),
  fastq: fastqOf,
};

/** Orders, in which a customer decides the town, a link holds other fields, and an end is near its start. */
export function ordersOf(count, seed = 1) {
  const random = seededRandom(seed);
  const below = (bound) => Math.floor(random() * bound);
  const word = () => Array.from({ length: 6 + below(4) }, () => String.fromCharCode(97 + below(26))).join('');
  const customers = Array.from({ length: 40 }, () => ({ name: word(), town: TOWNS[below(6)], points: below(1e9) }));
  const lines = Array.from({ length: count }, () => {
    const [customer, item, start] = [customers[below(40)], word(), below(1e8)];
    customer.points += below(9);
    return [customer.name, customer.town, customer.points, item, `/${customer.name}/${item}`, start, start + below(50)];
  });
  return linesOf([['customer', 'town', 'points', 'item', 'link', 'start', 'end'], ...lines], String);
}

/** A track whose decimals lack their trailing zeros, with columns that come in runs, in a cycle and in round steps. */
function trackOf(count) {
  const random = seededRandom(count);
  const below = (bound) => Math.floor(random() * bound);
  const codes = Array.from({ length: 60 }, () => below(1e7));
  let [north, town] = [52_000_000, 0];
  return linesOf([...Array(count).keys()], (row) => {
    north += below(40);
    if (below(12) === 0) town = below(6);
    const size = Math.floor(2 ** (random() * 30));
    return [
      north / 1e6,
      TOWNS[town],
      TOWNS[(row + Number(below(50) === 0)) % 6],
      500 * below(900),
      size,
      codes[below(60)],
      below(9) ? 'ok' : 'no',
    ];
  });
}

/** A log of a few dozen messages in no order. */
export function messagesOf(count) {
  const random = seededRandom(count);
  const below = (bound) => Math.floor(random() * bound);
  const phrase = () => Array.from({ length: 3 }, () => TOWNS[below(6)].toLowerCase()).join(' to ');
  const messages = Array.from({ length: 24 }, phrase);
  return linesOf(
    [...Array(count).keys()],
    (row) => `${1000 + row} ${messages[below(24)]} after waiting ${below(99)} ms`,
  );
}

export function utf16Of(text, isBigEndian = false) {
  const bytes = Buffer.from(`\ufeff${text}`, 'utf16le');
  return isBigEndian ? bytes.swap16() : bytes;
}

/** Small files that between them make every choice that a block of linked columns has. */
export const LINKED_SAMPLES = {
  orders: Buffer.from(ordersOf(400)),
  reads: Buffer.from(fastqOf(rowsOf(600))),
  track: Buffer.from(trackOf(700)),
  messages: Buffer.from(messagesOf(700)),
  'utf16-le': utf16Of(csvOf(rowsOf(90)).replaceAll('Dunmore', 'Dünmore 要😀\ud800')),
  'utf16-be': Buffer.concat([utf16Of(csvOf(rowsOf(90)), true), Buffer.of(0x99)]),
};
