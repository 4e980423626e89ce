// Whether an odd gzip file, which costs its sender little, can slow the decoder down.

import { constants, crc32, deflateRawSync, gunzipSync, gzipSync } from 'node:zlib';
import { decompressSync } from '../../dist/index.js';
import { jsonRecords, noise } from '../generate.js';
import { expectSame, meansOf, timeOf } from '../measure.js';
import { target } from '../targets.js';

const SIZE: number = 1_000_000;
const EMPTY: Buffer = gzipSync('');
/** Four empty blocks with the fixed codes, of ten bits each. */
const EMPTY_FIXED_BLOCKS: Buffer = Buffer.of(0x02, 0x08, 0x20, 0x80, 0x00);
const EMPTY_STORED_BLOCK: Buffer = Buffer.of(0, 0, 0, 0xff, 0xff);
/** A block whose own code has only the end-of-block symbol, and an empty stored block that ends it on a byte. */
const EMPTY_DYNAMIC_BLOCK: Buffer = Buffer.from('04c0810800000000207feb030000ffff', 'hex');

function repeated(bytes: Buffer): Buffer {
  return Buffer.alloc(SIZE - (SIZE % bytes.length), bytes);
}

/** A member of DEFLATE blocks, none of which is marked as the last. */
function memberOf(blocks: Buffer, original: Buffer = Buffer.alloc(0)): Buffer {
  const member = Buffer.concat([EMPTY.subarray(0, 10), blocks, EMPTY.subarray(10)]);
  member.writeUInt32LE(crc32(original), member.length - 8);
  member.writeUInt32LE(original.length, member.length - 4);
  return member;
}

function flushedEvery(size: number, original: Buffer): Buffer {
  const pieces = Array.from({ length: Math.ceil(original.length / size) }, (_, index) => {
    const start = index * size;
    const dictionary = original.subarray(Math.max(0, start - 4096), start);
    const options = { finishFlush: constants.Z_SYNC_FLUSH, ...(start > 0 && { dictionary }) };
    return deflateRawSync(original.subarray(start, start + size), options);
  });
  return memberOf(Buffer.concat(pieces), original);
}

export async function benchOddGzip(): Promise<void> {
  const files = {
    'empty fixed blocks': memberOf(repeated(EMPTY_FIXED_BLOCKS)),
    'empty stored blocks': memberOf(repeated(EMPTY_STORED_BLOCK)),
    'stored blocks of one byte': memberOf(repeated(Buffer.of(0, 1, 0, 0xfe, 0xff, 7)), Buffer.alloc(SIZE / 6, 7)),
    'a long name': Buffer.concat([
      EMPTY.subarray(0, 10).with(3, 8),
      Buffer.alloc(SIZE, 'a'),
      Buffer.of(0),
      EMPTY.subarray(10),
    ]),
    'empty dynamic blocks': memberOf(repeated(EMPTY_DYNAMIC_BLOCK)),
    'empty blocks of each type in turn': memberOf(repeated(Buffer.concat([EMPTY_DYNAMIC_BLOCK, EMPTY_FIXED_BLOCKS]))),
    'empty members': repeated(EMPTY),
    'members of one byte': repeated(gzipSync('a')),
    'a log flushed after every line': flushedEvery(100, jsonRecords(SIZE)),
    'small dynamic blocks': flushedEvery(100, Buffer.from(noise(SIZE).map((byte) => byte & 7))),
  };
  for (const [name, file] of Object.entries(files)) {
    expectSame(decompressSync(file), gunzipSync(file), name);
    const times = await meansOf(3, {
      ours: () => timeOf(() => decompressSync(file)),
      zlib: () => timeOf(() => gunzipSync(file)),
    });
    target('an odd gzip file: time / zlib’s', times.ours / times.zlib, name);
  }
}
