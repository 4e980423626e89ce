// node:zlib as the yardstick for reading gzip.

import { constants, crc32, deflateRawSync, gunzipSync, gzipSync } from 'node:zlib';

function word(value, size) {
  const bytes = Buffer.alloc(size);
  bytes.writeUIntLE(value, 0, size);
  return bytes;
}

/** A member around raw DEFLATE. The flags say which of the optional fields it has. */
export function memberOf(deflate, original, flags = 0) {
  const fields = [
    [4, '\x03\0abc'],
    [8, 'name\0'],
    [16, 'comment\0'],
  ]
    .filter(([flag]) => flags & flag)
    .map(([, text]) => text);
  const header = Buffer.from(`\x1f\x8b\x08${String.fromCharCode(flags)}\0\0\0\0\0\x03${fields.join('')}`, 'latin1');
  const headerChecksum = flags & 2 ? [word(crc32(header) % 65_536, 2)] : [];
  return Buffer.concat([header, ...headerChecksum, deflate, word(crc32(original), 4), word(original.length, 4)]);
}

/** Dynamic, stored and fixed blocks, many small ones, every header field, and joined members. */
export function gzipVariants(bytes) {
  return [
    gzipSync(bytes),
    gzipSync(bytes, { level: 0 }),
    gzipSync(bytes, { strategy: constants.Z_FIXED }),
    memberOf(deflateRawSync(bytes, { memLevel: 1 }), bytes, 31),
    Buffer.concat([gzipSync(bytes.subarray(0, 99)), gzipSync(bytes.subarray(99))]),
  ];
}

function attempt(file) {
  try {
    return gunzipSync(file, { info: true });
  } catch (error) {
    return { error };
  }
}

/** The bytes, or huffd's code for what is wrong. zlib itself ignores whatever follows a zero behind a member. */
export function verdictOfZlib(file) {
  const { buffer, engine, error } = attempt(file);
  if (buffer) return file.subarray(engine.bytesWritten).some(Boolean) ? { code: 'corrupt_input' } : { bytes: buffer };
  if (error.code === 'Z_DATA_ERROR') return { code: 'corrupt_input' };
  // It judges a header by two bytes, so one stray byte looks like a cut until another is put behind it.
  const isStray =
    file.at(-1) !== 0x1f && attempt(Buffer.concat([file, Buffer.of(0)])).error?.message === 'incorrect header check';
  return { code: isStray ? 'corrupt_input' : 'truncated_input' };
}
