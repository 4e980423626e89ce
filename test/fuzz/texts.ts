// Seeded tables, JSON and logs for the encoder's fuzzer. Most rows are ordinary, so that the encoder takes the text for
// columns. A few lie at one of its limits, which is where it has gone wrong.

const MIB = 2 ** 20;

/** Of a vector, a mask's tail, a varint's bytes, a template's line, a value, and the bits that hold a value's length. */
const LENGTHS = [0, 16, 32, 128, 660, 700, 984, 1000, 1985, 2000, 2048, 16_384];
/** Terminators, the markers of copies, and what some tokenizer gives a meaning. */
const ODD_TEXTS = [...'\0\x01\x02\x03\x04\x05\x06\x1e\r\n\t"\'\\,;:={}[]<> \xff', '""', '),(', '\0\x04\x05\x06', '":'];

const word = (chance) => chance.list(2 + chance.below(8), () => String.fromCharCode(97 + chance.below(26))).join('');
const phrase = (chance) => chance.list(1 + chance.below(5), () => word(chance)).join(' ');
const digits = (chance, count) => chance.list(count, () => chance.below(10)).join('');
const filler = (chance, size) => ''.padEnd(size, `${phrase(chance)} `);

/** Each makes a column: a function from a row's number and its earlier values to a value. */
const COLUMNS = [
  function counter(chance) {
    const [start, step] = [
      chance.below(10 ** chance.below(16)),
      chance.pick([1, 7, 1000, 2 ** 21 - 1, 2 ** 21, 864e5]),
    ];
    return (row) => String(start + row * step);
  },
  function seriesInTurn(chance) {
    const levels = chance.list(1 + chance.near(2, 31), () => chance.below(1e12));
    return (row) => {
      levels[row % levels.length] += chance.below(20) - 5;
      return String(levels[row % levels.length]);
    };
  },
  function longNumbers(chance) {
    const count = chance.near(2, 8, 16);
    return () => chance.pick([digits(chance, count), '9'.repeat(count), '0'.repeat(count), '1']);
  },
  function decimals(chance) {
    const [whole, places] = [10 ** chance.below(15), chance.near(2, 6, 15)];
    return () => `${chance.below(whole)}.${digits(chance, places)}`.replace(/\.?0*$/, '');
  },
  function times(chance) {
    const between = chance.pick(['T', ' ']);
    return (row) => new Date(17e11 + row * 9000 + chance.below(9000)).toISOString().replace('T', between);
  },
  function shapes(chance) {
    const masks = chance.list(1 + chance.near(3, 255), () => filler(chance, chance.near(3, 14, 30)));
    return (row) => `${chance.pick(masks)}${row}`;
  },
  function dictionary(chance) {
    const [entries, stem] = [1 + chance.near(0, 6, 255, 512, 65_535), word(chance)];
    const next = chance.pick([(row) => row, (row) => row >> 1, (row) => row >> 5, () => chance.below(entries)]);
    return (row) => stem + (next(row) % entries).toString(26).replace(/\d/g, (digit) => 'QRSTUVWXYZ'[digit]);
  },
  function lookup(chance) {
    const [known, source] = [new Map(), chance.below(9)];
    const make = chance.pick([(last) => last ?? word(chance), (last) => String(Number(last ?? chance.below(1e9)) + 3)]);
    return (_, earlier) => {
      const key = earlier[source % earlier.length];
      return known.set(key, make(known.get(key))).get(key);
    };
  },
  function copies(chance) {
    const count = 1 + chance.below(4);
    return (_, earlier) => `/${earlier.slice(-count).join('/')}`.slice(0, 2100);
  },
  function delta(chance) {
    return (_, earlier) => String(Number(earlier.at(-1)?.replace(/\D/g, '').slice(-15) ?? 0) + chance.below(50));
  },
  function messages(chance) {
    const texts = chance.list(1 + chance.below(12), () => [phrase(chance), phrase(chance), phrase(chance)]);
    return () => chance.pick(texts).reduce((text, part) => `${text} ${chance.below(5000)} ${part}`);
  },
  function sentences(chance) {
    // At the limits of what is split at its numbers: its length, its count of them, and its shapes.
    const [length, numbers] = [chance.near(16, 40, 1985), 1 + chance.below(4)];
    const texts = chance.list(1 + chance.near(1, 16), () => filler(chance, length));
    const after = chance.pick(['', '', ' ms', '\\n']);
    return () =>
      chance.list(numbers, () => `${chance.pick(texts).slice(0, length / numbers)} ${chance.below(1e4)}`).join(' ') +
      after;
  },
  function seldom(chance) {
    // Its source moves on by more rows than an advance holds.
    const period = 1 + chance.near(4, 255, 300);
    return (row, earlier) => (row % period === 0 ? `of ${earlier[0]}` : undefined);
  },
  (chance) => () => word(chance),
  () => () => '',
];

/** Each changes one row: its values, and the names or texts that go before them. */
const RARITIES = [
  (chance, { values }, at) => values.splice(at, 1, filler(chance, chance.near(...LENGTHS))),
  (chance, { values }, at) => values.splice(at, 1, `${filler(chance, chance.near(...LENGTHS))}${digits(chance, 17)}`),
  (chance, { values }, at) => values.splice(at, 1, digits(chance, chance.near(16, 32, 2000))),
  (chance, { values }, at) => values.splice(at, 1, `${values[at]}${chance.pick(ODD_TEXTS)}${values[at]}`),
  (chance, { values }, at) => values.splice(at, 1, '['.repeat(chance.near(64, 128))),
  (chance, { values }, at) => values.splice(at, chance.below(4)),
  (chance, { values }) => values.push(...chance.list(chance.near(2, 1023), () => String(chance.below(9)))),
  function longTextsBetweenValues(chance, { names }) {
    const size = chance.near(...LENGTHS);
    for (const at of names.keys()) if (at < 6) names[at] = `${filler(chance, size)} ${names[at]}`;
  },
  function longFieldsOfItsOwn(chance, { names, values }) {
    for (let at = 1; at < Math.min(values.length, 8); at += 2) {
      names.splice(at, 0, word(chance));
      values.splice(at, 0, filler(chance, 500 + chance.below(500)));
    }
  },
];

const quoted = (text) => (/^-?[\d.]+$/.test(text) ? text : `"${text}"`);
const joining = (separator, write) => (fields) => fields.map(write).join(separator);
const inBraces = (write) => (fields) => `{${write(fields)}}`;

/** Each takes a row's names and values, in pairs. */
const SYNTAXES = [
  ...[...',;\t|\x01'].map((separator) => joining(separator, ([, value]) => value)),
  joining(',', ([, value]) => quoted(value)),
  (fields) =>
    `INSERT INTO t VALUES (${fields.map(([, value]) => `'${value}'`)}),(${fields.map(([, value]) => value)});`,
  ...Array(3).fill(inBraces(joining(',', ([name, value]) => `"${name}":${quoted(value)}`))),
  inBraces(joining(',\n', ([name, value]) => `  "${name}": [${quoted(value)}]`)),
  (fields) => `{"all":[${fields.map(([name, value]) => `{"name":"${name}","value":${quoted(value)}}`)}]}`,
  (fields) => `[${fields.map(([name, value]) => `{"Key" : "${name}","is":{"a":${quoted(value)}},"b":"}{"}`)}]`,
  joining('\n\t', ([name, value]) => `${name}: ${value} removed, ${value} remain`),
  joining(' ', ([name, value]) => `${name}=${quoted(value)}`),
  joining('\n', ([name, value]) => `  ${name}: ${value}`),
  joining('', ([name, value]) => `<${name} is="${value}">${value}</${name}>`),
  ...Array(4).fill(joining(' ', ([name, value]) => `${name} ${value}`)),
  (fields) => `@${fields[0]?.[1]}\nACGT${fields[1]?.[1]}\n+\n${fields[2]?.[1]}`,
];

/** Rows of a few kinds, each of which has some of the columns. */
function rowsOf(chance, size) {
  const isDense = chance.oneIn(40);
  const width = chance.oneIn(25) ? chance.near(127, 255, 1023) : 2 + chance.below(10);
  const columns = chance.list(width, () => (isDense ? () => chance.pick(['', '', '1']) : chance.pick(COLUMNS)(chance)));
  const kinds = chance.list(chance.pick([1, 1, 3, 30]), (kind) =>
    columns.map(() => (kind > 0 && chance.oneIn(3) ? undefined : chance.pick([word, phrase])(chance))),
  );
  const [write, lineEnd] = [chance.pick(SYNTAXES), chance.pick(['\n', '\n', '\n', '\n', '\r\n', '\r', '\x1e'])];
  const bytesPerRarity = size / chance.pick([0.5, 2, 8]);

  let text = '';
  for (let number = 0; text.length < size; number++) {
    const row = { names: [], values: [] };
    for (const [at, name] of chance.pick(kinds).entries()) {
      const value = name && columns[at](number, row.values);
      if (value === undefined) continue;
      row.names.push(name);
      row.values.push(value);
    }
    if (chance.random() * bytesPerRarity < text.length / (number + 1)) {
      chance.pick(RARITIES)(chance, row, chance.below(row.values.length));
    }
    text += write(row.values.map((value, at) => [row.names[at] ?? 'more', value])) + lineEnd;
  }
  return text;
}

/** A stretch of it becomes binary numbers, so that its content changes. */
function withNumbers(chance, bytes) {
  const start = chance.below(bytes.length);
  for (let at = start; at + 4 <= Math.min(bytes.length, start + bytes.length / 2); at += 4)
    bytes.writeUInt32LE(3 * at, at);
  return bytes;
}

/** At most a block. Like any block but a file's first, it may start and end in mid-row. */
export function textOf(chance, mostSize = MIB) {
  // From 64 KiB syntaxes are priced, and from 128 KiB a block may be cut.
  const limits = chance.oneIn(12) ? [MIB / 16, MIB / 8, MIB / 4, MIB] : [2048, 16_384, 32_768];
  const size = Math.min(mostSize, chance.oneIn(3) ? chance.near(...limits) : 4000 + chance.below(limits.at(-1) * 2));
  const skipped = chance.pick([0, chance.below(300)]);
  const stretches = chance.pick([1, 1, 1, 1, 2, 4]);
  const text = chance.list(stretches, () => rowsOf(chance, (skipped + size) / stretches)).join('');
  const bytes = Buffer.from(text, chance.oneIn(15) ? 'utf16le' : 'latin1');
  const block = bytes.subarray(skipped, skipped + size);
  return chance.oneIn(10) ? withNumbers(chance, block) : block;
}
