// Several files as one multipart form. `FormData` would change some names, and cannot hold a stream.

import { type Body, type Payload, payloadOf } from './body.js';
import { HuffdClientError } from './errors.js';

export type NamedBody = File | { name: string; body: Body };

export interface Form {
  payload: Payload;
  type: string;
  /** Of each file. A stream knows its size only once it has been read. */
  parts: Payload[];
}

/** A name that is not plain ASCII is sent as RFC 8187 has it, which leaves nothing to guess. */
function nameParameter(name: string): string {
  if (/^[ !#$&-[\]-~]+$/.test(name)) return `filename="${name}"`;
  if (name === '' || /\p{Cs}/u.test(name)) throw new TypeError(`${JSON.stringify(name)} is no name for a file`);
  return `filename*=UTF-8''${encodeURIComponent(name).replace(/['()*]/g, (mark) => `%${mark.charCodeAt(0).toString(16)}`)}`;
}

async function* chunksOf(pieces: (string | Payload)[]): AsyncGenerator<Uint8Array | string> {
  for (const piece of pieces) {
    if (typeof piece === 'string') {
      yield piece;
      continue;
    }
    const reader = (new Response(piece.content).body as ReadableStream<Uint8Array>).getReader();
    for (let next = await reader.read(); !next.done; next = await reader.read()) yield next.value;
  }
}

function headOf(file: NamedBody, boundary: string): string {
  const name = (file as File).webkitRelativePath || file.name;
  try {
    if (typeof name !== 'string') throw new TypeError('it has no name');
    return `--${boundary}\r\nContent-Disposition: form-data; name="file"; ${nameParameter(name)}\r\n\r\n`;
  } catch (cause) {
    throw new HuffdClientError('invalid_request', `A file cannot be sent (${(cause as Error).message}).`, { cause });
  }
}

/** Without a stream among them it is a `Blob`, which can be sent again. */
export function formOf(files: readonly NamedBody[]): Form {
  const boundary = `huffd-${[...crypto.getRandomValues(new Uint32Array(4))].map((word) => word.toString(36)).join('')}`;
  const heads = files.map((file) => headOf(file, boundary));
  const parts = files.map((file) => payloadOf('body' in file ? file.body : file));
  const pieces = [...parts.flatMap((part, index) => [heads[index] as string, part, '\r\n']), `--${boundary}--\r\n`];
  const type = `multipart/form-data; boundary=${boundary}`;
  if (!parts.some(({ isStream }) => isStream)) {
    const blobParts = pieces.map((piece) => (typeof piece === 'string' ? piece : (piece.content as BlobPart)));
    return { payload: payloadOf(new Blob(blobParts)), type, parts };
  }
  return { payload: payloadOf(chunksOf(pieces) as AsyncIterable<Uint8Array>), type, parts };
}
