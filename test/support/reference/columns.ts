// The reference decoder's block of columns, as "Columns" in docs/format.md has it. Text is held as Latin-1.

import { must, Reader } from './reader.js';

function print(mask, number) {
  const places = [...mask.matchAll(/\d/g)]
    .map(({ index }) => index)
    .filter((at) => at >= mask.length - 32)
    .slice(-16);
  const digits = String(number % 10n ** 16n).padStart(16, '0');
  const characters = [...mask];
  for (const [order, at] of places.entries()) characters[at] = digits[16 - places.length + order];
  const spare = mask[places[0]] === '1' ? digits.slice(0, 16 - places.length).replace(/^0+/, '') : '';
  return characters.map((character, at) => (at === places[0] ? spare + character : character)).join('');
}

function fill(template, lists, size) {
  const predictions = new Map();
  let [text, last] = ['', 0];
  function fillPlaceholder() {
    must(predictions.has(last), 'a prediction');
    const { literal, column } = predictions.get(last);
    must(lists[column].length > 0 && text.length <= size, 'a value for each placeholder');
    text += literal + lists[column].pop();
    last = column;
  }
  for (;;) {
    for (let predicted = template.varint(); predicted > 0; predicted--) fillPlaceholder();
    const column = template.bits(8);
    const literal = template.take(template.varint()).toString('latin1');
    must(column < lists.length, 'a column in range');
    if (column === 0) return text + literal;
    predictions.set(last, { literal, column });
    fillPlaceholder();
  }
}

/** `readSection` takes a reader and the section's size. */
export function readColumns(payload, size, readSection) {
  const body = new Reader(payload);
  const terminator = String.fromCharCode(body.bits(8));
  const codings = body.take(body.bits(8));
  const headSize = body.varint();
  must(headSize <= size, 'a head in range');
  const head = new Reader(readSection(body, headSize));
  const choices = new Set();
  let room = 2 * size;

  function count(most) {
    const value = head.varint();
    must(value <= most, 'a count in range');
    return value;
  }

  function part(partSize) {
    if (partSize === 0) return Buffer.alloc(0);
    const place = count(2);
    choices.add(`place ${place}`);
    must(place < 2 || partSize >= 512, 'a long part in the body');
    if (place === 2) return readSection(body, partSize);
    return place === 0 ? head.take(partSize) : Buffer.alloc(partSize, head.bits(8));
  }

  function spend(bytes) {
    room -= bytes;
    must(room >= 0, 'texts and printed values within twice the size');
  }

  function text(most) {
    const bytes = part(count(size));
    spend(bytes.length);
    const values = bytes.toString('latin1').split(terminator);
    must(values.pop() === '' && values.length <= most, 'terminated values, and not too many');
    must(
      values.every(({ length }) => length <= 2000),
      'short values',
    );
    return values;
  }

  function numbers(howMany, maxWidth) {
    const planes = Array.from({ length: count(maxWidth) }, () => part(howMany));
    const numberAt = (index) => planes.reduceRight((sum, plane) => 256n * sum + BigInt(plane[index]), 0n);
    return { width: planes.length, list: Array.from({ length: howMany }, (_, index) => numberAt(index)) };
  }

  function dictionary(values) {
    const words = text(Math.min(values, 65_535));
    const { width, list } = numbers(values, 2);
    choices.add(`indexes of ${width}`);
    must(width > 0 || words.length === 1, 'one word for no indexes');
    let used = 0;
    const column = list.map((index) => words[width === 0 ? 0 : index === 0n ? used++ : Number(index) - 1]);
    must(!column.includes(undefined) && (width === 0 || used === words.length), 'each word used, and no other');
    return column;
  }

  function digits(values) {
    const masks = text(Math.min(values, 256));
    const chosen = [...part(values)].map((number) => masks[number]);
    must(values > 0 && !chosen.includes(undefined), 'a mask for each value');
    const hasPlaces = (mask) => /\d/.test(mask.slice(-32));
    const stride = count(32);
    choices.add(`stride ${Math.min(stride, 2)}`);
    const base = stride > 0 ? Buffer.concat([part(7)], 8).readBigUInt64LE() : 0n;
    const { list } = numbers(chosen.filter(hasPlaces).length, 7);
    for (let index = 0; index < list.length && stride > 0; index++) {
      const z = list[index];
      list[index] = BigInt.asUintN(64, (list[index - stride] ?? base) + (z % 2n === 0n ? z / 2n : -(z + 1n) / 2n));
    }
    let taken = 0;
    return chosen.map((mask) => {
      const value = hasPlaces(mask) ? print(mask, list[taken++]) : mask;
      spend(value.length);
      return value;
    });
  }

  const template = new Reader(part(count(size)));
  const lists = [[]];
  let valuesLeft = Math.min(size, 524_288);
  for (const coding of codings) {
    const values = count(valuesLeft);
    valuesLeft -= values;
    must(coding <= 2, 'a known coding');
    choices.add(`coding ${coding}`);
    lists.push([text, dictionary, digits][coding](values).reverse());
    must(lists.at(-1).length === values, 'as many values as stated');
  }

  const block = Buffer.from(fill(template, lists, size), 'latin1');
  must(block.length === size && lists.every(({ length }) => length === 0), 'the size, and every value used');
  for (const reader of [body, head, template]) reader.endAll();
  return { block, choices };
}
