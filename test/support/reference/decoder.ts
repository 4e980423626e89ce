// A slow `.huff` decoder that follows docs/format.md line by line and shares nothing with `src/`.

import xxhash from 'xxhash-wasm';
import { readColumns, readLinked } from './columns.js';
import { must, Reader } from './reader.js';

export { FormatError } from './reader.js';

const { h64Raw } = await xxhash();

function readLengths(reader, alphabet, limit) {
  const k = reader.bits(1);
  const lengths = new Map();
  let [symbol, length, sum] = [0, 6, 0];
  while (sum < 1) {
    symbol += reader.gamma() - 1;
    for (let run = reader.gamma(); run > 0; run--) {
      const z = reader.unary() * 2 ** k + reader.bits(k);
      length += z % 2 === 0 ? z / 2 : -(z + 1) / 2;
      must(symbol < alphabet && length >= 1 && length <= limit, 'a symbol and a length in range');
      lengths.set(symbol++, length);
      sum += 2 ** -length;
    }
  }
  must(sum === 1, 'a complete code');
  return lengths;
}

/** The code lengths of a Huffman payload, by symbol. */
export function lengthsInPayload(payload) {
  return readLengths(new Reader(payload), 256, 11);
}

/** A map from a code, with a 1 put in front to mark its length, to its symbol. */
function readTable(reader, alphabet, limit) {
  const sorted = [...readLengths(reader, alphabet, limit)].sort(
    ([a, lengthA], [b, lengthB]) => lengthA - lengthB || a - b,
  );
  const table = new Map();
  let [code, previousLength] = [-1, 0];
  for (const [symbol, length] of sorted) {
    code = (code + 1) * 2 ** (length - previousLength);
    previousLength = length;
    table.set(2 ** length + code, symbol);
  }
  return table;
}

function readSymbol(reader, table) {
  let code = 1;
  while (!table.has(code)) code = 2 * code + reader.bit();
  return table.get(code);
}

function readStream(bytes, count, table) {
  const reader = new Reader(bytes);
  const symbols = Uint8Array.from({ length: count }, () => readSymbol(reader, table));
  reader.endAll();
  return symbols;
}

function stored(payload, size) {
  must(payload.length === size, 'a stored payload of the full size');
  return payload;
}

function repeated(payload, size) {
  must(payload.length === 1, 'one repeated byte');
  return Buffer.alloc(size, payload[0]);
}

function huffman(payload, size) {
  const reader = new Reader(payload);
  const table = readTable(reader, 256, 11);
  reader.endBitStream();
  if (size < 2048) return readStream(reader.take(), size, table);

  const q = Math.ceil(size / 4);
  const sizes = [reader.bits(24), reader.bits(24), reader.bits(24)];
  const firstThree = sizes.map((streamSize) => readStream(reader.take(streamSize), q, table));
  return Buffer.concat([...firstThree, readStream(reader.take(), size - 3 * q, table)]);
}

function planes(payload, size) {
  const reader = new Reader(payload);
  const stride = reader.bits(8);
  must([2, 4, 8].includes(stride), 'a stride of 2, 4 or 8');
  const block = new Uint8Array(size);
  for (let plane = 0; plane < stride; plane++) {
    const kind = reader.bits(8);
    must(kind <= 2, 'a simple kind of plane');
    const bytes = decodePayload(kind, reader.take(reader.bits(24)), Math.abs(Math.ceil((size - plane) / stride)));
    for (const [index, byte] of bytes.entries()) block[plane + index * stride] = byte;
  }
  reader.endAll();
  return block;
}

function moveToFront(list, place) {
  list.unshift(...list.splice(place, 1));
  return list[0];
}

function readColumn(reader, size) {
  const list = [];
  for (let round = 0; round < 16; round++) {
    if (reader.bits(1) === 0) continue;
    for (let i = 0; i < 16; i++) if (reader.bits(1) === 1) list.push(16 * round + i);
  }
  const tables = Array.from({ length: reader.bits(3) + 1 }, () => readTable(reader, list.length + 1, 15));

  const column = [];
  let d = 0;
  for (let index = 0; column.length < size; index++) {
    if (index % 50 === 0) {
      const selector = reader.unary();
      must(selector < tables.length, 'a selector in range');
      moveToFront(tables, selector);
    }
    const symbol = readSymbol(reader, tables[0]);
    if (symbol <= 1) {
      const count = (symbol + 1) * 2 ** d++;
      must(column.length + count <= size, 'a column that does not overflow');
      for (let i = 0; i < count; i++) column.push(list[0]);
    } else {
      column.push(moveToFront(list, symbol - 1));
      d = 0;
    }
  }
  return column;
}

function sorted(payload, size) {
  const reader = new Reader(payload);
  const startRows = Array.from({ length: Math.ceil(size / 65536) }, () => reader.bits(21));
  for (const row of startRows) must(row >= 1 && row <= size, 'a start row in range');
  const column = readColumn(reader, size);
  reader.endAll();

  const entries = column.map((byte, i) => ({ first: byte, next: i < startRows[0] ? i : i + 1 }));
  const rows = [{ first: 0, next: 0 }, ...entries.sort((a, b) => a.first - b.first)];
  const block = new Uint8Array(size);
  for (let at = 0, row = 0; at < size; at++) {
    if (at % 65536 === 0) row = startRows[at / 65536];
    block[at] = rows[row].first;
    row = rows[row].next;
  }
  return block;
}

/** Its bytes, of which there may be at most `most`. */
function readPieces(reader, most) {
  const pieces = [];
  for (let [total, isLast] = [0, false]; !isLast; ) {
    const kind = reader.bits(7);
    isLast = reader.bits(1) === 1;
    const size = reader.varint();
    must(kind <= 2, 'a simple kind of piece');
    const payloadSize = kind === 2 ? reader.varint() : [size, 1][kind];
    total += size;
    must(payloadSize <= size && total <= most && (isLast || size >= 1024), 'a piece’s sizes in range');
    pieces.push(decodePayload(kind, reader.take(payloadSize), size));
  }
  return Buffer.concat(pieces);
}

function matched(payload, size, shortest = 4) {
  const reader = new Reader(payload);
  const literals = new Reader(readPieces(reader, size));
  const [tokens, codes] = [readPieces(reader, size / shortest), readPieces(reader, size / shortest)];
  const longCounts = new Reader(readPieces(reader, size / shortest));
  must(codes.length === tokens.length, 'a code for each token');
  function count(field, largest) {
    const more = field === largest ? longCounts.bits(8) : 0;
    return field + more + (more === 255 ? longCounts.bits(24) : 0);
  }

  const block = new Uint8Array(size);
  let [at, distance] = [0, 1];
  for (const [index, token] of tokens.entries()) {
    const run = literals.take(count(token % 8, 7));
    const length = shortest + count(Math.floor(token / 8), 31);
    const code = codes[index];
    const [width, second, low] = [Math.floor(code / 8), Math.floor(code / 4) % 2, code % 4];
    if (code > 0) distance = ((2 + second) * 2 ** width + reader.bits(width)) * 4 + low - 8;
    must(at + run.length + length <= size && distance <= at + run.length, 'a match within its block');
    block.set(run, at);
    at += run.length;
    for (const end = at + length; at < end; at++) block[at] = block[at - distance];
  }
  block.set(literals.take(size - at), at);
  for (const stream of [reader, literals, longCounts]) stream.endAll();
  return block;
}

function parsed(payload, size) {
  return matched(payload, size, 3);
}

/** The fields at the start of a payload of records. */
function readLayout(reader) {
  const [recordSize, wordSize, byteOrder, phase, count] = Array.from({ length: 5 }, () => reader.bits(8));
  must(recordSize >= 1 && recordSize <= 128 && [1, 2, 3, 4, 8].includes(wordSize), 'a record and a word in range');
  must(byteOrder <= 1 && phase < wordSize && count <= 3, 'a byte order, a phase and a count in range');
  const distances = Array.from({ length: count }, () => reader.bits(24));
  for (const distance of distances) must(distance > 0 && distance % wordSize === 0, 'a distance of whole words');
  return { recordSize, wordSize, isBigEndian: byteOrder === 1, phase, distances };
}

function addUp(block, { wordSize, isBigEndian, phase, distances }) {
  const placeOf = (word, digit) => phase + word * wordSize + (isBigEndian ? wordSize - 1 - digit : digit);
  const digits = Array.from({ length: wordSize }, (_, digit) => digit);
  const words = Array.from({ length: Math.max(0, Math.floor((block.length - phase) / wordSize)) }, (_, word) => {
    const z = digits.reduce((sum, digit) => sum + (BigInt(block[placeOf(word, digit)]) << BigInt(8 * digit)), 0n);
    return z % 2n === 0n ? z / 2n : -(z + 1n) / 2n;
  });
  for (const distance of distances) {
    for (let word = distance / wordSize; word < words.length; word++) words[word] += words[word - distance / wordSize];
  }
  for (const [word, value] of words.entries()) {
    for (const digit of digits) block[placeOf(word, digit)] = Number(BigInt.asUintN(8, value >> BigInt(8 * digit)));
  }
}

function inPieces(payload, size) {
  const reader = new Reader(payload);
  const bytes = readPieces(reader, size);
  reader.endAll();
  must(bytes.length === size, 'a whole plane');
  return bytes;
}

export function section(coding, payload, size) {
  must(coding === 0 || (coding <= 2 && payload.length < size), 'a known coding that shrinks its section');
  return Buffer.from([inPieces, matched, sorted][coding](payload, size));
}

/** The layout of a payload of records, and the coding and the payload of each plane. */
export function readPlanes(payload) {
  const reader = new Reader(payload);
  const layout = readLayout(reader);
  const planes = Array.from({ length: layout.recordSize }, () => [reader.bits(8), reader.take(reader.bits(24))]);
  reader.endAll();
  return { layout, planes };
}

function records(payload, size) {
  const { layout, planes } = readPlanes(payload);
  const block = new Uint8Array(size);
  for (const [plane, [coding, bytes]] of planes.entries()) {
    const count = Math.abs(Math.ceil((size - plane) / layout.recordSize));
    for (const [index, byte] of section(coding, bytes, count).entries()) {
      block[plane + index * layout.recordSize] = byte;
    }
  }
  if (layout.distances.length > 0) addUp(block, layout);
  return block;
}

/** The block, and the choices that its payload makes. */
export function surveyColumns(payload, size, isLinked = false) {
  const readSection = (reader, count) => section(reader.bits(8), reader.take(reader.bits(24)), count);
  return (isLinked ? readLinked : readColumns)(payload, size, readSection);
}

function columns(payload, size) {
  return surveyColumns(payload, size).block;
}

function linked(payload, size) {
  return surveyColumns(payload, size, true).block;
}

export const KINDS = [stored, repeated, huffman, planes, sorted, matched, records, columns, parsed, linked];

export function decodePayload(kind, payload, size) {
  must(kind < KINDS.length, 'a known kind');
  return KINDS[kind](payload, size);
}

export function checksumOf(bytes, position, isLast) {
  return Number(h64Raw(bytes, BigInt(2 * position + Number(isLast))) % 2n ** 32n);
}

/** The blocks of one file or several joined ones, not yet decoded. */
export function readBlocks(bytes) {
  const reader = new Reader(bytes);
  const blocks = [];
  const isPadding = (tail) => tail.length < 10_240 && bytes.length % 512 === 0 && !tail.some(Boolean);
  do {
    const [magic, version] = [Buffer.from(reader.take(3)).toString('hex'), reader.bits(8)];
    must(magic === '896866' && [1, 2, 3, 4].includes(version), 'the magic and a known version');
    for (let position = 0, isLast = false; !isLast; position += blocks.at(-1).size) {
      const start = reader.bitPosition / 8;
      const kind = reader.bits(7);
      isLast = reader.bits(1) === 1;
      const [size, payloadSize, checksum] = [reader.varint(), reader.varint(), reader.bits(32)];
      must(kind <= [4, 6, 8, 9][version - 1], 'a kind of its version');
      must(size <= 1048576 && payloadSize <= size, 'sizes in range');
      must(size > 0 || (kind === 0 && isLast && position === 0), 'no empty block');
      const payload = reader.take(payloadSize);
      blocks.push({ version, kind, isLast, size, checksum, payload, position, start, end: reader.bitPosition / 8 });
    }
  } while (!reader.isAtEnd && !isPadding(bytes.subarray(reader.bitPosition / 8)));
  return blocks;
}

export function referenceDecode(bytes) {
  const decoded = readBlocks(bytes).map(({ kind, payload, size, checksum, position, isLast }) => {
    const block = decodePayload(kind, payload, size);
    must(checksumOf(block, position, isLast) === checksum, 'the right checksum');
    return block;
  });
  return Buffer.concat(decoded);
}

export function kindsIn(bytes) {
  return readBlocks(bytes).map(({ kind }) => KINDS[kind].name);
}
