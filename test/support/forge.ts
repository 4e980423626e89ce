// Builds files by hand, including ones that huffd would never write.

function varint(value) {
  return value < 128 ? [value] : [128 + (value % 128), ...varint(Math.floor(value / 128))];
}

export function huffFile(blocks) {
  const parts = blocks.flatMap(({ kind, isLast, size, payload, checksum, payloadSize = payload.length }) => {
    const sum = Buffer.alloc(4);
    sum.writeUInt32LE(checksum);
    return [Buffer.of(kind + (isLast ? 128 : 0), ...varint(size), ...varint(payloadSize)), sum, payload];
  });
  return Buffer.concat([Buffer.from('89686601', 'hex'), ...parts]);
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
