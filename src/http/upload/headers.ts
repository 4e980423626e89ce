// What a request's headers, or a form part's, say about its bytes. A body is taken only as it stands.

import type { IncomingMessage, Server } from 'node:http';
import { HuffdError, invalid } from '../../codec/errors.js';
import { formatCount } from '../../codec/units.js';

/** Refuses a coding other than those that leave the bytes as they are. */
export function checkCoding(header: string, value: string | undefined, harmless: readonly string[]): void {
  const coding = value?.trim().toLowerCase();
  if (!coding || harmless.includes(coding)) return;
  throw new HuffdError(
    'unsupported_encoding',
    `The ${header} ${JSON.stringify(coding)} is not supported. Send the file's own bytes, without that coding.`,
  );
}

/** Node's default for `maxHeadersCount`. */
const MAX_HEADERS: number = 1000;

/**
 * Node 20 drops the headers or trailers past its server's limit without a word, and a coding or a digest may be among
 * them. `fields` are the names and values that it kept.
 */
export function checkNoneDropped(fields: readonly string[], { maxHeadersCount }: Server): void {
  const limit = maxHeadersCount ?? MAX_HEADERS;
  if (limit > 0 && fields.length >= 2 * limit) {
    throw invalid(`The request has ${formatCount(limit)} headers or trailers, or more. Send fewer.`);
  }
}

export function checkTransferCodings({ headers, httpVersion }: IncomingMessage): void {
  checkCoding('Transfer-Encoding', headers['transfer-encoding'], ['chunked']);
  // AWS's signed uploads need not name their framing in Content-Encoding.
  if (/^STREAMING-/i.test(String(headers['x-amz-content-sha256']))) checkCoding('framing', 'aws-chunked', []);
  if (httpVersion === '1.0' && headers['transfer-encoding'] !== undefined) {
    throw invalid('HTTP/1.0 has no Transfer-Encoding. Send a Content-Length, or use HTTP/1.1.');
  }
}

/** The file's size by a `Content-Range`, which must cover all of it. */
export function sizeInRange(range: string | undefined): number | undefined {
  if (range === undefined) return undefined;
  const [, last, size] = /^bytes 0-(\d+)\/(\d+)$/i.exec(range.trim()) ?? [];
  if (Number(last) + 1 === Number(size)) return Number(size);
  throw invalid(`The Content-Range ${JSON.stringify(range)} is not a whole file. Send all of it in one request.`);
}

export function checkStatedSize(header: string, stated: number | undefined, size: number): void {
  if (stated === undefined || stated === size) return;
  throw invalid(`The file has ${size} bytes, but its ${header} says ${stated}. Send all of it in one request.`);
}
