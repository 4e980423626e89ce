// Builds files by hand, including ones that huffd would never write.

import { checksumOf, section } from './reference/decoder.js';
import { Reader } from './reference/reader.js';

export function varint(value) {
  return value < 128 ? [value] : [128 + (value % 128), ...varint(Math.floor(value / 128))];
}

export function huffFile(blocks, version = blocks[0]?.version ?? 1) {
  const parts = blocks.flatMap(({ kind, isLast, size, payload, checksum, payloadSize = payload.length }) => {
    const sum = Buffer.alloc(4);
    sum.writeUInt32LE(checksum);
    return [Buffer.of(kind + (isLast ? 128 : 0), ...varint(size), ...varint(payloadSize)), sum, payload];
  });
  return Buffer.concat([Buffer.of(0x89, 0x68, 0x66, version), ...parts]);
}

/** A file of one block, whose checksum is that of `original`. */
export function sealedBlock(kind, payload, original) {
  const checksum = checksumOf(original, 0, true);
  return huffFile([{ kind, isLast: true, size: original.length, payload, checksum }], 4);
}

/** A stream of one piece: repeated if it can be, and otherwise stored. */
export function streamOf(values) {
  const bytes = Buffer.from(values);
  const isRepeated = bytes.length > 1 && bytes.every((byte) => byte === bytes[0]);
  return Buffer.concat([
    Buffer.of(isRepeated ? 0x81 : 0x80, ...varint(bytes.length)),
    isRepeated ? bytes.subarray(0, 1) : bytes,
  ]);
}

const u24 = (value) => [value % 256, (value >> 8) % 256, value >> 16];

export function sectionOf(values) {
  const stream = streamOf(values);
  return Buffer.concat([Buffer.of(0, ...u24(stream.length)), stream]);
}

/** A payload of records. `planes` are what each plane holds once the differences are taken. */
export function recordsPayload({ recordSize, wordSize, isBigEndian, phase, distances }, planes) {
  const layout = Buffer.of(
    recordSize,
    wordSize,
    Number(isBigEndian),
    phase,
    distances.length,
    ...distances.flatMap(u24),
  );
  return Buffer.concat([layout, ...planes.map(sectionOf)]);
}

/** The payload of columns with another head, which `change` makes of its own. */
export function withHead(payload, change, isLinked = false) {
  const reader = new Reader(payload);
  if (isLinked && reader.bits(8) !== 0) reader.varint();
  reader.bits(8);
  reader.take(isLinked ? reader.varint() : reader.bits(8));
  const start = payload.subarray(0, reader.bitPosition / 8);
  const size = reader.varint();
  const head = change(section(reader.bits(8), reader.take(reader.bits(24)), size));
  return Buffer.concat([start, Buffer.from(varint(head.length)), sectionOf(head), reader.take()]);
}

function bitsToBytes(bits) {
  return Buffer.from((bits.match(/.{1,8}/g) ?? []).map((byte) => Number.parseInt(byte.padEnd(8, '0'), 2)));
}

/** `codes` is a list of a byte and its code, and `bits` the data, all as strings of 0 and 1. */
export function classicFile(codes, bits) {
  const entries = codes.flatMap(([byte, code]) => [Buffer.of(byte), bitsToBytes(`1${code}`.padStart(128, '0'))]);
  return Buffer.concat([Buffer.of(codes.length % 256), ...entries, bitsToBytes(bits), Buffer.of(-bits.length & 7)]);
}

export const BOUNDARY = 'huffd-test-boundary';
export const FORM_TYPE = `multipart/form-data; boundary=${BOUNDARY}`;

/** Each part is its `Content-Disposition` parameters, and any further header lines, then its content. */
export function formBody(...parts) {
  const pieces = parts.flatMap(([headers, content]) => [
    `--${BOUNDARY}\r\nContent-Disposition: form-data; ${headers}\r\n\r\n`,
    content,
    '\r\n',
  ]);
  return Buffer.concat([...pieces, `--${BOUNDARY}--\r\n`].map((piece) => Buffer.from(piece)));
}
