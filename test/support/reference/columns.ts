// The reference decoder's blocks of columns, as "Columns" and "Columns of version 3" in docs/format.md have them.
// Text is held as Latin-1.

import { must, Reader } from './reader.js';

const [NONE, PREVIOUS, SUCCESSOR, LOOKUP, DELTA] = [0, 1, 2, 3, 4];

function digitPositions(text) {
  const positions = [...text.matchAll(/\d/g)].map(({ index }) => index);
  return positions.filter((at) => at >= text.length - 32).slice(-16);
}

function numberIn(value) {
  return BigInt(
    `0${digitPositions(value)
      .map((at) => value[at])
      .join('')}`,
  );
}

function print(mask, number) {
  const positions = digitPositions(mask);
  const digits = String(number % 10n ** 16n).padStart(16, '0');
  const characters = [...mask];
  for (const [order, at] of positions.entries()) characters[at] = digits[16 - positions.length + order];
  const spare = mask[positions[0]] === '1' ? digits.slice(0, 16 - positions.length).replace(/^0+/, '') : '';
  return characters.map((character, at) => (at === positions[0] ? spare + character : character)).join('');
}

function splitLines(template, columns, isLinked) {
  const lines = [];
  for (let steps = []; !template.isAtEnd || steps.length > 0; ) {
    const [predicted, column] = [template.varint(), isLinked ? template.varint() : template.bits(8)];
    must(column <= columns, 'a column in range');
    steps.push({ predicted, column, literal: template.take(template.varint()).toString('latin1') });
    if (column === 0) lines.push(steps.splice(0));
  }
  return lines;
}

function fill(lines, lists, size) {
  const predictions = new Map();
  let [text, last] = ['', 0];
  function fillPlaceholder() {
    must(predictions.has(last), 'a prediction');
    const { literal, column } = predictions.get(last);
    must(lists[column].length > 0 && text.length <= size, 'a value for each placeholder');
    text += literal + lists[column].pop();
    last = column;
  }
  for (const steps of lines) {
    last = 0;
    for (const { predicted, column, literal } of steps) {
      for (let left = predicted; left > 0; left--) fillPlaceholder();
      if (column === 0) {
        text += literal;
      } else {
        predictions.set(last, { literal, column });
        fillPlaceholder();
      }
    }
    must(text.length <= size, 'no more than the size');
  }
  return text;
}

/** `readSection` takes a reader and the section's size. */
export function readColumns(payload, size, readSection, isLinked = false) {
  const body = new Reader(payload);
  const terminator = String.fromCharCode(body.bits(8));
  const codings = body.take(isLinked ? body.varint() : body.bits(8));
  const headSize = body.varint();
  must(headSize <= size && codings.length <= 1023, 'a head and a count of columns in range');
  const head = new Reader(readSection(body, headSize));
  const choices = new Set();
  const columns = [];
  let room = 2 * size;

  function count(most) {
    const value = head.varint();
    must(value <= most, 'a count in range');
    return value;
  }

  /** An item that only linked columns have. */
  function option(name, most) {
    const value = isLinked ? count(most) : 0;
    if (isLinked) choices.add(`${name} ${Math.min(value, 4)}`);
    return value;
  }

  function flags(howMany, mayBeSparse) {
    const reader = new Reader(part(Math.ceil(howMany / 8), mayBeSparse));
    return Array.from({ length: howMany }, () => reader.bit());
  }

  function part(partSize, mayBeSparse = isLinked) {
    if (partSize === 0) return Buffer.alloc(0);
    const place = count(mayBeSparse ? 3 : 2);
    choices.add(`place ${place}`);
    if (place === 3) {
      const [common, flagged] = [count(255), flags(partSize, false)];
      const exceptions = [...part(flagged.filter(Boolean).length, false)].reverse();
      return Buffer.from(flagged.map((flag) => (flag ? exceptions.pop() : common)));
    }
    must(place < 2 || partSize >= 512, 'a long part in the body');
    if (place === 2) return readSection(body, partSize);
    return place === 0 ? head.take(partSize) : Buffer.alloc(partSize, head.bits(8));
  }

  function spend(value) {
    room -= value.length;
    must(room >= 0, 'texts and printed values within twice the size');
    return value;
  }

  function text(most) {
    const values = spend(part(count(size)))
      .toString('latin1')
      .split(terminator);
    must(values.pop() === '' && values.length <= most, 'terminated values, and not too many');
    must(
      values.every(({ length }) => length <= 2000),
      'short values',
    );
    return values;
  }

  function planes(howMany, width) {
    const parts = Array.from({ length: width }, () => part(howMany));
    return Array.from({ length: howMany }, (_, at) =>
      parts.reduceRight((sum, plane) => 256n * sum + BigInt(plane[at]), 0n),
    );
  }

  function source(howMany) {
    const column = columns[count(codings.length)];
    must(column, 'a source that has been read');
    let row = 0;
    return [...part(howMany)].map((advance) => {
      row += advance;
      must(row <= column.values.length, 'advances within the source');
      const value = column.values[row - 1] ?? '';
      return { value, key: column.indexes?.[row - 1] ?? Number(numberIn(value) % 65_536n) };
    });
  }

  function indexes(howMany, entries) {
    const predictor = option('index predictor', LOOKUP);
    const rows = predictor === LOOKUP ? source(howMany) : [];
    const misses = predictor === NONE ? Array(howMany).fill(1) : flags(howMany);
    const width = count(2);
    choices.add(`indexes of ${width}`);
    let used = 0;
    const stored = planes(misses.filter(Boolean).length, width).map((index) =>
      width === 0 ? 1 : Number(index) || ++used,
    );
    must(width === 0 ? entries === 1 : used === entries, 'each entry used');
    stored.reverse();
    const [list, lastByKey] = [[], new Map()];
    for (const [at, isMiss] of misses.entries()) {
      const key = { [PREVIOUS]: 0, [SUCCESSOR]: list[at - 1] ?? 0, [LOOKUP]: rows[at]?.key }[predictor];
      list.push(isMiss ? stored.pop() : lastByKey.get(key));
      must(list[at] <= entries, 'an index that exists');
      lastByKey.set(key, list[at]);
    }
    return list;
  }

  function numbers(howMany) {
    const predictor = option('number predictor', DELTA);
    must([NONE, LOOKUP, DELTA].includes(predictor), 'a predictor of numbers');
    const rows = predictor === NONE ? [] : source(howMany);
    const stride = count(32);
    choices.add(`stride ${Math.min(stride, 2)}`);
    const base = stride > 0 ? Buffer.concat([part(7)], 8).readBigUInt64LE() : 0n;
    const divisor = BigInt(isLinked ? head.varint() : 1);
    must(divisor > 0n, 'a divisor');
    const width = count(7);
    if (divisor > 1n) choices.add('divisor');

    const list = planes(howMany, width);
    const unzigzag = (z) => (z % 2n === 0n ? z / 2n : -(z + 1n) / 2n);
    for (const [at, stored] of list.entries()) {
      const number = divisor * (stride > 0 || predictor !== NONE ? unzigzag(stored) : stored);
      list[at] = number + (stride > 0 ? (list[at - stride] ?? base) : 0n);
    }
    const lastByKey = new Map();
    for (const [at, { value, key }] of rows.entries()) {
      list[at] += predictor === DELTA ? numberIn(value) : (lastByKey.get(key) ?? list[at - 1] ?? 0n);
      lastByKey.set(key, list[at]);
    }
    return list.map((number) => BigInt.asUintN(64, number));
  }

  function digits(howMany) {
    const masks = text(Math.min(howMany, 256));
    const chosen = [...part(howMany)];
    const scales = isLinked ? [...part(masks.length)] : masks.map(() => 0);
    must(howMany > 0 && chosen.every((mask) => mask < masks.length), 'a mask for each value');
    must(
      scales.every((scale) => scale < 16),
      'scales in range',
    );
    if (scales.some(Boolean)) choices.add('scales');
    const takesNumber = masks.map((mask) => digitPositions(mask).length > 0);
    const list = numbers(chosen.filter((mask) => takesNumber[mask]).length).reverse();
    const printed = (mask) => print(masks[mask], list.pop() / 10n ** BigInt(scales[mask]));
    return { values: chosen.map((mask) => spend(takesNumber[mask] ? printed(mask) : masks[mask])) };
  }

  function dictionary(howMany) {
    const printed = isLinked ? count(Math.min(howMany, 65_535)) : 0;
    if (printed > 0) choices.add('entries as digits');
    const entries = printed > 0 ? digits(printed).values : text(Math.min(howMany, 65_535));
    const list = indexes(howMany, entries.length);
    return { values: list.map((index) => entries[index - 1]), indexes: list };
  }

  function withCopies(patterns) {
    const copies = Array.from({ length: option('copies', 3) }, () => source(patterns.length));
    const expand = (character, row) => copies[character.charCodeAt(0) - 1]?.[row].value ?? character;
    return patterns.map((pattern, row) => {
      if (copies.length === 0) return pattern;
      const parts = [...pattern].map((character) => expand(character, row));
      must(!parts.includes('') && parts.join('').length <= 2000, 'copies that are not empty, in a short value');
      return spend(parts.join(''));
    });
  }

  const entries = splitLines(new Reader(part(count(size))), codings.length, isLinked);
  let valuesLeft = Math.min(size, 524_288);
  const lineCount = isLinked ? count(valuesLeft) : 0;
  must(lineCount > 0 ? entries.length <= 65_535 : entries.length === 1, 'as many lines as there may be');
  if (lineCount > 0) choices.add('lines');
  const lines = lineCount > 0 ? indexes(lineCount, entries.length).map((index) => entries[index - 1]) : entries;

  for (let order = 1; order <= codings.length; order++) {
    const number = isLinked ? count(codings.length) : order;
    must(number > 0 && !columns[number], 'each column once');
    const [coding, howMany] = [codings[number - 1], count(valuesLeft)];
    valuesLeft -= howMany;
    must(coding <= 2, 'a known coding');
    choices.add(`coding ${coding}`);
    const column = [(most) => ({ values: text(most) }), dictionary, digits][coding](howMany);
    must(column.values.length === howMany, 'as many values as stated');
    columns[number] = { ...column, values: withCopies(column.values) };
  }

  const lists = columns.map(({ values }) => values.toReversed());
  const block = Buffer.from(fill(lines, lists, size), 'latin1');
  must(block.length === size && lists.every(({ length }) => length === 0), 'the size, and every value used');
  for (const reader of [body, head]) reader.endAll();
  return { block, choices };
}

function widen(text, size, isBigEndian) {
  const reader = new Reader(text);
  const block = Buffer.alloc(size);
  for (let at = 0; at + 2 <= size; at += 2) {
    const first = reader.bits(8);
    const further = [...reader.take(Number(first >= 0x80) + Number(first >= 0xe0))];
    const unit = further.reduce((sum, byte) => 64 * sum + (byte % 64), first < 0x80 ? first : first % 32) % 65_536;
    block[isBigEndian ? 'writeUInt16BE' : 'writeUInt16LE'](unit, at);
  }
  if (size % 2 === 1) block[size - 1] = reader.bits(8);
  reader.endAll();
  return block;
}

export function readLinked(payload, size, readSection) {
  const reader = new Reader(payload);
  const encoding = reader.bits(8);
  const textSize = encoding === 0 ? size : reader.varint();
  must(encoding <= 2 && textSize <= size, 'a known encoding, and no more text than the size');
  const { block, choices } = readColumns(reader.take(), textSize, readSection, true);
  return {
    block: encoding === 0 ? block : widen(block, size, encoding === 2),
    choices: choices.add(`encoding ${encoding}`),
  };
}
