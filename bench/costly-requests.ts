// Requests that ask for far more memory or time than they take to send.

import * as zlib from 'node:zlib';
import { compressSync } from '../dist/index.js';
import { noise } from './generate.js';
import { MIB, repeatedTo, type Samples } from './samples.js';

export interface Costly {
  path: string;
  body: Buffer;
  headers?: Record<string, string>;
  /** Its client holds back the body's last byte, or reads no response. */
  stalls?: 'sending' | 'reading';
}

const FORM: Record<string, string> = { 'Content-Type': 'multipart/form-data; boundary=bench-boundary' };
const ZSTD_MAGIC: number[] = [0x28, 0xb5, 0x2f, 0xfd];

function brotli(bytes: Uint8Array): Buffer {
  const { BROTLI_PARAM_LGWIN, BROTLI_PARAM_QUALITY } = zlib.constants;
  return zlib.brotliCompressSync(bytes, { params: { [BROTLI_PARAM_LGWIN]: 24, [BROTLI_PARAM_QUALITY]: 3 } });
}

function gzip(bytes: Uint8Array): Buffer {
  return Buffer.from(compressSync(bytes, { format: 'gzip' }));
}

function formOf(count: number, content: Uint8Array, extension: string = ''): Buffer {
  const head = (at: number): string =>
    `--bench-boundary\r\nContent-Disposition: form-data; name="f"; filename="${at}${extension}"\r\n\r\n`;
  const parts = Array.from({ length: count }, (_, at) => [Buffer.from(head(at)), content, Buffer.from('\r\n')]);
  return Buffer.concat([...parts.flat(), Buffer.from('--bench-boundary--')]);
}

/** Run-length blocks of 128 KiB, which fill a window of 128 MiB. */
function widestZstd(): Buffer {
  return Buffer.concat([
    Buffer.of(...ZSTD_MAGIC, 0, 17 << 3),
    Buffer.alloc(4 * 1100, Buffer.of(2, 0, 16, 0)),
    Buffer.of(1, 0, 0),
  ]);
}

function encoded(coding: string, request: Costly): Costly {
  const body = coding === 'br' ? brotli(request.body) : gzip(request.body);
  return { ...request, body, headers: { ...request.headers, 'Content-Encoding': coding } };
}

export function ordinaryBrotli({ tables }: Samples): Costly {
  return { path: '/compress?from=br&level=fast', body: brotli(repeatedTo(20 * MIB, tables)) };
}

/** Minutes of work. */
export function longestWork({ tables }: Samples): Costly {
  const block = compressSync(repeatedTo(MIB, tables), { level: 'compact' });
  return { path: '/compress?from=huff&level=best&format=gzip', body: Buffer.alloc(400 * block.length, block) };
}

/** Each stalls with a whole block at its decoder, and another at its encoder. */
export function unreadNoise(): Costly {
  return {
    path: '/compress?from=huff&stream=true',
    body: Buffer.from(compressSync(noise(12 * MIB))),
    stalls: 'reading',
  };
}

export function costlyRequests(samples: Samples): Record<string, Costly> {
  const text = Buffer.concat([repeatedTo(8 * MIB, samples.tables), noise(4 * MIB)]);
  const huff = Buffer.from(compressSync(text, { level: 'compact' }));
  const copies = (count: number, bytes: Uint8Array): Buffer => Buffer.alloc(count * bytes.length, bytes);
  const emptyZstd = Buffer.of(...ZSTD_MAGIC, 0x20, 0, 1, 0, 0);
  const tinyHuff = copies(500_000, compressSync('a'));
  const slow = samples.faults.filter(({ name }) => name.startsWith('slow-'));
  const pathFor = (name: string): string =>
    name.includes('inspect') ? '/inspect' : name.endsWith('.huff') ? '/decompress' : '/compress?level=compact';
  return {
    ...Object.fromEntries(slow.map(({ name, bytes }) => [name, { path: pathFor(name), body: bytes }])),
    'a name of 16,000 letters': { path: `/compress/${'a'.repeat(16_000)}.tgz?from=auto`, body: gzip(Buffer.of(1)) },
    'a ZIP of 10,000 .gz files': {
      path: '/compress?format=zip&from=auto',
      headers: FORM,
      body: formOf(10_000, gzip(text.subarray(0, 200)), '.gz'),
    },
    'Brotli twice, stalled': encoded('br', {
      path: '/compress?from=br',
      body: brotli(Buffer.alloc(40 * MIB)),
      stalls: 'sending',
    }),
    'zstd with a window of 128 MiB': { path: '/decompress', body: widestZstd(), stalls: 'reading' },
    'empty zstd frames in Brotli': encoded('br', { path: '/compress?from=zstd', body: copies(2_000_000, emptyZstd) }),
    'empty gzip members in gzip': encoded('gzip', {
      path: '/inspect?from=gzip',
      body: copies(1_000_000, gzip(Buffer.of())),
    }),
    'blocks of one byte': { path: '/inspect', body: tinyHuff },
    'every stage, stalled': encoded('gzip', {
      path: '/compress?from=huff&level=compact',
      headers: FORM,
      body: formOf(1, huff),
      stalls: 'sending',
    }),
    'every stage, streamed and unread': encoded('gzip', {
      path: '/compress?from=huff&format=zip&stream=true&filename=a',
      body: huff,
      stalls: 'reading',
    }),
    'a large result, unread': { path: '/decompress', body: huff, stalls: 'reading' },
    'classic from zlib': {
      path: '/compress?from=zlib&format=classic',
      body: zlib.deflateSync(text, { level: 1 }),
      stalls: 'reading',
    },
    'inspecting in two layers': encoded('gzip', { path: '/inspect?from=gzip', body: gzip(huff), stalls: 'sending' }),
    best: { path: '/compress?level=best', body: text.subarray(0, 4 * MIB), stalls: 'sending' },
  };
}
