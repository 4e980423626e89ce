import { once } from 'node:events';
import { type IncomingMessage, request } from 'node:http';
import { pipeline } from 'node:stream/promises';
import { crc32 } from 'node:zlib';

/** `size` bytes of the pattern, over and over, without ever holding them. */
export function* repeated(pattern: Buffer, size: number): Generator<Buffer> {
  for (let left = size; left > 0; left -= pattern.length) yield pattern.subarray(0, left);
}

export async function checksumOf(chunks: Iterable<Buffer> | AsyncIterable<Buffer>): Promise<number> {
  let sum = 0;
  for await (const chunk of chunks) sum = crc32(chunk, sum);
  return sum;
}

export async function post(url: string, body: Iterable<Buffer> | AsyncIterable<Buffer>): Promise<IncomingMessage> {
  const call = request(url, { method: 'POST', agent: false });
  // A refusal ends the upload early. Any other failure of it fails the response too.
  pipeline(body, call).catch(() => {});
  const [response] = await once(call, 'response');
  return response;
}
