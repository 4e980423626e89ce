// Builds small files field by field, each with the checksum of what it should decode to.

import { sealedBlock, sectionOf, varint } from '../support/forge.js';

export const [TEXT, DICTIONARY, DIGITS] = [0, 1, 2];
const [PLANES, LINKED] = [3, 9];

export const part = (...bytes) => [0, ...bytes];
const sized = (bytes) => [...varint(bytes.length), ...part(...bytes)];
export const text = (...values) => sized(Buffer.from(values.map((value) => `${value}\0`).join('')));
export const bytesWide = (...numbers) => [1, ...part(...numbers)];
/** Column `number`, a row at a time. */
export const source = (number, count) => [number, ...part(...Array(count).fill(1))];

/** A column is what its head has before the copies, the copies' sources, and the values that should result. */
export const column = (coding, items, values, copies = []) => ({ coding, items, values, copies });
export const plain = (...values) => column(TEXT, text(...values), values);

export function digits({ mask, scale = 0, predictor = [0], numbers }, values) {
  const choices = part(...values.map(() => 0));
  return column(DIGITS, [...text(mask), ...choices, ...part(scale), ...predictor, 0, 1, ...numbers], values);
}

/** It makes a block larger than its head. */
const BALLAST = column(DICTIONARY, [0, ...text('b'.repeat(500)), 0, 0], Array(10).fill('b'.repeat(500)));

/** A file whose text is all values of each column in turn, each after a space. */
export function fileOf(...given) {
  const columns = [...given, BALLAST];
  const steps = columns.flatMap(({ values }, index) => values.flatMap(() => [0, index + 1, 1, 0x20]));
  const items = columns.flatMap(({ items, values, copies }, index) => {
    return [index + 1, values.length, ...items, copies.length, ...copies.flat()];
  });
  const head = [...sized([...steps, 0, 0, 0]), 0, ...items];
  const start = Buffer.of(0, 0, columns.length, ...columns.map(({ coding }) => coding), ...varint(head.length));
  const original = columns.flatMap(({ values }) => values.map((value) => ` ${value}`)).join('');
  return sealedBlock(LINKED, Buffer.concat([start, sectionOf(head)]), Buffer.from(original));
}

/** `count` zero bytes in Huffman codes, where the symbols from 0 on have these lengths and the first is the shortest. */
export function huffmanZeros(lengths, count) {
  const unary = (value) => `${'0'.repeat(value)}1`;
  const gamma = (value) => unary(31 - Math.clz32(value)) + [...value.toString(2).slice(1)].reverse().join('');
  const deltas = lengths.map((length, at) => length - (lengths[at - 1] ?? 6));
  const bits = `0${gamma(1)}${gamma(lengths.length)}${deltas.map((d) => unary(d < 0 ? -2 * d - 1 : 2 * d)).join('')}`;
  const table = bits.match(/.{1,8}/g).map((byte) => Number.parseInt([...byte].reverse().join(''), 2));
  return Buffer.concat([Buffer.from(table), Buffer.alloc(Math.ceil((count * lengths[0]) / 8))]);
}

/** 160 zeros in eight planes. The first is 25 bytes of Huffman codes for its 20, marked as this kind. */
export function planesStartingWith(kind) {
  const first = huffmanZeros(Array(64).fill(6), 20);
  const others = Array(7).fill([1, 1, 0, 0, 0]).flat();
  return sealedBlock(PLANES, Buffer.of(8, kind, first.length, 0, 0, ...first, ...others), Buffer.alloc(160));
}
