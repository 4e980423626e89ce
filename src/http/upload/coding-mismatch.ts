// Says what a body is, when it is not what its `Content-Encoding` says.

import { constants, inflateRawSync } from 'node:zlib';
import { HuffdError } from '../../codec/errors.js';
import type { InputFormat } from '../../codec/formats/format.js';
import { GZIP } from '../../codec/formats/gzip/format.js';
import { HUFF } from '../../codec/formats/huff/format.js';
import { findLookalike } from '../../codec/formats/lookalikes.js';
import { ZLIB, ZSTD } from '../../codec/formats/native/formats.js';

/** Each completes "the body looks like ...". */
const FORMATS: readonly [InputFormat, string][] = [
  [GZIP, 'gzip. Send it with Content-Encoding: gzip.'],
  [ZSTD, 'zstd. Send it with Content-Encoding: zstd.'],
  [ZLIB, 'zlib. Send it with Content-Encoding: deflate.'],
  [HUFF, 'a .huff file. Leave the header out, and add from=huff to recompress it.'],
];
const RAW_DEFLATE: string = 'raw DEFLATE. In HTTP, "deflate" means zlib, so send it as that or as gzip.';

function startsRawDeflate(head: Uint8Array): boolean {
  try {
    return inflateRawSync(head, { finishFlush: constants.Z_SYNC_FLUSH }).length > 0;
  } catch {
    return false;
  }
}

function describe(head: Uint8Array): string | undefined {
  if (head.length === 0) return 'nothing: it is empty. Leave the header out.';
  const format = FORMATS.find(([{ recognises }]) => recognises(head))?.[1];
  if (format) return format;
  const [lookalike] = findLookalike(head) ?? [];
  if (lookalike) return `${lookalike}. Leave the header out.`;
  return startsRawDeflate(head) ? RAW_DEFLATE : undefined;
}

/** The failure of a decoder that has put out nothing, in better words. Nothing, if its own are the best. */
export function mismatch(error: unknown, coding: string, head: Uint8Array): HuffdError | undefined {
  if (!(error instanceof HuffdError)) return undefined;
  // Brotli has no magic, so its decoder takes anything else for damage.
  const mayBeOther = coding === 'br' && (error.code === 'corrupt_input' || error.code === 'truncated_input');
  if (error.code !== 'unknown_format' && !mayBeOther) return undefined;
  const found = describe(head);
  if (!found && mayBeOther) return undefined;
  const start = Buffer.from(head.subarray(0, 4)).toString('hex');
  const body = found ? `looks like ${found}` : `starts with the bytes ${start}. Correct the header, or leave it out.`;
  return new HuffdError(error.code, `The header says Content-Encoding: ${coding}, but the body ${body}`);
}
