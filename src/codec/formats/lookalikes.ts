// Says what an input is when it is not ours, so that its error can say what to do instead.

type Signature = readonly [start: string, description: string];

const ARCHIVES: readonly Signature[] = [
  ['PK\x03\x04', 'a zip archive, which huffd writes and does not read. Open it with unzip.'],
  ['PK\x05\x06', 'a zip archive, which huffd writes and does not read. Open it with unzip.'],
  ['\x28\xb5\x2f\xfd', 'a zstd file. Open it with zstd -d.'],
  ['BZh', 'a bzip2 file. Open it with bunzip2.'],
  ['\xfd7zXZ\x00', 'an xz file. Open it with unxz.'],
  ['\x04\x22\x4d\x18', 'an LZ4 file. Open it with lz4 -d.'],
  ['7z\xbc\xaf\x27\x1c', 'a 7-Zip archive. Open it with 7z.'],
  ['Rar!\x1a\x07', 'a RAR archive. Open it with unrar.'],
];

const SIGNATURES: readonly Signature[] = [
  ...ARCHIVES,
  ['\x89PNG', 'a PNG image, which needs no decompressing.'],
  ['\xff\xd8\xff', 'a JPEG image, which needs no decompressing.'],
  ['%PDF-', 'a PDF document, which needs no decompressing.'],
  ['\xef\xbf\xbdhf', 'a .huff file that was handled as text, which destroys it. Send it as binary.'],
  ['\xc2\x89hf', 'a .huff file that was converted to UTF-8. Send it as binary.'],
  ['iWhmA', 'a .huff file in Base64. Decode that first.'],
  ['H4sI', 'gzip in Base64. Decode that first.'],
  ['KLUv/', 'zstd in Base64. Decode that first.'],
  ['\xff\xfe', 'UTF-16 text, which is not compressed. Did you mean to compress it?'],
  ['\xfe\xff', 'UTF-16 text, which is not compressed. Did you mean to compress it?'],
];

export const SAMPLE_SIZE: number = 512;

/** Tab to carriage return, DOS's end of file and escape are the control bytes that text holds. */
function isTextByte(byte: number): boolean {
  return byte >= 0x20 || (byte >= 0x09 && byte <= 0x0d) || byte === 0x1a || byte === 0x1b;
}

/** Whether it starts as UTF-8 text does, or with the byte order mark of UTF-16. */
export function looksLikeText(head: Uint8Array): boolean {
  const sample = head.subarray(0, SAMPLE_SIZE);
  if (/^(\xff\xfe|\xfe\xff)/.test(String.fromCharCode(...sample.subarray(0, 2)))) return true;
  const text = new TextDecoder().decode(sample, { stream: sample.length === SAMPLE_SIZE });
  return sample.every(isTextByte) && !text.includes('\ufffd');
}

/** Whether another compressor or an archiver wrote it. */
export function isForeignArchive(head: Uint8Array): boolean {
  const start = String.fromCharCode(...head.subarray(0, SAMPLE_SIZE));
  return ARCHIVES.some(([signature]) => start.startsWith(signature)) && !looksLikeText(head);
}

/** Completes "The input looks like ...", up to the full stop. */
export function describeLookalike(head: Uint8Array): string | undefined {
  const sample = head.subarray(0, SAMPLE_SIZE);
  const start = String.fromCharCode(...sample);
  const known = SIGNATURES.find(([signature]) => start.startsWith(signature))?.[1];
  if (known) return known;
  return sample.every(isTextByte) ? 'plain text, which is not compressed. Did you mean to compress it?' : undefined;
}
