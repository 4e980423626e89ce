// Says what an input is when it is not ours, so that its error can say what to do instead.

/** `name` completes "The input looks like ...", and `advice` is the sentences that follow. */
type Lookalike = readonly [name: string, advice: string];
type Signature = readonly [start: string, ...Lookalike];

export const USE_UNZIP: string = 'huffd writes ZIP and does not read it. Open it with unzip.';
const USE_AS_IT_IS: string = 'It needs no decompressing.';
const COMPRESS_IT: string = 'It is not compressed. Did you mean to compress it?';

const ARCHIVES: readonly Signature[] = [
  ['PK\x03\x04', 'a zip archive', USE_UNZIP],
  ['PK\x05\x06', 'a zip archive', USE_UNZIP],
  ['\x28\xb5\x2f\xfd', 'a zstd file', 'Open it with zstd -d.'],
  ['BZh', 'a bzip2 file', 'Open it with bunzip2.'],
  ['\xfd7zXZ\x00', 'an xz file', 'Open it with unxz.'],
  ['\x04\x22\x4d\x18', 'an LZ4 file', 'Open it with lz4 -d.'],
  ['7z\xbc\xaf\x27\x1c', 'a 7-Zip archive', 'Open it with 7z.'],
  ['Rar!\x1a\x07', 'a RAR archive', 'Open it with unrar.'],
];

const SIGNATURES: readonly Signature[] = [
  ...ARCHIVES,
  ['\x89PNG', 'a PNG image', USE_AS_IT_IS],
  ['\xff\xd8\xff', 'a JPEG image', USE_AS_IT_IS],
  ['%PDF-', 'a PDF document', USE_AS_IT_IS],
  ['\xef\xbf\xbdhf', 'a .huff file that was handled as text', 'That destroys it. Send it as binary.'],
  ['\xc2\x89hf', 'a .huff file that was converted to UTF-8', 'Send it as binary.'],
  ['iWhmA', 'a .huff file in Base64', 'Decode that first.'],
  ['H4sI', 'gzip in Base64', 'Decode that first.'],
  ['KLUv/', 'zstd in Base64', 'Decode that first.'],
  ['\xff\xfe', 'UTF-16 text', COMPRESS_IT],
  ['\xfe\xff', 'UTF-16 text', COMPRESS_IT],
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

export function findLookalike(head: Uint8Array): Lookalike | undefined {
  const sample = head.subarray(0, SAMPLE_SIZE);
  const start = String.fromCharCode(...sample);
  const known = SIGNATURES.find(([signature]) => start.startsWith(signature));
  if (known) return [known[1], known[2]];
  return sample.every(isTextByte) ? ['plain text', COMPRESS_IT] : undefined;
}
