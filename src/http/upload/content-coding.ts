// A request's `Content-Encoding`, which is undone before anything else reads the body.

import type { FastifyRequest } from 'fastify';
import { NO_BYTES } from '../../codec/bytes/memory.js';
import { HuffdError } from '../../codec/errors.js';
import { formatNamed, planDecoding } from '../../codec/formats/all.js';
import { type FormatName, MAX_HTTP_ZSTD_WINDOW } from '../../codec/formats/format.js';
import { whyNoZstd } from '../../codec/formats/native/formats.js';
import type { Sink } from '../../engine/sink.js';
import { Transcoder } from '../../engine/transcoder.js';
import type { Stage } from '../transfer/transfer.js';
import { mismatch } from './coding-mismatch.js';
import type { SentBody } from './sent-body.js';

const FORMATS: ReadonlyMap<string, FormatName> = new Map([
  ['gzip', 'gzip'],
  ['x-gzip', 'gzip'],
  ['deflate', 'zlib'],
  ['br', 'br'],
  ['zstd', 'zstd'],
]);

/** Compressed bytes and their content differ within this many, even if the content is compressed in the same way. */
const HEAD_SIZE: number = 64;

/** Nothing, if the request names none. */
export function codingOf({ raw }: FastifyRequest): string | undefined {
  const coding = raw.headers['content-encoding']?.trim().toLowerCase();
  return coding && coding !== 'identity' ? coding : undefined;
}

/** Whether a coding's decoder reserves a window. */
export function needsWindow(coding: string): boolean {
  return formatNamed(FORMATS.get(coding))?.hasLargeWindow ?? false;
}

/** The stage that undoes a coding. `isFirstOfTwoWindows` is as in `DecompressPlan`. */
export function decodeContent(coding: string, sent: SentBody, maxSize: number, isFirstOfTwoWindows: boolean): Stage {
  const format = FORMATS.get(coding);
  const whyNot = format === 'zstd' ? whyNoZstd() : undefined;
  if (!format || whyNot) {
    const message = `The Content-Encoding ${JSON.stringify(coding)} is not supported.`;
    throw new HuffdError('unsupported_encoding', `${message} ${whyNot ?? `Use one of: ${acceptedCodings()}.`}`);
  }
  return (next, transfer) => {
    const plan = planDecoding(format, { ...transfer.service.limit, bytes: maxSize });
    const run = new Transcoder({ ...plan, maxZstdWindow: MAX_HTTP_ZSTD_WINDOW, isFirstOfTwoWindows }, transfer, next);
    const decoder: Sink = async (bytes, isLast) => {
      try {
        await run.write(bytes, isLast);
      } catch (error) {
        throw (run.sizes.originalSize === 0 && mismatch(error, coding, sent.head)) || error;
      }
    };
    return transfer.request.body === transfer.request.raw ? decoder : unlessDecoded(sent, decoder, next);
  };
}

/** A hook that decodes may leave the header in place, and one that only watches may too. The bytes tell which it was. */
function unlessDecoded(sent: SentBody, decoder: Sink, next: Sink): Sink {
  let head = NO_BYTES;
  let sink: Sink | undefined;
  return (bytes, isLast) => {
    if (sink) return sink(bytes, isLast);
    head = Buffer.concat([head, bytes]);
    if (head.length < HEAD_SIZE && !isLast) return undefined;
    if (sent.size === 0 && head.length > 0) throw new Error('A hook of the host app has read the body already.');
    sink = sent.head.subarray(0, HEAD_SIZE).equals(head.subarray(0, HEAD_SIZE)) ? decoder : next;
    return sink(head, isLast);
  };
}

/** The value of `Accept-Encoding` in a refusal. */
export function acceptedCodings(): string {
  return whyNoZstd() ? 'gzip, deflate, br' : 'gzip, deflate, br, zstd';
}
