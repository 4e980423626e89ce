// What a file is, from a few of its bytes and without uploading it.

import type { FormatName } from '../../codec/formats/format.js';
import type { NamedFile } from './files.js';

/** Each pattern is for the file's first bytes, in hexadecimal. */
const PACKED: readonly [RegExp, FormatName][] = [
  [/^896866/, 'huff'],
  [/^1f8b08/, 'gzip'],
  [/^(28b52ffd|5.2a4d18)/, 'zstd'],
];
/** A `.huf` file has no magic, but the top of its first code is zeros. */
const CLASSIC_START: RegExp = /^(.{4}0{16}|0000$)/;
const DENSE: readonly [RegExp, string][] = [
  [/^504b0304/, 'a ZIP archive, or a document that is one'],
  [/^ffd8ff/, 'a JPEG image'],
  [/^89504e47/, 'a PNG image'],
  [/^47494638/, 'a GIF image'],
  [/^52494646.{8}57454250/, 'a WebP image'],
  [/^(.{8}66747970|1a45dfa3)/, 'a video, a sound or a photo'],
  [/^(494433|4f676753|664c6143)/, 'a compressed sound'],
  [/^(fd377a585a00|425a683.314159|377abcaf271c|526172211a07)/, 'an xz, bzip2, 7-Zip or RAR archive'],
];
const HEAD_SIZE: number = 12;
const SAMPLE_SIZE: number = 32 * 1024;
/** In bits a byte. Noise of the sample's size has 7.99. */
const ENTROPY_OF_NOISE: number = 7.97;

export interface Sniffed {
  /** The format that the service can decompress it from. */
  packedAs?: FormatName | undefined;
  /** What it is, if that is compressed in a way of its own. */
  denseKind?: string | undefined;
  /** Whether its middle has the entropy of compressed or encrypted data. */
  looksRandom?: boolean;
}

async function read(body: Blob, start: number, size: number): Promise<Uint8Array> {
  const bytes = body.slice(start, start + size).arrayBuffer();
  return new Uint8Array(await bytes.catch(() => new ArrayBuffer(0)));
}

function entropyOf(bytes: Uint8Array): number {
  const counts = new Map<number, number>();
  for (const byte of bytes) counts.set(byte, (counts.get(byte) ?? 0) + 1);
  return [...counts.values()].reduce(
    (bits, count) => bits - (count / bytes.length) * Math.log2(count / bytes.length),
    0,
  );
}

export async function sniff({ name, body }: NamedFile): Promise<Sniffed> {
  const hex = Array.from(await read(body, 0, HEAD_SIZE), (byte) => byte.toString(16).padStart(2, '0')).join('');
  const isClassic = /\.huf$/i.test(name) && CLASSIC_START.test(hex);
  const packedAs = isClassic ? 'classic' : PACKED.find(([start]) => start.test(hex))?.[1];
  if (packedAs) return { packedAs };
  const middle = await read(body, Math.max(0, Math.floor((body.size - SAMPLE_SIZE) / 2)), SAMPLE_SIZE);
  return {
    denseKind: DENSE.find(([start]) => start.test(hex))?.[1],
    looksRandom: entropyOf(middle) > ENTROPY_OF_NOISE,
  };
}
